// Needs Dask for /usr/bin/python3 (Debian's python3-distributed). Everything listens on the
// loopback address only.
import assert from "node:assert/strict";
import { join } from "node:path";
import { unionVolume } from "../../src/mod.ts";
import { family, list, ndjson } from "../support/boxes.ts";
import { boxvol, inFolder, ROOT } from "../support/command.ts";
import { assertLoopbackOnly } from "../support/sockets.ts";
import { assertClose } from "../support/statistics.ts";

const PYTHON = "/usr/bin/python3";

async function until(condition) {
  for (let waited = 0; !await Promise.resolve().then(condition).catch(() => false); waited += 50) {
    assert.ok(waited < 45_000, "waited too long");
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
}

function launch(folder, role, ...args) {
  const loopback = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"];
  return new Deno.Command(PYTHON, {
    args: ["-m", "dask", ...args, ...loopback, "--scheduler-file", "scheduler.json"],
    cwd: folder,
    env: { ROLE: role },
    stdin: "null",
    stdout: "null",
    stderr: "null",
  }).spawn();
}

async function addressIn(folder) {
  const read = () => JSON.parse(Deno.readTextFileSync(join(folder, "scheduler.json"))).address;
  await until(read);
  return read();
}

async function stop(...processes) {
  for (const child of processes) {
    await Promise.resolve().then(() => child.kill("SIGKILL")).catch(() => {});
  }
  await Promise.all(processes.map(({ status }) => status));
}

function startDriver(args, env = {}) {
  return new Deno.Command(PYTHON, {
    args: [join(ROOT, "cluster/dask_driver.py"), "--run", "test", ...args],
    signal: AbortSignal.timeout(120_000),
    // Dask would look for a missing scheduler for half a minute.
    env: { DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT: "8s", ...env },
    stdout: "piped",
    stderr: "piped",
  }).spawn();
}

async function drive(...args) {
  const { code, stdout, stderr } = await startDriver(args).output();
  return { code, out: new TextDecoder().decode(stdout), err: new TextDecoder().decode(stderr) };
}

/**
 * Runs the driver on two workers twice: undisturbed, and with one worker killed in its first
 * `step`. Both runs must give the same output, which is returned.
 */
async function withAndWithoutLoss(folder, step, args) {
  const processes = [];
  // Once "trap" exists, the victim's first such step stops until its worker is gone, so that the
  // kill comes in mid-run.
  await Deno.writeTextFile(
    join(folder, "step.sh"),
    `
    if [ "$2" = ${step} ] && [ "$ROLE" = victim ] && rm trap 2>/dev/null; then
      touch caught
      while kill -0 $PPID 2>/dev/null; do sleep 0.1; done
      exit 1
    fi
    exec '${Deno.execPath()}' run -q -R '${join(ROOT, "main.ts")}' "$@"`,
  );
  try {
    processes.push(launch(folder, "scheduler", "scheduler", "--port", "0"));
    const address = await addressIn(folder);
    const worker = ["worker", "--no-nanny", "--nthreads", "1", "--local-directory", folder];
    const victim = launch(folder, "victim", ...worker);
    processes.push(victim, launch(folder, "survivor", ...worker));
    const wait =
      "import sys, distributed; distributed.Client(sys.argv[1]).wait_for_workers(2, timeout=60)";
    assert.ok((await new Deno.Command(PYTHON, { args: ["-c", wait, address] }).output()).success);
    // Each process has a port for its messages and one for HTTP.
    for (const { pid } of processes) assertLoopbackOnly(pid, 2);
    const run = () =>
      drive("--scheduler", address, "--command", `sh '${join(folder, "step.sh")}'`, ...args);

    const calm = await run();
    assert.equal(calm.code, 0, calm.err);
    await Deno.writeTextFile(join(folder, "trap"), "");
    const disturbed = run();
    await until(() => Deno.stat(join(folder, "caught")));
    victim.kill("SIGKILL");
    assert.equal((await disturbed).out, calm.out);
    return calm.out;
  } finally {
    await stop(...processes);
  }
}

/** Eight files, of which each shares half of its records with the next. */
function writeShards(folder, records) {
  return list(8, (i) => {
    const file = join(folder, `shard ${i}.ndjson`);
    Deno.writeTextFileSync(file, ndjson(records.slice(100 * i, 100 * i + 200)));
    return file;
  });
}

Deno.test("a cluster that loses a worker in mid-run gives the same bytes as an undisturbed one", () =>
  inFolder(async (folder) => {
    const boxes = family("small", 2, 900);
    const out = await withAndWithoutLoss(folder, "strike", writeShards(folder, boxes));
    assertClose(
      JSON.parse(out).volume,
      (await unionVolume(boxes, { method: "exact" })).volume,
      0.01,
    );
  }));

Deno.test("groups on a cluster that loses a worker in mid-run give the results of one machine", () =>
  inFolder(async (folder) => {
    // Some groups are in every file, and others first appear in a late one.
    const records = family("touching", 3, 900).map((box, i) => ({
      g: i % 3 ? `wide ${i * i % 61}` : i >> 4,
      ...box,
    }));
    const files = writeShards(folder, records);
    const out = await withAndWithoutLoss(folder, "groups", ["--group-by", "g", ...files]);
    assert.equal(
      out,
      (await boxvol(["--group-by", "g", "--seed", "test", ...files], "", { permissions: ["-R"] }))
        .out,
    );
  }));

Deno.test("the driver starts a local cluster, and passes on a step's refusal", () =>
  inFolder(async (folder) => {
    const file = join(folder, "a.csv");
    const command = ["--command", `'${Deno.execPath()}' run -q -R '${join(ROOT, "main.ts")}'`];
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
    const driver = startDriver(["--command", waitInStep, "a.csv"]);
    try {
      await until(() => Deno.stat(join(folder, "started")));
      // The scheduler and a worker have two ports each, and the worker's nanny has one.
      assertLoopbackOnly(driver.pid, 5);
    } finally {
      await Deno.writeTextFile(join(folder, "seen"), "");
      await driver.output();
    }
  }));

/** The driver's arguments for steps that log each start, and first run the shell's `before`. */
function loggedSteps(folder, before = "") {
  const script = `echo "$2" >> ${folder}/log\n${before}
    exec '${Deno.execPath()}' run -q -R '${join(ROOT, "main.ts")}' "$@"`;
  Deno.writeTextFileSync(join(folder, "step.sh"), script);
  return ["--command", `sh '${join(folder, "step.sh")}'`];
}

Deno.test("a note reaches the driver once, and only a crash is tried again", () =>
  inFolder(async (folder) => {
    const file = join(folder, "a.csv");
    const takeLog = () => {
      const log = Deno.readTextFileSync(join(folder, "log"));
      Deno.removeSync(join(folder, "log"));
      return log.trim().split("\n");
    };
    Deno.writeTextFileSync(file, "x0,y0,x1,y1,angle\n0,0,2,2,30\n");
    const crashOnce = `mkdir ${folder}/crashed 2>/dev/null && exit 137`;
    const noted = await drive(...loggedSteps(folder, crashOnce), file);
    assert.equal(noted.code, 0, noted.err);
    assert.match(noted.err, /^boxvol: [^\n]*angle[^\n]*\n$/);
    assert.deepEqual(takeLog(), ["sample", "sample", "strike", "merge"]);

    const badOption = await drive(...loggedSteps(folder), "--options=--epsilon 7", file);
    assert.deepEqual([badOption.code, badOption.out, takeLog()], [2, "", ["sample"]]);
    assert.match(badOption.err, /^boxvol: [^\n]*--epsilon[^\n]*\n$/);

    Deno.writeTextFileSync(file, "x0,x1\n0,2\n1,oops\n");
    const badInput = await drive(...loggedSteps(folder), file);
    assert.deepEqual([badInput.code, badInput.out, takeLog()], [1, "", ["sample"]]);
    assert.match(badInput.err, /^boxvol: [^\n]*line 3[^\n]*\n$/);
  }));

Deno.test("the local cluster closes in silence, and with no step left to run again", () =>
  inFolder(async (folder) => {
    const [file, plugin, left] = ["a.csv", "plugin.py", "left"].map((name) => join(folder, name));
    // A refusal's traceback holds the steps, so that no garbage collection releases them in time.
    Deno.writeTextFileSync(file, "x0,x1\n0,oops\n");
    // A worker that stops may log an error about its heartbeat. Here each one does.
    const python = [
      "import logging, distributed",
      "class Leaving(distributed.SchedulerPlugin):",
      "    def remove_worker(self, scheduler, worker):",
      `        with open("${left}", "a") as log: print(len(scheduler.tasks), file=log)`,
      "def dask_setup(server):",
      "    if isinstance(server, distributed.Scheduler): server.add_plugin(Leaving())",
      "def dask_teardown(server):",
      '    logging.getLogger("distributed.worker").error("no heartbeat")',
    ];
    Deno.writeTextFileSync(plugin, python.join("\n"));
    const { code, stderr } = await startDriver([...loggedSteps(folder), file], {
      DASK_DISTRIBUTED__SCHEDULER__PRELOAD: JSON.stringify([plugin]),
      DASK_DISTRIBUTED__WORKER__PRELOAD: JSON.stringify([plugin]),
    }).output();
    assert.match(Deno.readTextFileSync(left), /^(0\n)+$/);
    assert.equal(code, 1);
    assert.doesNotMatch(new TextDecoder().decode(stderr), /heartbeat/);
  }));

Deno.test("a terminal shows the driver's progress, and is cleared for the result", () =>
  inFolder(async (folder) => {
    const file = join(folder, "a.csv");
    Deno.writeTextFileSync(file, "x0,x1\n0,2\n");
    const driver = [PYTHON, join(ROOT, "cluster/dask_driver.py"), "--run=test"];
    const onTerminal = ["-c", "import pty, sys; pty.spawn(sys.argv[1:])"];
    const args = [...onTerminal, ...driver, ...loggedSteps(folder), file];
    const { stdout } = await new Deno.Command(PYTHON, { args, stdin: "null" }).output();
    const [progress, result] = new TextDecoder().decode(stdout).split("\r\x1b[K");
    assert.match(progress, /^(\rboxvol: [0-3] of 3 steps)+$/);
    assertClose(JSON.parse(result).volume, 2, 0.01);
  }));

Deno.test("a scheduler that is lost in mid-run, or never there, gives one line", () =>
  inFolder(async (folder) => {
    const scheduler = launch(folder, "scheduler", "scheduler", "--port", "0");
    const worker = launch(folder, "worker", "worker", "--no-nanny", "--local-directory", folder);
    try {
      const address = await addressIn(folder);
      const stall = "while kill -0 $PPID 2>/dev/null; do sleep 0.1; done; exit 1";
      const run = () => drive("--scheduler", address, ...loggedSteps(folder, stall), "a.csv");
      const running = run();
      await until(() => Deno.stat(join(folder, "log")));
      await stop(scheduler);
      for (const { code, out, err } of await Promise.all([running, run()])) {
        assert.deepEqual([code, out], [1, ""]);
        assert.match(err, /^boxvol: the scheduler is lost[^\n]*\n$/);
      }
    } finally {
      await stop(scheduler, worker);
    }
  }));

Deno.test("hundreds of files in a folder go into a few shards, and give the results of one machine", () =>
  inFolder(async (folder) => {
    const records = family("small", 2, 1200).map((box, i) => ({ g: (i * i) % 37, ...box }));
    Deno.mkdirSync(join(folder, "parts"));
    const files = list(300, (i) => join(folder, "parts", `${1000 + i}.ndjson`));
    files.forEach((file, i) =>
      Deno.writeTextFileSync(file, ndjson(records.slice(4 * i, 4 * i + 4)))
    );
    Deno.writeTextFileSync(join(folder, "parts", "_SUCCESS"), "no boxes");
    const script = join(folder, "step.sh");
    Deno.writeTextFileSync(
      script,
      `echo "$2" >> '${folder}/steps'; exec '${Deno.execPath()}' run -q -R '${
        join(ROOT, "main.ts")
      }' "$@"`,
    );
    const { out, err } = await drive(
      "--command",
      `sh '${script}'`,
      "--shards",
      "3",
      "--group-by",
      "g",
      join(folder, "parts"),
    );
    const alone = await boxvol(["--group-by", "g", "--seed", "test", ...files], "", {
      permissions: ["-R"],
    });
    assert.equal(out, alone.out, err);
    assert.equal(
      Deno.readTextFileSync(join(folder, "steps")),
      "split\n".repeat(3) + "groups\n".repeat(3),
    );
  }));
