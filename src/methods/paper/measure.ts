// `--method paper`: Algorithm 2 and Theorem 2 as they are written. For a fixed d, the expected time
// is O((n + 1/epsilon^2) log^(2d+1) n log(1/delta)). docs/algorithm.md maps the lemmas to this
// folder.
import type { Work } from "../../base/work.ts";
import type { ClassifiedBoxes } from "../../geometry/boxes.ts";
import { survey, volumesIn } from "../../geometry/survey.ts";
import type { Random } from "../../sampling/random.ts";
import type { Accuracy } from "../../sampling/tails.ts";
import type { Measurement } from "../measurement.ts";
import { buildAppears } from "./appears.ts";
import { CRUDE_FAILURE, crudeEstimate } from "./crude_estimate.ts";
import { gridBytes } from "./grid.ts";
import { buildInClass } from "./in_class.ts";
import { checkPoints, densityFor, JOIN_FAILURE, joinClasses } from "./join.ts";
import { medianOf, runsFor } from "./median.ts";
import { MemoryBudget } from "./memory_budget.ts";
import { partitionOf } from "./partition.ts";
import { dryRunIndex } from "./dry_run.ts";

export function* measureByPaper(
  input: ClassifiedBoxes,
  { epsilon, delta, memory }: Accuracy & { memory: number },
  random: Random,
): Work<Measurement> {
  // The crude estimate and the count each take a median, and each may miss with half of delta.
  const logRisk = Math.log(delta) - Math.LN2;
  const crudeRuns = runsFor(logRisk, CRUDE_FAILURE);
  const runs = runsFor(logRisk, JOIN_FAILURE);
  checkPoints(runs * densityFor(1, epsilon));

  // Step 1. Only one class has its grid at a time.
  const partition = partitionOf(input);
  const { boxes, classes } = partition;
  const largestGrid = classes.reduce(
    (maximum, each) => Math.max(maximum, gridBytes(boxes, each)),
    0,
  );
  const budget = new MemoryBudget(memory);
  budget.spend(largestGrid, `its grid, of up to 3^${boxes.dimensions} cells a box`);

  // Step 2.
  yield* dryRunIndex(input, budget);
  const appears = yield* buildAppears(boxes, budget);
  const inClass = yield* buildInClass(partition, budget);

  // Step 3. Volumes count in units of 2^unit, and the largest box keeps the estimate above 0.
  const { unit, largest } = survey(boxes);
  const volumes = volumesIn(unit, boxes);
  const crude: number[] = [];
  while (crude.length < crudeRuns) {
    crude.push(yield* crudeEstimate(boxes, volumes, appears, random));
  }
  const p = densityFor(Math.max(medianOf(crude), largest), epsilon);

  // Steps 4 and 5.
  const task = { appears, inClass, p, unit, runs };
  const { sizes, drawn, tallies } = yield* joinClasses(partition, task, random);
  const volume = { value: medianOf(sizes) / p, exponent: unit };
  return { method: "paper", volume, samples: drawn, tallies };
}
