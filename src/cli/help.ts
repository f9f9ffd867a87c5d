import { FAMILIES } from "../generate/families.ts";
import type { Command } from "./arguments.ts";

/** Each text fits a terminal of 80 by 24. `$` stands for the program. */
const HELP = {
  "": `The volume of a union of boxes, from JSON, CSV, BED, GFF, YOLO or point sets.
Usage: $ [COMMAND] [OPTIONS] [FILE...]
Commands: inspect, compare, depth, contributions, merge, gaps, sample,
          generate, plot, shard
  --epsilon E, --delta D  relative error, and the chance of missing it (0.01)
  --seed S                the same seed gives the same bytes (fresh)
  --method M              auto, exact, classes, stream, paper, karp-luby (auto)
  --discrete              count integer points, both ends included
  --group-by A,B          one result for each value of fields; or --per-file
  --where F=V             keep only such records; also != < <= > >=
  --within MINS,MAXES     clip to a window, and give the fraction covered
  --frame W,H             the same for each group, with a window from its fields
  --globe                 longitude and latitude: areas in km² on the Earth
  --reference R1,R2,...   hypervolume of points; --maximize if more is better
  --strict                a doubt about the reading is an error
  --max-memory SIZE       past it, auto goes on as stream (2G)
  --every N  --per-class  --threads N  --stats  --quiet  --version
  --help input            the options for reading: formats, columns, errors
Examples (each command has its own --help):
  echo '{"min":[0,0],"max":[2,1]}' | $
  $ --group-by image_id < detections.json
  $ --reference 10,10 --epsilon 0.001 < front.dat
`,
  input: `Options for reading input. The command inspect shows what they do to a file.
  --format F             ndjson, json, csv, bed, gff, yolo, sets or parquet
  --header yes|no        whether a table has a header; --delimiter C|tab|space
  --decimal point|comma  the decimal mark; and --dates dmy|mdy|ymd
  --records A.B          where a document's records are; * is any key
  --columns A,B,...      the coordinates, by name or position; bbox.0, date+time
  --layout L             corners, intervals, xywh, cxcywh or outline (points)
  --unordered            the two ends of a side may come in either order
  --where F=V            keep only such records; F=A,B is either; repeat for and
  --on-error fail|skip   what to do with a bad record (fail)
  --strict               a doubt is an error; --accept NAME takes one as read
  --one-based            genome intervals include both ends
  --blocks               measure the blocks of BED12 records, not their spans
  --reference R          for points: a value for each axis, one for all, or auto
  --maximize             more is better; or for each axis --directions min,max
Examples:
  $ --where type=exon --group-by gene_id < genes.gtf
  $ --records pages.words --group-by pages < scan.json
  $ --directions max,min --reference auto < trials.csv
`,
  inspect: `How the first records are read, and the options that state it.
Usage: $ inspect [OPTIONS] [FILE]
It shows the axes, the fields that are ignored, five records with their boxes
and the notes. Of a file that is refused or in doubt, it shows the readings that
fit. It takes groups, --within, --discrete and the options under --help input.
Examples:
  $ inspect < export.csv
  $ inspect --columns 2,9,10 --unordered < hits.tsv
`,
  compare: `How two unions overlap: intersection, union, onlyA, onlyB and jaccard.
Usage: $ compare [OPTIONS] A B
  --group-by F   one record for each group, matched by value
  --method M     auto, exact or classes (auto)
A or B may be - for standard input. --epsilon, --delta, --seed, --discrete,
--within and the options for reading are those of the main command.
Examples:
  $ compare truth.bed calls.bed
  $ compare --group-by image_id truth.json found.json
`,
  depth: `The volume that lies in exactly k boxes, and in at least k, for each k.
Usage: $ depth [OPTIONS] [FILE...]
  --max-depth K   the last record stands for K or more (100)
  --method M      auto, exact or classes (auto)
--epsilon, --delta, --seed, --discrete, --within, groups and the options for
reading are those of the main command.
Example:
  $ depth --max-depth 30 < reads.bed
`,
  contributions: `For each box, exactly what the union would lose without it.
Usage: $ contributions [OPTIONS] [FILE...]
  --label F   copy this field into each record
--discrete, --within, groups and the options for reading are those of the main
command.
Example:
  $ contributions --reference 10,10 --label name < front.csv
`,
  merge: `Disjoint boxes with the same union, each a line {"min":[...],"max":[...]}.
Usage: $ merge [OPTIONS] [FILE...]
  --output F   ndjson, or bed for genome intervals (ndjson)
--discrete, --within, --frame, --globe, groups and the options for reading are
those of the main command.
Examples:
  $ merge --group-by host < outages.csv
  $ merge --output bed < reads.bed
`,
  gaps: `Disjoint boxes of what is not covered: of the window or frame, or else of the
bounding box of each union or chromosome.
Usage: $ gaps [OPTIONS] [FILE...]
  --output F   ndjson, or bed for genome intervals (ndjson)
--discrete, --within, --frame, --globe, groups and the options for reading are
those of the main command.
Example:
  $ gaps --within 2024-03-01,2024-04-01 < shifts.csv
`,
  sample: `Independent uniform points of the union, each a line {"point":[...]}.
Usage: $ sample --count N|--density P [OPTIONS] [FILE...]
  --count N      exactly N points (of each group, with --group-by)
  --density P    a Poisson number of points, P for each unit of volume
  --seed S       the same seed gives the same points (fresh)
  --discrete     integer points
The options for reading are under --help input. Points come in random
order, so any prefix is a uniform sample too.
Examples:
  $ sample --count 1000 < boxes.ndjson
  $ sample --density 0.5 --seed 7 < tiles.csv
`,
  generate: `Synthetic boxes, to try things and to benchmark.
Usage: $ generate FAMILY DIMENSIONS COUNT [OPTIONS]
       $ generate gap-hamming N LENGTH [OPTIONS]
${[...FAMILIES].map(([name, { summary }]) => `  ${name.padEnd(13)}${summary}`).join("\n")}
  gap-hamming  the 2N objects of the paper's lower bound, for --discrete
  --seed S     the same seed gives the same boxes (fresh)
  --format F   ndjson or csv (ndjson)
Examples:
  $ generate piles 3 1000000 | $
  $ generate gap-hamming 10 100 > hard.ndjson
`,
  plot: `An SVG picture of the boxes, the sampled points and the estimate.
Usage: $ plot [--axes A,B] [OPTIONS] [FILE...]
       $ plot compare [--axes A,B] [OPTIONS] A B
  --axes A,B   the two axes to project onto, by name or position (1,2)
  --within W   draws the window too, and what lies in it
  --gaps       shows what is not covered
--epsilon, --delta, --seed and the options for reading input are those of the
main command. Of many boxes, 10,000 are drawn and all are measured.
Examples:
  $ plot < boxes.ndjson > boxes.svg
  $ plot --axes lon,depth < events.csv > side.svg
`,
  shard: `One union from files on many machines. Only samples move between them.
Usage: $ shard sample --run NAME --shard I --of N [FILE...]
       $ shard strike --samples FILE --shard I [FILE...]
       $ shard merge [FILE...]
  sample   draws from shard I; takes --epsilon, --delta, --seed (the run's name)
  strike   needs the samples of all shards, and shard I's boxes again;
           --samples may be repeated, and - is standard input
  merge    needs the strikes of all shards, and prints the result
Give sample and strike the same options for reading input. Pieces can be joined
with cat, and a step that is run again writes the same bytes.
Example, with boxvol as an installed command:
  boxvol shard sample --run may --shard 1 --of 2 a.csv > 1.sample
  boxvol shard sample --run may --shard 2 --of 2 b.csv > 2.sample
  cat *.sample | boxvol shard strike --samples - --shard 1 a.csv > 1.strike
  cat *.sample | boxvol shard strike --samples - --shard 2 b.csv > 2.strike
  boxvol shard merge *.strike
`,
};

export function helpFor(command: Command, program: string, topic?: string): string {
  const page = topic === "input" ? topic : command.split(" ")[0] as keyof typeof HELP;
  return HELP[page].replaceAll("$", program);
}
