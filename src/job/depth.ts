import { measureDepths } from "../methods/questions.ts";
import { defaultOf } from "../options/definitions.ts";
import type { Depth } from "./answers.ts";
import { checkMethod, Inquiry } from "./inquiry.ts";
import { holdAll, type Job } from "./job.ts";

/** Records are made as they are asked for. */
export async function depthJob(
  job: Job,
  maxDepth: number = defaultOf("maxDepth"),
): Promise<Iterable<Depth>> {
  checkMethod(job, "depth");

  const inquiry = new Inquiry(job, await holdAll(job, "depth"));
  const totals = await inquiry.ask(
    { kind: "depth", bound: maxDepth },
    (_, boxes, job, part) => measureDepths(boxes, maxDepth, job, part),
  );
  inquiry.checkRounding((union) =>
    totals.numbersOf(union).reduce((sum, volume) => sum + volume, 0)
  );

  return (function* (): Generator<Depth> {
    const atLeast: number[] = [];
    for (let union = 0; union < inquiry.unions.count; union++) {
      const volumes = totals.numbersOf(union);
      const samples = totals.samplesOf(union);
      let deepest = Math.max(1, volumes.length);
      while (deepest > 1 && volumes[deepest - 1] === 0) deepest--;
      while (atLeast.length < deepest) atLeast.push(0);
      for (let i = deepest - 1, sum = 0; i >= 0; i--) atLeast[i] = sum += volumes.at(i) ?? 0;
      for (let i = 0; i < deepest; i++) {
        const record = inquiry.begin<Depth>(union);
        record.depth = i + 1;
        record.volume = volumes.at(i) ?? 0;
        record.atLeast = atLeast[i];
        record.exact = samples === undefined;
        inquiry.addAccuracy(record, samples);
        yield inquiry.end(record, union, record.volume);
      }
    }
  })();
}
