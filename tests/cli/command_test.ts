import assert from "node:assert/strict";
import { unionVolumes } from "../../src/mod.ts";
import { Reporter } from "../../src/system/reporter.ts";
import { cube, family, list, ndjson } from "../support/boxes.ts";
import { assertRefusal, boxvol, inFolder, start } from "../support/command.ts";
import { bytesOf, read } from "../support/reading.ts";
import { assertClose } from "../support/statistics.ts";

const squares = ndjson([cube(2, 0, 2), cube(2, 1, 3)]);

Deno.test("the lines of many groups are the library's results, byte for byte", async () => {
  const labels = [
    0,
    -1.5,
    true,
    null,
    "",
    'a"b',
    "é",
    '[{"hole":true}]',
    ...list(60, (i) => i + 1),
  ];
  const sides = [1.1, 3, 0, 1e-160, 1e160, 1e-9, 1e15];
  const input = ndjson(labels.flatMap((g, i) =>
    list([1, 2, 2, 3, 70][i % 5], (box) => ({
      g,
      min: [0, box * sides[i % 7] / 3],
      max: [sides[i % 7] * (1 + box % 2 * i), sides[i % 7] * (1 + box)],
    }))
  ));
  const seed = '[{"hole":true}]';
  const ways = [
    [[], {}],
    [["--on-error", "skip", "--every", "500"], { onError: "skip", every: 500 }],
    [["--method", "classes", "--epsilon", "0.2"], { method: "classes", epsilon: 0.2 }],
    [["--within", "0,0,2,2"], { within: [0, 0, 2, 2] }],
    [["--per-class"], { perClass: true }],
  ];
  for (const [args, options] of ways) {
    const results = unionVolumes(bytesOf(input), { groupBy: "g", seed, ...options });
    const lines = await Array.fromAsync(results, (result) => `${JSON.stringify(result)}\n`);
    assert.ok(lines.length >= labels.length);
    const { out } = await boxvol(["--group-by", "g", "--seed", seed, ...args], input);
    assert.equal(out, lines.join(""));
  }
});

Deno.test("a result is one line on standard output, with no permission", async () => {
  const { status, out, err } = await boxvol(["--seed", "s"], squares);
  const line =
    '{"volume":7,"lower":7,"upper":7,"exact":true,"epsilon":0.01,"delta":0.01,"method":"exact","boxes":2,' +
    `"dimensions":2,"classes":1,"samples":0,"seed":"s","log10Volume":${Math.log10(7)}}\n`;
  assert.deepEqual({ status, out, err }, { status: 0, out: line, err: "" });
});

Deno.test("a bad command line has status 2, and suggests what was meant", async () => {
  const cases = [
    [["--epsilom", "0.1"], /did you mean --epsilon\?/],
    [["-e", "0.1"], /did you mean --epsilon\?/],
    [["--groupby=a"], /did you mean --group-by\?/],
    [["--constructor"], /no option "--constructor"; see --help/],
    [["smaple"], /did you mean sample\?/],
    [["shard", "merg"], /did you mean merge\?/],
    [["generate", "pile", "2", "5"], /did you mean piles\?/],
    [["generate", "rods", "1", "5"], /from 2 to 1,024/],
    [["--method", "exakt"], /did you mean exact\?/],
    [["--epsilon"], /needs a value/],
    [["--seed", "--quiet"], /needs a value/],
    [["--discrete=no"], /takes no value/],
    [["--epsilon", ""], /needs a number/],
    [["--epsilon", "1e-7", "--method", "classes"], /10\^11 samples/],
    [["--max-memory", "lots"], /256M/],
    [["--threads", "0"], /--threads/],
    [["--count", "5"], /takes no --count/],
    [["sample"], /--count N or --density P/],
    [["--reference", "1,,2"], /needs a number/],
  ];
  await Promise.all(
    cases.map(async ([args, message]) => assertRefusal(await boxvol(args, squares), 2, message)),
  );
});

Deno.test("named files form one union; without permission, the error shows the command", () =>
  inFolder(async (folder) => {
    const first = `${folder}/it's.ndjson`;
    const second = `${folder}/b.csv`;
    const reading = { permissions: ["-R"] };
    await Deno.writeTextFile(first, squares);
    await Deno.writeTextFile(second, "x,y,w,h\n5,5,1,1\n");
    assert.equal(
      (await boxvol([first, "-", second], ndjson([cube(2, 8, 10)]), reading)).records[0].volume,
      12,
    );
    assertRefusal(
      await boxvol(["--seed", "1", first]),
      1,
      /deno run --allow-read main\.ts --seed 1 '.*it'\\''s\.ndjson'/,
    );
    assertRefusal(
      await boxvol([first, `${folder}/none`], "", reading),
      1,
      /none: there is no such file/,
    );
    assertRefusal(await boxvol([folder], "", reading), 1, /folder/);
    await Deno.writeTextFile(second, "x,y,w,h\n5,5,1,\n");
    assertRefusal(await boxvol([first, second], "", reading), 1, /b\.csv, line 2, field "h"/);
  }));

