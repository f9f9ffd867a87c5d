import { printable } from "../base/errors.ts";
import type { Progress } from "../base/work.ts";
import type { InputState } from "../input/state/input_state.ts";
import { axisText, reportText } from "../input/state/reports.ts";
import type { Host } from "./host.ts";

/** In milliseconds. A quick run shows no progress, and a line stays long enough to be read. */
const FIRST_SHOWN = 500;
const REDRAWN_EVERY = 200;
/** A rate over a shorter time is mostly the compiler's warming up. */
const STEADY_SECONDS = 0.3;
/** So that the statistics fit a screen. */
const AXES_LISTED = 16;
const UNITS: Record<Progress["phase"], string> = {
  reading: "boxes",
  planning: "points",
  sampling: "draws",
  exact: "",
  groups: "done",
};

/** All that goes to standard error: notes, the progress line of a terminal, and statistics. */
export class Reporter {
  readonly #host: Host;
  readonly #isQuiet: boolean;
  readonly #columns?: number;
  /** Milliseconds by phase. */
  readonly #spent = new Map<string, number>();
  #phase: Progress["phase"] = "reading";
  #phaseStart = performance.now();
  #nextDraw = this.#phaseStart + FIRST_SHOWN;
  #isShown = false;

  constructor(host: Host, isQuiet: boolean) {
    this.#host = host;
    this.#isQuiet = isQuiet;
    this.#columns = isQuiet ? undefined : host.errorColumns();
  }

  get showsProgress(): boolean {
    return this.#columns !== undefined;
  }

  readonly note = (text: string): void => {
    if (!this.#isQuiet) this.say(text);
  };

  say(text: string): void {
    this.clear();
    this.#host.writeError(`boxvol: ${text}\n`);
  }

  readonly progress = ({ phase, done, total }: Progress): void => {
    const now = performance.now();
    if (phase !== this.#phase) this.#enter(phase, now);
    if (!this.#columns || now < this.#nextDraw) return;
    this.#nextDraw = now + REDRAWN_EVERY;
    const seconds = (now - this.#phaseStart) / 1000;
    const isSteady = seconds > STEADY_SECONDS && done > 0;
    const parts = [
      UNITS[phase] && `${rounded(done)} ${UNITS[phase]}`,
      UNITS[phase] && isSteady && `${rounded(done / seconds)}/s`,
      total && `${Math.floor(100 * done / total)}%`,
      total && isSteady && `${duration(seconds * (total - done) / done)} left`,
    ];
    const line = `${phase}: ${parts.filter(Boolean).join(", ")}`;
    this.#host.writeError(`\r${line.slice(0, this.#columns - 1)}\x1b[K`);
    this.#isShown = true;
  };

  clear(): void {
    if (this.#isShown) this.#host.writeError("\r\x1b[K");
    this.#isShown = false;
  }

  #enter(phase: Progress["phase"], now: number): void {
    this.#spent.set(this.#phase, (this.#spent.get(this.#phase) ?? 0) + now - this.#phaseStart);
    this.#phase = phase;
    this.#phaseStart = now;
  }

  stats(input?: InputState): void {
    this.#enter(this.#phase, performance.now());
    for (const report of input?.reports.all ?? []) {
      const { file = "standard input", axes = [] } = report;
      this.say(`${printable(file)}: ${reportText(report)}`);
      for (const [i, axis] of axes.slice(0, AXES_LISTED).entries()) {
        this.say(`  axis ${i + 1}: ${axisText(axis)}`);
      }
      if (axes.length > AXES_LISTED) this.say(`  and ${axes.length - AXES_LISTED} more axes`);
    }
    const times = [...this.#spent].map(([phase, spent]) =>
      `${phase} ${(spent / 1000).toFixed(3)} s`
    );
    this.say(`time: ${times.join(", ")}`);
    this.say(`peak memory: ${Math.round(this.#host.peakMemory() / 1e6)} MB`);
  }
}

function rounded(count: number): string {
  const thousands = Math.min(4, Math.floor(Math.log10(Math.max(1, count)) / 3));
  return thousands === 0
    ? String(Math.round(count))
    : `${(count / 1000 ** thousands).toFixed(1)}${" kMGT"[thousands]}`;
}

function duration(seconds: number): string {
  if (seconds < 100) return `${Math.ceil(seconds)} s`;
  if (seconds < 6000) return `${Math.round(seconds / 60)} min`;
  return seconds < 360_000 ? `${Math.round(seconds / 3600)} h` : "days";
}
