/** One of Node's own modules, where the runtime has them. No bundler follows a computed name. */
export async function nodeModule<T>(name: string): Promise<T | undefined> {
  const runtime = globalThis as { process?: { versions?: { node?: string } } };
  if (!runtime.process?.versions?.node) return undefined;
  const specifier = `node:${name}`;
  return await import(/* @vite-ignore */ /* webpackIgnore: true */ specifier);
}
