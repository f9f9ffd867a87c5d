// The npm package in Debian's headless Chromium, on a page that may not evaluate text as code.
import assert from "node:assert/strict";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { unionVolume } from "../../src/mod.ts";
import { family, ndjson } from "../support/boxes.ts";
import { shell, withClone } from "../support/clone.ts";
import { parquetOf } from "../support/parquet.ts";
import { assertLoopbackOnly } from "../support/sockets.ts";
import { assertClose } from "../support/statistics.ts";

const POLICY = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'";
const PAGE = '<!doctype html><script type="module" src="program.js"></script>';

const PROGRAM = `
  const report = (outcome) => fetch("outcome", { method: "POST", body: JSON.stringify(outcome) });
  const refusalOf = (run) => Promise.resolve().then(run).then(() => "none", String);
  try {
    const { depth, unionVolume } = await import("boxvol");
    const measure = async (name, options) => unionVolume((await fetch(name)).body, options);
    await report({
      evaluating: await refusalOf(() => new Function("return 1")),
      exact: await measure("boxes.csv.gz"),
      sampled: await measure("boxes.csv.gz", { method: "classes", seed: 1 }),
      streamed: await measure("boxes.csv.gz", { method: "stream", seed: 1 }),
      parquet: await measure("boxes.parquet"),
      depths: await depth([{ min: [0], max: [3] }, { min: [2], max: [4] }]),
      joined: await refusalOf(() => measure("joined.csv.gz")),
      threads: await refusalOf(() => measure("boxes.csv.gz", { threads: 2 })),
    });
  } catch (error) {
    await report({ error: error.stack });
  }`;

/** Serves `folder` on loopback, and returns what its page reports. */
async function outcomeInChromium(folder) {
  const outcome = Promise.withResolvers();
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async (request) => {
    const name = new URL(request.url).pathname.slice(1);
    if (request.method === "POST") outcome.resolve(await request.json());
    const headers = {
      "content-security-policy": POLICY,
      "content-type": name.endsWith(".js") ? "text/javascript" : "text/html",
    };
    return new Response(await Deno.readFile(join(folder, name)).catch(() => ""), { headers });
  });
  const browser = new Deno.Command("chromium", {
    args: [
      "--headless",
      "--no-sandbox",
      "--disable-gpu",
      "--disable-background-networking",
      "--disable-component-update",
      "--no-proxy-server",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
      `--user-data-dir=${join(folder, "../profile")}`,
      `http://127.0.0.1:${server.addr.port}/index.html`,
    ],
    stdout: "null",
    stderr: "piped",
  }).spawn();
  // Its helper processes hold the pipe too, and write into the profile until they end.
  const log = new Response(browser.stderr).text();
  const timer = setTimeout(() => outcome.reject(new Error("the page reported nothing")), 90_000);
  try {
    const reported = await outcome.promise;
    assertLoopbackOnly(Deno.pid, 1);
    return reported;
  } finally {
    clearTimeout(timer);
    await Promise.resolve().then(() => browser.kill()).catch(() => {});
    await Promise.all([browser.status, log, server.shutdown()]);
  }
}

Deno.test(
  "the package bundles, and measures a quoted, gzipped CSV in a browser that forbids eval",
  withClone(async (user) => {
    await Deno.writeTextFile(join(user, "program.js"), PROGRAM);
    await shell(
      user,
      `npm init -y; (cd ../clone && npm pack); npm install ../clone/*.tgz esbuild@0.28.2
      npx esbuild program.js --bundle --minify --format=esm --splitting --outdir=site`,
    );
    const boxes = family("small", 3, 20_000);
    const rows = boxes.map(({ min, max }, i) => `"é, ""box"" number ${i} of many",${min},${max}\n`);
    const csv = gzipSync(`name,xmin,ymin,zmin,xmax,ymax,zmax\n${rows.join("")}`);
    const [parquet] = await parquetOf(["FROM '$FOLDER/a.ndjson'"], { "a.ndjson": ndjson(boxes) });
    const site = join(user, "site");
    await Deno.writeTextFile(join(site, "index.html"), PAGE);
    await Deno.writeFile(join(site, "boxes.csv.gz"), csv);
    await Deno.writeFile(
      join(site, "joined.csv.gz"),
      Uint8Array.from([...csv, ...gzipSync(rows[0])]),
    );
    await Deno.writeFile(join(site, "boxes.parquet"), parquet);

    const outcome = await outcomeInChromium(site);
    assert.equal(outcome.error, undefined);
    assert.match(outcome.evaluating, /^EvalError/);
    const { volume } = await unionVolume(boxes, { method: "exact" });
    assert.equal(outcome.exact.boxes, boxes.length);
    assertClose(outcome.exact.volume, volume);
    assertClose(outcome.parquet.volume, volume);
    assertClose(outcome.sampled.volume, volume, 0.01);
    assertClose(outcome.streamed.volume, volume, 0.01);
    assert.deepEqual(outcome.depths.map((depth) => depth.volume), [3, 1]);
    assert.match(outcome.joined, /InputError.*gzip/);
    assert.match(outcome.threads, /threads need Deno or Node/);
  }),
);
