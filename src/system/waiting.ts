// Another process may have made a descriptor that it shares with this one non-blocking.

/** Short enough to keep a pipe full, long enough to leave the core to its reader. */
const PAUSE_MILLISECONDS = 1;

/** Whether the descriptor has nothing yet, or is full. */
export function mustWait(error: unknown): boolean {
  return (error as { code?: string } | null)?.code === "EAGAIN";
}

/** Repeats `attempt` until the descriptor is ready for it. */
export async function whenReady<T>(attempt: () => T | Promise<T>): Promise<T> {
  while (true) {
    try {
      return await attempt();
    } catch (error) {
      if (!mustWait(error)) throw error;
    }
    await new Promise((resolve) => setTimeout(resolve, PAUSE_MILLISECONDS));
  }
}

/** Writes a message whole. If nobody listens, the run goes on without it. */
export function writeMessage(text: string, write: (bytes: Uint8Array) => number): void {
  const bytes = new TextEncoder().encode(text);
  for (let at = 0; at < bytes.length;) {
    try {
      at += write(bytes.subarray(at));
    } catch (error) {
      if (!mustWait(error)) return;
    }
  }
}
