// The answers to the questions, by brute force.
import assert from "node:assert/strict";
import { assertClose } from "./statistics.ts";

/** Cuts space at every end. Gives `visit` each piece's volume and the boxes that hold it. */
function eachPiece(boxes, visit, members = [...boxes.keys()], axis = 0, volume = 1) {
  if (members.length === 0) return;
  if (axis === boxes[0].min.length) return visit(volume, members);
  const sides = members.flatMap((i) => [boxes[i].min[axis], boxes[i].max[axis]]);
  const ends = [...new Set(sides)].sort((a, b) => a - b);
  for (let k = 1; k < ends.length; k++) {
    const inside = members
      .filter((i) => boxes[i].min[axis] <= ends[k - 1] && ends[k] <= boxes[i].max[axis]);
    eachPiece(boxes, visit, inside, axis + 1, volume * (ends[k] - ends[k - 1]));
  }
}

export function trueOverlap(a, b) {
  const overlap = { a: 0, b: 0, intersection: 0, union: 0, onlyA: 0, onlyB: 0 };
  eachPiece([...a, ...b], (volume, members) => {
    const inA = members[0] < a.length;
    const inB = members.at(-1) >= a.length;
    const holds = {
      a: inA,
      b: inB,
      intersection: inA && inB,
      union: true,
      onlyA: !inB,
      onlyB: !inA,
    };
    for (const name in holds) if (holds[name]) overlap[name] += volume;
  });
  return overlap;
}

export function trueDepths(boxes, maximum = 100) {
  const volumes = [0];
  eachPiece(boxes, (volume, { length }) => {
    const at = Math.min(length, maximum) - 1;
    while (volumes.length <= at) volumes.push(0);
    volumes[at] += volume;
  });
  return volumes;
}

export function trueContributions(boxes) {
  const volumes = boxes.map(() => 0);
  eachPiece(boxes, (volume, members) => members.length === 1 && (volumes[members[0]] += volume));
  return volumes;
}

export function assertVolumes(records, expected) {
  assert.equal(records.length, expected.length);
  records.forEach(({ volume }, i) => assertClose(volume, expected[i]));
}

export function assertOverlap(record, expected) {
  for (const name in expected) assertClose(record[name], expected[name]);
}
