import { counted } from "../../base/errors.ts";
import { information, type Note } from "../../input/settings/note.ts";
import { measureContributions } from "../../methods/questions.ts";
import type { Job } from "../job.ts";
import type { Aggregate, Question, Rows } from "../question.ts";
import { RecordKeeper, type RecordTable } from "../record_keeper.ts";
import { coded, numbers } from "../table.ts";
import type { Totals } from "../totals.ts";
import type { Unions } from "../unions.ts";

/** A union's numbers are those of its solid boxes. Its rows are its records. */
export const CONTRIBUTIONS: Question = {
  name: "contributions",
  takes: ["input", "space", "groups", "limits", "seed", "label", "output", "results"],
  methods: ["exact"],
  begin(job): Aggregate {
    const keeper = new RecordKeeper(job, "contributions");
    return {
      needs: {},
      keeper,
      recursion: () => ({ kind: "contributions" }),
      ofBoxes: (boxes, turn) => measureContributions(boxes, turn.job),
      rowsOf: (totals, unions) => contributionRows(job, keeper.table, totals, unions),
    };
  },
};

function contributionRows(
  { input }: Job,
  table: RecordTable,
  totals: Totals,
  unions: Unions,
): Rows {
  const { held } = unions;
  const count = held.finished ? table.countOf(held.dueUnions) : table.count;
  const volumes = new Float64Array(count);
  let dominated = 0;
  for (let union = 0; union < unions.count; union++) {
    const ofBoxes = totals.numbersOf(union);
    const members = unions.boxes!.membersOf(union);
    for (let i = 0; i < ofBoxes.length; i++) {
      volumes[table.recordOf[members ? members[i] : i]] += ofBoxes[i];
      dominated += +(ofBoxes[i] === 0);
    }
  }
  if (input.settings.reference && dominated > 0) {
    // Where groups are answered as they end, the count of the whole input is not known.
    const isWhole = !held.finished && input.groups.forgotten === 0;
    input.notes.say(dominatedNote(isWhole ? dominated : undefined));
  }
  const label = coded((label) => input.labels.values[label], table.labelOf);
  return {
    fields: {
      index: numbers(table.indexOf),
      label: input.hasLabels ? label : undefined,
      volume: numbers(volumes),
    },
    unionOf: input.isGrouped ? table.groupOf.subarray(0, count) : new Int32Array(count),
    covered: volumes,
  };
}

function dominatedNote(count?: number): Note {
  return information(
    `${
      count === undefined ? "some points are" : counted(count, "point is", "points are")
    } dominated or repeated; such a point adds nothing, but ` +
      "what it covers is no other's contribution, where moocore's hv -c leaves it out first",
  );
}
