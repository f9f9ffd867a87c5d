/**
 * Unpacks a package from npm into `folder`, without running any of it, and gives that folder back.
 */
export async function fetchPackage(specifier: string, folder: string): Promise<string> {
  await Deno.mkdir(folder, { recursive: true });
  const run = async (program: string, ...args: string[]): Promise<string> => {
    const { success, stdout, stderr } = await new Deno.Command(program, { args, cwd: folder })
      .output();
    if (!success) throw new Error(`${program} failed: ${new TextDecoder().decode(stderr)}`);
    return new TextDecoder().decode(stdout).trim();
  };
  await run("tar", "xzf", await run("npm", "pack", "--silent", specifier), "--strip-components=1");
  return folder;
}
