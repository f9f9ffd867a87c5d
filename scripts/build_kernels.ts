// Compiles the AssemblyScript under src/kernels into src/kernels/compiled.ts. With --check, fails if that is stale.

// Imported by a computed name, or the package's global types would clash with the kernels' own.
const COMPILER = "assemblyscript/asc", asc = await import(COMPILER);

const FOLDER = new URL("../src/kernels/", import.meta.url), TARGET = new URL("compiled.ts", FOLDER);

async function compile(name: string, ...flags: string[]): Promise<string> {
  let binary: Uint8Array | undefined;
  const options = [
    "-O3",
    "--runtime",
    "stub",
    "--enable",
    "simd",
    "--outFile",
    "kernel.wasm",
    ...flags,
  ];
  const { error, stderr } = await asc.main([`${name}/main.ts`, ...options], {
    // The compiler wants imports without their ".ts", and Deno wants them with it.
    readFile: (path: string) =>
      Deno.readTextFile(new URL(path, FOLDER)).then(
        (source) => source.replaceAll('.ts";', '";'),
        () => null,
      ),
    writeFile: (_path: string, contents: Uint8Array | string) =>
      void (binary = contents as Uint8Array),
    listFiles: () => [],
  });
  if (error || !binary) throw new Error(String(stderr));
  return `export const ${name.toUpperCase()}_KERNEL: string =\n  "${binary.toBase64()}";\n`;
}

const shared = [
  "--importMemory",
  "--sharedMemory",
  "--enable",
  "threads",
  "--maximumMemory",
  "8192",
];
const source = [
  "// Written by `deno task kernels` from the AssemblyScript beside it: WebAssembly modules in base64. Do not edit.\n",
  await compile("scan", ...shared),
  await compile("search"),
  await compile("shapes", "--initialMemory", "8"),
].join("\n");

if (!Deno.args.includes("--check")) {
  await Deno.writeTextFile(TARGET, source);
} else if (await Deno.readTextFile(TARGET) !== source) {
  console.error("src/kernels/compiled.ts is stale; run: deno task kernels");
  Deno.exit(1);
}
