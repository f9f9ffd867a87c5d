// Tries each way to install, from a copy of the tracked files in a temporary folder. Needs git, Node and npm.
import assert from "node:assert/strict";
import { dirname, join } from "node:path";
import { inFolder, ROOT } from "../support/command.ts";

async function shell(cwd, script, env = {}) {
  // Without the Deno that runs these tests, as on a machine that has only Node.
  const PATH = Deno.env.get("PATH").split(":").filter((folder) =>
    !folder.includes("node_modules") && folder !== dirname(Deno.execPath())
  ).join(":");
  const options = {
    args: ["-eo", "pipefail", "-c", script],
    cwd,
    env: { PATH, DENO: Deno.execPath(), ROOT, ...env },
  };
  const { success, stdout, stderr } = await new Deno.Command("bash", options).output();
  assert.ok(
    success,
    `${script}\n${new TextDecoder().decode(stdout)}${new TextDecoder().decode(stderr)}`,
  );
  return new TextDecoder().decode(stdout);
}

const withClone = (use) => () =>
  inFolder(async (folder) => {
    await shell(
      folder,
      `mkdir clone user; git -C "$ROOT" ls-files -z | tar -C "$ROOT" --null -T - -c | tar -C clone -x; cd clone
      git init -q; git add -A; git -c user.name=test -c user.email=test@example.invalid commit -qm copy`,
    );
    await use(join(folder, "user"));
  });

const SAMPLE = "../clone/data/three-rectangles.ndjson";

/** The command reads a pipe and a named file, and on an input that starts workers it gives the checkout's bytes. */
async function assertCommand(user, command) {
  assert.equal(JSON.parse(await shell(user, `${command} < ${SAMPLE}`)).volume, 8);
  assert.equal(JSON.parse(await shell(user, `gzip < ${SAMPLE} > a.gz; ${command} a.gz`)).volume, 8);
  await shell(user, `${command} generate piles 3 900000 --seed 1 --format csv > large.csv`);
  assert.equal(
    await shell(user, `cat large.csv | ${command} --seed 1 --threads 3`),
    await shell(user, `"$DENO" run -q "$ROOT/main.ts" --seed 1 < large.csv`),
  );
  // Workers are replaced in the middle of this run.
  const streamed = (threads) =>
    shell(user, `${command} --seed 1 --max-memory 16M --quiet --threads ${threads} < large.csv`);
  assert.equal(await streamed(3), await streamed(1));
}

const PROGRAM = `
  import { BoxvolError, type Result, unionVolume } from "boxvol";
  import { estimateUnion } from "boxvol/oracle";
  const result: Result = await unionVolume([{ min: [0, 0], max: [2, 3] }]);
  // @ts-expect-error: the options are typed.
  const refusal = await estimateUnion([], { epsilon: "small" }).catch((error: unknown) => error);
  console.log(result.volume + " " + (refusal instanceof BoxvolError));`;

for (
  const [route, install] of [["git", 'npm install "git+file://$PWD/../clone"'], [
    "a tarball",
    "(cd ../clone && npm pack); npm install ../clone/*.tgz",
  ]]
) {
  Deno.test(
    `npm installs the command and a typed library from ${route}`,
    withClone(async (user) => {
      await shell(user, `npm init -y; ${install}; npm install typescript@5.9.3`);
      await assertCommand(user, "npx boxvol");
      await Deno.writeTextFile(join(user, "program.mts"), PROGRAM);
      assert.equal(
        await shell(
          user,
          "npx tsc --strict --module nodenext --target es2022 program.mts; node program.mjs",
        ),
        "6 true\n",
      );
    }),
  );
}

Deno.test(
  "Deno installs the command and imports the source, and a fresh clone runs with an empty cache",
  withClone(async (user) => {
    await shell(
      user,
      `"$DENO" install -g -R --root . --name boxvol --config ../clone/deno.json ../clone/main.ts; ln -s "$DENO" bin/deno`,
    );
    await assertCommand(user, 'PATH="$PWD/bin:$PATH" boxvol');
    await Deno.writeTextFile(join(user, "deno.json"), '{ "links": ["../clone"] }');
    await Deno.writeTextFile(
      join(user, "program.ts"),
      PROGRAM.replaceAll('"boxvol', '"@boxvol/boxvol'),
    );
    assert.equal(await shell(user, '"$DENO" run --check program.ts'), "6 true\n");
    const fresh = await shell(
      user,
      `cd ../clone; "$DENO" run main.ts < ${SAMPLE}; git status --short`,
      {
        DENO_DIR: join(user, "cache"),
      },
    );
    assert.equal(JSON.parse(fresh).volume, 8);
  }),
);
