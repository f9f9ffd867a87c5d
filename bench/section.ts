import type { Inputs } from "./inputs.ts";

export interface Setup {
  inputs: Inputs;
  isQuick: boolean;
  /** A million, or fewer in the quick mode. */
  count: number;
  runs: number;
}

/** A table, header first, and charts by their file names. */
export interface SectionOutput {
  table: string[][];
  charts?: Record<string, string>;
}

export type Section = (setup: Setup) => Promise<SectionOutput>;

export const seconds = (value: number): string =>
  `${value < 10 ? value.toFixed(2) : value.toFixed(0)} s`;
export const megabytes = (value: number): string =>
  Number.isNaN(value) ? "not measured" : `${value.toFixed(0)} MB`;
export const times = (ratio: number): string =>
  `${ratio < 10 ? ratio.toFixed(2) : ratio.toFixed(0)}×`;
export const whole = (count: number): string => count.toLocaleString("en");
