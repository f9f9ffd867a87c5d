import assert from "node:assert/strict";
import { BoxStore } from "../../src/geometry/box_store.ts";
import { firstBoxes } from "../../src/geometry/first_boxes.ts";
import { readFiles } from "../../src/input/read/read_file.ts";
import { InputState } from "../../src/input/state/input_state.ts";
import { settingsOf } from "../../src/job/settings.ts";
import { BoxvolError } from "../../src/mod.ts";
import { Random } from "../../src/sampling/random.ts";
import { runtimeThreads } from "../../src/threads/runtime.ts";
import { NO_BOX } from "../../src/threads/search_task.ts";
import { WorkerPool } from "../../src/threads/worker_pool.ts";
import { list } from "../support/boxes.ts";
import { assertRefusal, boxvol } from "../support/command.ts";
import { inChunks, read } from "../support/reading.ts";

const startThread = await runtimeThreads();

/**
 * Calls `use` with two real workers. Each request passes through `tamper`, with the requests before
 * it.
 */
async function withWorkers(use, tamper = (request) => request) {
  const requests = [];
  const workers = new WorkerPool(3, (onReply, onError) => {
    const thread = startThread(onReply, onError);
    return {
      ...thread,
      post: (request) => thread.post(tamper(request, requests.push(request) - 1)),
    };
  });
  workers.alone(() => {}, 0);
  try {
    return await use(workers, requests);
  } finally {
    workers.stop();
  }
}

function readWithWorkers(text, options, tamper) {
  return withWorkers(async (workers, requests) => {
    const rows = [];
    const reading = new InputState(settingsOf(options), workers);
    for await (const batch of readFiles([{ bytes: inChunks(text, [5000]) }], reading)) {
      for (let i = 0; i < batch.count; i++) {
        rows.push([
          batch.coords[2 * i],
          batch.coords[2 * i + 1],
          reading.groups.values[batch.groupOf?.[i]],
        ]);
      }
    }
    return { rows, scans: requests.length, skipped: reading.skipped };
  }, tamper);
}

/** Random boxes with sides below `side`, stored in additions of 1,000 as a run stores them. */
function storedBoxes({ dimensions, count, side }, random, workers) {
  const store = new BoxStore(dimensions, {}, workers);
  const coords = new Float64Array(2 * dimensions * count);
  for (let at = 0; at < coords.length; at += 2 * dimensions) {
    for (let k = at; k < at + dimensions; k++) {
      coords[k + dimensions] = (coords[k] = random.next()) + side * random.next();
    }
  }
  for (let start = 0; start < count; start += 1000) {
    store.add({ coords, count, dimensions }, start, Math.min(start + 1000, count), 2 * count);
  }
  return { boxes: store.boxes, coords };
}

const lines = list(20_000, (i) => `{"g":${i % 5},"lo":${i},"hi":${i + 0.5}}\n`);

Deno.test("workers read what the main thread reads, quoted line breaks and odd records too", async () => {
  const csv = `g,lo,hi\n${
    list(20_000, (i) => `${i % 3 ? "a" : '"b\n1,2,3\nc,4,5\n"'},${i % 997 ? i : "NA"},${i + 1}\n`)
      .join("")
  }`;
  const json = lines.map((line, i) =>
    i % 701 ? line : `{"hi":2,"k${i}":0,"g":"x","lo":${i % 2 ? 1 : 3}}\n`
  ).join("");
  for (const text of [csv, json]) {
    const options = { groupBy: "g", onError: "skip" };
    const alone = await read(text, options);
    const shared = await readWithWorkers(text, options);
    assert.ok(shared.scans > 5);
    assert.deepEqual(shared.rows, alone.rows.map((row, i) => [...row, alone.groups[i]]));
    assert.equal(shared.skipped, alone.reading.skipped);
  }
});

Deno.test("an error met in a worker has the right line", async () => {
  await assert.rejects(
    readWithWorkers(lines.with(15_000, '{"g":0,"lo":1,"hi":0}\n').join(""), {}),
    {
      place: { line: 15_001, field: "hi" },
    },
  );
});

Deno.test("a worker that fails or dies ends the run cleanly", async () => {
  // The first names a chunk that the worker was never given; the second is no request at all.
  for (const fatal of [{ kind: "scan", number: 99, end: 1 }, null]) {
    const error = await readWithWorkers(
      lines.join(""),
      {},
      (request, earlier) => earlier > 3 ? fatal : request,
    ).catch((
      error,
    ) => error);
    assert.ok(error instanceof BoxvolError);
    assert.match(error.message, /a worker thread failed .*--threads 1/);
  }
});

Deno.test("a worker that is killed ends the run cleanly", async () => {
  const workers = new WorkerPool(
    2,
    (_, onError) => ({ post: () => setTimeout(onError, 1, "killed"), stop() {} }),
  );
  workers.alone(() => {}, 0);
  const batches = readFiles(
    [{ bytes: inChunks(lines.join(""), [150_000]) }],
    new InputState(settingsOf({}), workers),
  );
  await assert.rejects(Array.fromAsync(batches), /a worker thread failed \(killed\)/);
});

