// Only reads a Parquet file with hyparquet, as columns or as objects, and prints its number of
// rows.
import { asyncBufferFromFile, parquetRead, parquetReadObjects } from "hyparquet";
import { compressors } from "hyparquet-compressors";

const [path, shape] = Deno.args;
const file = await asyncBufferFromFile(path);
let rows = 0;
if (shape === "objects") {
  rows = (await parquetReadObjects({ file, compressors })).length;
} else {
  await parquetRead({ file, compressors, onChunk: ({ rowEnd }) => rows = Math.max(rows, rowEnd) });
}
console.log(rows);
