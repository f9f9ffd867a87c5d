const modules = new Map<string, WebAssembly.Module>();

/** Compiles one of the kernels in `compiled.ts`, once. */
export function moduleOf(base64: string): WebAssembly.Module {
  let module = modules.get(base64);
  if (!module) {
    // Node 20 has no `fromBase64`.
    const bytes = Uint8Array.fromBase64?.(base64) ??
      Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
    module = new WebAssembly.Module(bytes);
    modules.set(base64, module);
  }
  return module;
}
