import { SHAPES_KERNEL } from "../kernels/compiled.ts";
import { moduleOf } from "../kernels/module.ts";

type Address = "BLOCK" | "BLOCK_COORDINATES" | "CLASS_OF" | "NUMBERS" | "SURVEY" | "TYPES";

/** The exports of `kernels/shapes/main.ts`. */
interface Exports extends Record<Address, { value: number }> {
  memory: WebAssembly.Memory;
  forget(): void;
  makeRoom(count: number, dimensions: number): number;
  findTypes(count: number, dimensions: number): number;
  numberClasses(count: number): number;
  survey(count: number, dimensions: number, tiny: number, huge: number): void;
}

/** The kernel, with views of the areas that `kernels/shapes/layout.ts` describes. */
class ShapesKernel {
  readonly exports = new WebAssembly.Instance(moduleOf(SHAPES_KERNEL))
    .exports as unknown as Exports;
  readonly #buffer = this.exports.memory.buffer;
  readonly #block = new Float64Array(
    this.#buffer,
    this.exports.BLOCK.value,
    this.exports.BLOCK_COORDINATES.value,
  );
  readonly classOf: Int32Array = new Int32Array(this.#buffer, this.exports.CLASS_OF.value);
  readonly numbers: Int32Array = new Int32Array(this.#buffer, this.exports.NUMBERS.value);
  readonly survey: Float64Array = new Float64Array(this.#buffer, this.exports.SURVEY.value);
  readonly types: Int16Array = new Int16Array(this.#buffer, this.exports.TYPES.value);

  /**
   * Makes a block of as many as fit of the boxes from `start` up to `end`, and returns their
   * number.
   */
  load(coords: Float64Array, dimensions: number, start: number, end: number): number {
    const stride = 2 * dimensions;
    const count = Math.min(end - start, Math.floor(this.#block.length / stride));
    this.#block.set(coords.subarray(start * stride, (start + count) * stride));
    return count;
  }
}

let kernel: ShapesKernel | undefined;

/** One instance serves all jobs: each use of it is over before the next begins. */
export function shapesKernel(): ShapesKernel {
  return kernel ??= new ShapesKernel();
}