Deno.test("--stats says how the input was read, and --quiet drops notes", async () => {
  const { err } = await boxvol(["--stats"], "Plots\nx;y;w;h\n0,5;0;1;1\n");
  for (
    const part of [
      /title/,
      /csv, utf-8, separated by ";", decimal commas/,
      /axis 2: "y" with the size "h"/,
      /time: reading/,
      /peak memory: \d+ MB/,
    ]
  ) assert.match(err, part);
  assert.equal((await boxvol(["--quiet"], "")).err, "");
});

Deno.test("users' text stays text in the output", async () => {
  const group = '\x1b[2J\x9b"\\\u2028';
  const { out, records } = await boxvol(
    ["--group-by", "g"],
    ndjson([{ g: group, ...cube(1, 0, 1) }]),
  );
  assert.equal(records[0].group, group);
  assert.match(out, /^[ -~]+\n$/);
});

Deno.test("a closed output pipe ends the run quietly", async () => {
  for (
    const args of [["sample", "--count", "1e10", "--seed", "1"], [
      "generate",
      "uniform",
      "2",
      "1e10",
      "--seed",
      "1",
    ]]
  ) {
    const child = start(args);
    await ReadableStream.from([bytesOf(squares)]).pipeTo(child.stdin).catch(() => {});
    for await (const _ of child.stdout) break;
    assert.deepEqual([await new Response(child.stderr).text(), (await child.status).code], ["", 0]);
  }
});

Deno.test("running results come while the pipe is open, and a signal leaves no final one", async () => {
  for (const [signal, input] of [["SIGINT", squares], ["SIGTERM", "lo,hi\n0,3\n1,7\n"]]) {
    const child = start(["--every", "2"]);
    const writer = child.stdin.getWriter();
    const lines = [];
    await writer.write(bytesOf(input));
    for await (const line of child.stdout.pipeThrough(new TextDecoderStream())) {
      lines.push(JSON.parse(line));
      child.kill(signal);
    }
    assert.deepEqual(lines.map(({ partial, volume }) => [partial, volume]), [[true, 7]]);
    assert.equal((await child.status).success, false);
    await Promise.all([writer.close(), child.stderr.cancel()]);
  }
});

