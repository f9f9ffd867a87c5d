// Needs Dask for /usr/bin/python3 (Debian's python3-distributed). Everything listens on the loopback address only.
import assert from "node:assert/strict";
import { join } from "node:path";
import { unionVolume } from "../../src/mod.ts";
import { family, list, ndjson } from "../support/boxes.ts";
import { inFolder, ROOT } from "../support/command.ts";
import { assertLoopbackOnly } from "../support/sockets.ts";
import { assertClose } from "../support/statistics.ts";

const PYTHON = "/usr/bin/python3";

async function until(condition) {
  for (let waited = 0; !await Promise.resolve().then(condition).catch(() => false); waited += 50) {
    assert.ok(waited < 90_000, "waited too long");
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
}

function startDriver(...args) {
  return new Deno.Command(PYTHON, {
    args: [join(ROOT, "cluster/dask_driver.py"), "--run", "test", ...args],
    signal: AbortSignal.timeout(120_000),
    stdout: "piped",
    stderr: "piped",
  }).spawn();
}

async function drive(...args) {
  const { code, stdout, stderr } = await startDriver(...args).output();
  return { code, out: new TextDecoder().decode(stdout), err: new TextDecoder().decode(stderr) };
}

Deno.test("a cluster that loses a worker in mid-run gives the same bytes as an undisturbed one", () =>
  inFolder(async (folder) => {
    const boxes = family("small", 2, 900),
      files = list(8, (i) => join(folder, `shard ${i}.ndjson`)),
      processes = [];
    files.forEach((file, i) =>
      Deno.writeTextFileSync(file, ndjson(boxes.slice(100 * i, 100 * i + 200)))
    );
    // Once "trap" exists, the victim's first strike stops until its worker is gone, so that the kill comes in mid-run.
    await Deno.writeTextFile(
      join(folder, "step.sh"),
      `
      if [ "$2" = strike ] && [ "$ROLE" = victim ] && rm trap 2>/dev/null; then
        touch caught
        while kill -0 $PPID 2>/dev/null; do sleep 0.1; done
        exit 1
      fi
      exec '${Deno.execPath()}' run -q -R '${join(ROOT, "main.ts")}' "$@"`,
    );
    const launch = (role, ...args) => {
      const options = {
        args: [
          "-m",
          "dask",
          ...args,
          "--host",
          "127.0.0.1",
          "--no-dashboard",
          "--dashboard-address",
          "127.0.0.1:0",
          "--scheduler-file",
          "scheduler.json",
        ],
        cwd: folder,
        env: { ROLE: role },
      };
      processes.push(
        new Deno.Command(PYTHON, { ...options, stdin: "null", stdout: "null", stderr: "null" })
          .spawn(),
      );
      return processes.at(-1);
    };
    try {
      let address;
      launch("scheduler", "scheduler", "--port", "0");
      await until(() =>
        address = JSON.parse(Deno.readTextFileSync(join(folder, "scheduler.json"))).address
      );
      const [victim] = ["victim", "survivor"].map((role) =>
        launch(role, "worker", "--no-nanny", "--nthreads", "1", "--local-directory", folder)
      );
      const wait =
        "import sys, distributed; distributed.Client(sys.argv[1]).wait_for_workers(2, timeout=60)";
      assert.ok((await new Deno.Command(PYTHON, { args: ["-c", wait, address] }).output()).success);
      // Each process has a port for its messages and one for HTTP.
      for (const { pid } of processes) assertLoopbackOnly(pid, 2);
      const run = () =>
        drive("--scheduler", address, "--command", `sh '${join(folder, "step.sh")}'`, ...files);

      const calm = await run();
      assert.equal(calm.code, 0, calm.err);
      assertClose(
        JSON.parse(calm.out).volume,
        (await unionVolume(boxes, { method: "exact" })).volume,
        0.01,
      );
      await Deno.writeTextFile(join(folder, "trap"), "");
      const disturbed = run();
      await until(() => Deno.stat(join(folder, "caught")));
      victim.kill("SIGKILL");
      assert.equal((await disturbed).out, calm.out);
    } finally {
      for (const child of processes) {
        await Promise.resolve().then(() => child.kill("SIGKILL")).catch(() => {});
      }
      await Promise.all(processes.map(({ status }) => status));
    }
  }));

Deno.test("the driver starts a local cluster, and passes on a step's refusal", () =>
  inFolder(async (folder) => {
    const file = join(folder, "a.csv"),
      command = ["--command", `'${Deno.execPath()}' run -q -R '${join(ROOT, "main.ts")}'`];
    await Deno.writeTextFile(file, "1,1,2,2\n");
    assertClose(
      JSON.parse(
        (await drive(...command, "--reading=--layout xywh", "--options=--discrete", file, file))
          .out,
      ).volume,
      9,
      0.01,
    );
    const { code, out, err } = await drive(...command, join(folder, "none.csv"));
    assert.deepEqual([code, out], [1, ""]);
    assert.match(err, /boxvol: .*none\.csv: there is no such file/);
  }));

Deno.test("every socket of the local cluster listens on loopback", () =>
  inFolder(async (folder) => {
    const waitInStep =
      `sh -c 'touch ${folder}/started; until [ -e ${folder}/seen ]; do sleep 0.1; done'`;
    const driver = startDriver("--command", waitInStep, "a.csv");
    try {
      await until(() => Deno.stat(join(folder, "started")));
      // The scheduler and a worker have two ports each, and the worker's nanny has one.
      assertLoopbackOnly(driver.pid, 5);
    } finally {
      await Deno.writeTextFile(join(folder, "seen"), "");
      await driver.output();
    }
  }));
