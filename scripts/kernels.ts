// Compiles the AssemblyScript under src/kernels.

// Imported by a computed name, or the package's global types would clash with the kernels' own.
const COMPILER = "assemblyscript/asc";
const asc = await import(COMPILER);

const FOLDER = new URL("../src/kernels/", import.meta.url);
const SHARED = [
  "--importMemory",
  "--sharedMemory",
  "--enable",
  "threads",
  "--maximumMemory",
  "8192",
];
const KERNELS: Record<string, string[]> = {
  scan: SHARED,
  search: [],
  cells: [],
  formula: ["--initialMemory", "1"],
  shapes: ["--initialMemory", "21"],
};

async function compile(name: string, flags: string[]): Promise<Uint8Array> {
  let binary: Uint8Array | undefined;
  const options = ["-O3", "--runtime", "stub", "--enable", "simd", "--outFile", "kernel.wasm"];
  const { error, stderr } = await asc.main([`${name}/main.ts`, ...options, ...flags], {
    // The compiler wants imports without their ".ts", and Deno wants them with it.
    readFile: (path: string) =>
      Deno.readTextFile(new URL(path, FOLDER))
        .then((source) => source.replaceAll('.ts";', '";'), () => null),
    writeFile(_path: string, contents: Uint8Array | string): void {
      binary = contents as Uint8Array;
    },
    listFiles: () => [],
  });
  if (error || !binary) throw new Error(String(stderr));
  return binary;
}

/** A TypeScript module with each kernel in base64. */
export async function kernelsModule(): Promise<string> {
  const constants: string[] = [];
  for (const [name, flags] of Object.entries(KERNELS)) {
    const text = (await compile(name, flags)).toBase64();
    constants.push(`export const ${name.toUpperCase()}_KERNEL: string =\n  "${text}";\n`);
  }
  return constants.join("\n");
}