Deno.test("a pipe that falls silent after a full read holds back neither an error nor a running result", async () => {
  const full = (last) => bytesOf(`${'{"lo":0,"hi":1}\n'.repeat(4095)}${last}\n`);
  const failing = start([]);
  const failingInput = failing.stdin.getWriter();
  await failingInput.write(full('{"lo":1,"hi":0}'));
  const { code, stderr } = await failing.output();
  assert.equal(code, 1);
  assert.match(new TextDecoder().decode(stderr), /line 4096/);

  const running = start(["--every", "4096"]);
  const runningInput = running.stdin.getWriter();
  const output = running.stdout.getReader();
  await runningInput.write(full('{"lo":0,"hi":3}'));
  assert.match(
    new TextDecoder().decode((await output.read()).value),
    /^{"partial":true,"volume":3,/,
  );
  await Promise.all([
    failingInput.close(),
    runningInput.close(),
    running.status,
    running.stderr.cancel(),
  ]);
  await output.cancel();
});

Deno.test("a signal during the final results lets all of them be written", async () => {
  const child = start(["--group-by", "g"]);
  await ReadableStream.from([bytesOf(ndjson(list(20_000, (g) => ({ g, lo: 0, hi: 1 }))))]).pipeTo(
    child.stdin,
  );
  let text = "";
  for await (const piece of child.stdout.pipeThrough(new TextDecoderStream())) {
    if (text === "") child.kill("SIGTERM");
    text += piece;
  }
  assert.deepEqual([text.split("\n").length, (await child.status).code], [20_001, 0]);
  await child.stderr.cancel();
});

Deno.test("the progress line is for terminals only, and cleans up after itself", () => {
  const shown = (columns, isQuiet) => {
    let text = "";
    let clock = 0;
    const now = performance.now;
    performance.now = () => clock;
    try {
      const reporter = new Reporter({
        errorColumns: () => columns,
        writeError: (more) => text += more,
      }, isQuiet);
      for (clock of [0, 2000]) {
        reporter.progress({ phase: "sampling", done: 1000 * clock, total: 8e6 });
      }
      reporter.clear();
    } finally {
      performance.now = now;
    }
    return text;
  };
  assert.equal(shown(80, false), "\rsampling: 2.0M draws, 1.0M/s, 25%, 6 s left\x1b[K\r\x1b[K");
  assert.equal(shown(9, false), "\rsampling\x1b[K\r\x1b[K");
  assert.deepEqual([shown(80, true), shown(undefined, false)], ["", ""]);
});

Deno.test("the version is that of the package", async () => {
  assert.equal(
    (await boxvol(["--version"])).out,
    `boxvol ${JSON.parse(await Deno.readTextFile("package.json")).version}\n`,
  );
});

Deno.test("generate writes each family, the same in both formats", async () => {
  const meanSides = {
    uniform: 0.1,
    multiscale: 8 * 0.002 ** (1 / 3) / (12 * Math.LN2),
    piles: 0.0015,
    rods: (0.9 + 2 / Math.sqrt(2000)) / 3,
    front: 0.5,
  };
  for (const [name, meanSide] of Object.entries(meanSides)) {
    const args = ["generate", name, "3", "2000", "--seed", "1"];
    const { rows } = await read((await boxvol(args)).out);
    assert.deepEqual((await read((await boxvol([...args, "--format", "csv"])).out)).rows, rows);
    assert.equal(rows.length, 2000);
    assertClose(
      rows.reduce((sum, row) => sum + row[3] + row[4] + row[5] - row[0] - row[1] - row[2], 0) /
        6000,
      meanSide,
      0.1,
    );
  }
});

Deno.test("plot draws boxes, points, a legend and the estimate, and names stay text", async () => {
  const { out } = await boxvol(
    ["plot", "--seed", "<s>", "--axes", "3,1"],
    '<script>&"_min,<script>&"_max,b_min,b_max,c_min,c_max\n0,2,0,2,0,2\n1,3,1,3,1,2\n',
  );
  for (
    const part of [
      /^<svg xmlns=/,
      /Volume of the union = 11</,
      /projection of 3 dimensions/,
      /Shape classes/,
      /<circle/,
      /l4 4m0-4l-4 4/,
      /&#60;script&#62;&#38;&#34;_min/,
    ]
  ) assert.match(out, part);
  assert.doesNotMatch(out, /<script|<s>|NaN|href/);
  assertRefusal(await boxvol(["plot", "--axes", "1,9"], squares), 2, /--axes/);
  assertRefusal(await boxvol(["plot", "--quiet"], ""), 1, /no solid box/);
});

Deno.test("plot stays small for many boxes and says what it left out; odd ranges give no NaN", async () => {
  const { out } = await boxvol(["plot"], ndjson(family("small", 2, 60_000)));
  assert.ok(out.length < 2e6);
  assert.match(out, /10,000 of 60,000 boxes are drawn/);
  for (
    const input of [
      ndjson([cube(1, 0, 1)]),
      "chr1\t0\t5\nchr2\t3\t9\n",
      ndjson([cube(2, -1.7e308, 1.7e308)]),
      ndjson([cube(2, 0, 5e-324)]),
      ndjson(family("few ulps", 2, 5)),
    ]
  ) {
    const { status, out } = await boxvol(["plot"], input);
    assert.equal(status, 0);
    assert.doesNotMatch(out, /NaN|Infinity|undefined/);
  }
});

// Each needs a process of its own, in which no earlier quote has loaded the parser.
Deno.test("a table's first quote is read rightly wherever it stands", async () => {
  const header = "name,xmin,xmax\n";
  const rows = "a,0,1\n".repeat(60_000);
  const tables = [
    `"name",xmin,xmax\n${rows}b,2,4\n`,
    `${header}${rows}"b\nc",2,4\n`,
    `${header}${rows}b"c,2,4\n`,
    `${header}${rows}"${"b\n".repeat(200_000)}",2,4\n`,
    `${header}${rows}b,"2"," 4"\n${header.replace("name", '"name"')}`,
  ];
  for (const table of tables) {
    const { records: [{ volume, boxes }] } = await boxvol([], table);
    assert.deepEqual({ volume, boxes }, { volume: 3, boxes: 60_001 });
  }
  assertRefusal(
    await boxvol([], `${header}${rows}"b"c,2,4\n`),
    1,
    /line 60002.*text follows its closing quote/,
  );
  assertRefusal(
    await boxvol([], `${header}${rows}"Total",0,60000\n`),
    1,
    /is the total of those above/,
  );
});
