import { LimitError } from "./errors.ts";

export const MEBIBYTE = 1 << 20;
export const MAX_DIMENSIONS = 1024;
export const MAX_RECORD_BYTES = 16 * MEBIBYTE;
export const MAX_DOCUMENT_BYTES = 256 * MEBIBYTE;
export const MAX_NESTING = 64;
export const MAX_SAMPLES = 1e11;

/**
 * Samples, the recursion and Parquet may each take as much again as the boxes, and always this
 * much.
 */
export function workingMemory(maxMemory: number): number {
  return Math.max(maxMemory, 16 * MEBIBYTE);
}

/** A size as `--max-memory` takes it. */
export function sizeText(bytes: number): string {
  return bytes < MEBIBYTE ? `${Math.ceil(bytes / 1024)}K` : `${Math.ceil(bytes / MEBIBYTE)}M`;
}

export function checkDimensions(dimensions: number): void {
  if (dimensions <= MAX_DIMENSIONS) return;
  throw new LimitError("a box has more than the limit of 1,024 dimensions");
}