Deno.test("workers that saw a store are replaced when it is given back, after their scans", () => {
  const threads = [];
  const memory = new WebAssembly.Memory({ initial: 1 });
  const workers = new WorkerPool(2, (_, onError) => {
    const thread = {
      requests: [],
      post: (request) =>
        request.kind === "touch" ? request.left[0]-- : thread.requests.push(request),
      stop() {
        thread.isStopped = true;
        onError("it ended");
      },
    };
    return threads[threads.length] = thread;
  });
  workers.alone(() => {}, 0);
  const store = new BoxStore(1, {}, workers);
  const coords = new Float64Array(100_000).map((_, i) => i);
  store.add({ coords, count: 50_000, dimensions: 1 }, 0, 50_000, 100_000);
  store.clear(100_000);
  assert.ok(workers.scan(memory, 0));
  store.clear(1000);
  assert.equal(store.boxes.coords.length, 0);
  assert.equal(workers.scan(memory, 0), undefined);
  assert.ok(!threads[0].isStopped);
  threads[0].requests[0].chunk.outcome[0] = 0;
  workers.scan(memory, 0);
  workers.alone(() => {}, 0);
  assert.deepEqual(threads.map(({ isStopped }) => isStopped), [true, undefined]);
  assert.ok(workers.scan(memory, 0));
  workers.check();
});

Deno.test("pages that a worker touches keep what is stored in them", () =>
  withWorkers(async (workers, requests) => {
    storedBoxes({ dimensions: 1, count: 50_000, side: 0.1 }, new Random("warm"), workers);
    await new Promise((resolve) => setTimeout(resolve, 200));
    const { boxes, coords } = storedBoxes(
      { dimensions: 3, count: 300_000, side: 0.1 },
      new Random("touch"),
      workers,
    );
    const { left } = requests.at(-1);
    while (Atomics.load(left, 0) > 0) await new Promise((resolve) => setTimeout(resolve, 5));
    assert.ok(requests.length > 20);
    assert.ok(coords.every((x, i) => boxes.coords[i] === x));
  }));

Deno.test("threads that share a search find the owners that one thread finds", () =>
  withWorkers((workers, requests) => {
    const random = new Random("shared search");
    // By boxes: with points left over, and with none left early. By points: in few slices, and in
    // many.
    const cases = [[3, 200_000, 0.02, 5000], [2, 100_000, 3, 300], [4, 20_000, 0.2, 30_000], [
      9,
      700,
      0.9,
      60_000,
    ]];
    for (const [dimensions, count, side, pointCount] of cases) {
      const { boxes } = storedBoxes({ dimensions, count, side }, random, workers);
      for (let round = 0; round < 6; round++) {
        const points = new Float64Array(dimensions * pointCount).map(() =>
          0.1 + 0.9 * random.next()
        );
        const alone = firstBoxes(boxes, points, pointCount);
        assert.ok(alone.some((owner) => owner !== NO_BOX));
        assert.deepEqual(firstBoxes(boxes, points, pointCount, workers), alone);
      }
    }
    const tasks = requests.filter(({ kind }) => kind === "search").map(({ task }) => task);
    assert.deepEqual(new Set(tasks.map(({ sliceSize }) => sliceSize > 0)), new Set([false, true]));
  }));

Deno.test("a search that the workers do alone is right, and one that they fail is an error", async () => {
  const random = new Random("workers alone");
  const { boxes } = storedBoxes({ dimensions: 3, count: 9000, side: 0.1 }, random);
  for (const pointCount of [500, 9000]) {
    const points = new Float64Array(3 * pointCount).map(() => random.next());
    const idly = (workers) => {
      const search = workers.search.bind(workers);
      const nap = new Int32Array(new SharedArrayBuffer(4));
      workers.search = (task) =>
        search(task, () => {
          while (Atomics.load(task.next, 0) < (task.sliceSize ? pointCount : task.count)) {
            Atomics.wait(nap, 0, 0, 1);
          }
        });
      return firstBoxes(boxes, points, pointCount, workers);
    };
    assert.deepEqual(await withWorkers(idly), firstBoxes(boxes, points, pointCount));
    const broken = (request) => ({
      ...request,
      task: { ...request.task, points: null, sliceSize: pointCount },
    });
    if (pointCount > 500) await assert.rejects(withWorkers(idly, broken), /a worker thread failed/);
  }
});

Deno.test("1, 2 and 5 threads give the same bytes and the same error, with no permission", async () => {
  const { out: input } = await boxvol(["generate", "multiscale", "3", "700000", "--seed", "1"]);
  const outputs = new Set();
  for (const threads of ["1", "2", "5"]) {
    for (const budget of ["2G", "16M"]) {
      const { status, out } = await boxvol([
        "--seed",
        "1",
        "--threads",
        threads,
        "--max-memory",
        budget,
      ], input);
      assert.equal(status, 0);
      outputs.add(out);
    }
    assertRefusal(
      await boxvol(
        ["--threads", threads],
        `${input}{"min":[1,1,1],"max":[0,0,0]}\n${input.slice(0, 1e6)}`,
      ),
      1,
      /line 700001/,
    );
  }
  assert.deepEqual([...outputs].map((out) => JSON.parse(out).method), ["classes", "stream"]);
});

Deno.test("tiles, branches, groups and points from one box give the same bytes on any threads", async () => {
  const generated = async (...args) => (await boxvol(["generate", ...args, "--seed", "1"])).out;
  const small = await generated("uniform", "3", "200000");
  const grouped = small.split("\n").map((line, i) => line.replace("{", `{"g":${i % 100},`)).join(
    "\n",
  );
  const jobs = [
    [small, "--method", "exact"],
    [await generated("front", "8", "400"), "--method", "exact"],
    [grouped, "--group-by", "g"],
    [small, "--method", "classes", "--epsilon", "0.005"],
  ];
  for (const [input, ...args] of jobs) {
    const run = async (threads) =>
      (await boxvol([...args, "--seed", "1", "--threads", threads], input)).out;
    const alone = await run("1");
    assert.match(alone, /"volume"/);
    assert.equal(await run("4"), alone);
  }
});
