import assert from "node:assert/strict";
import { family, ndjson } from "../support/boxes.ts";
import { csv, json } from "../support/cases.ts";
import { inProcess } from "../support/in_process.ts";

async function plot(input, args = [], files = {}) {
  const { status, out, err } = await inProcess(["plot", "--seed", "1", ...args], input, files);
  assert.equal(status, 0, err);
  return out;
}

/** Whether the larger of two boxes is drawn below the smaller. */
async function isLargerBelow(input) {
  const rectangles = [
    ...(await plot(input)).matchAll(/ y="([\d.]+)"[^>]* height="([\d.]+)" fill="#\w+" stroke=/g),
  ];
  const [[, smallerTop], [, largerTop]] = rectangles.sort((first, second) => first[2] - second[2]);
  return +largerTop > +smallerTop;
}

Deno.test("y runs down on pages and images, and up elsewhere", async () => {
  assert.ok(await isLargerBelow(csv("left,top,right,bottom", "0,0,1,1", "0,5,1,9")));
  assert.ok(
    await isLargerBelow(json([0, 5].map((y) => ({ image_id: 1, bbox: [0, y, 1, 1 + y] })))),
  );
  assert.ok(!await isLargerBelow(csv("xmin,ymin,xmax,ymax", "0,0,1,1", "0,5,1,9")));
});

Deno.test("a map's axes are longitude and latitude", async () => {
  const triangle = { type: "Polygon", coordinates: [[[0, 0], [4, 0], [0, 3], [0, 0]]] };
  assert.match(
    await plot(json({ type: "Feature", geometry: triangle })),
    />longitude<[^]*>latitude</,
  );
});

Deno.test("the title is exact where that is quick, and else an estimate with its interval", async () => {
  assert.match(await plot(csv("x0,y0,x1,y1", "0,0,2,2", "1,1,3,3")), /union = 7</);
  assert.match(
    await plot(ndjson(family("random", 14, 400)), ["--epsilon", "0.1"]),
    /union ≈ [^]*between .* and /,
  );
});

Deno.test("a frame is drawn for the one group that is left", async () => {
  const pages = csv("page,W,H,x0,y0,x1,y1", "a,10,10,0,0,5,5", "b,4,4,0,0,1,1");
  const args = ["--group-by", "page", "--frame", "W,H"];
  assert.match(await plot(pages, [...args, "--where", "page=a"]), /25%/);
  assert.match((await inProcess(["plot", ...args], pages)).err, /--where/);
});

Deno.test("a heat map has a cell for each window and a legend, and names stay text", async () => {
  const boxes = csv("x0,y0,x1,y1", "0,0,2,1");
  const windows = csv("name,x0,y0,x1,y1", "<script>&,0,0,2,2", "b,2,0,4,2");
  const svg = await plot(boxes, ["--windows", "w.csv"], { "w.csv": windows });
  const cells = /crispEdges">([^]*?)<\/g>/.exec(svg)[1].match(/#\w{6}/g);
  const colourOf = (label) =>
    svg.slice(0, svg.indexOf(`>${label}<`)).match(/(?<=<rect [^>]*fill=")#\w{6}/g).at(-1);
  assert.deepEqual(cells, [colourOf("up to 60%"), colourOf("0")]);
  assert.doesNotMatch(svg, /<script|NaN/);
});
