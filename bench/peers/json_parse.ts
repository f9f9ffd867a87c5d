// The yardstick: reads NDJSON boxes with JSON.parse, and does nothing with them but count.
let count = 0;
let unfinished = "";
for await (const text of Deno.stdin.readable.pipeThrough(new TextDecoderStream())) {
  const lines = `${unfinished}${text}`.split("\n");
  unfinished = lines.pop() ?? "";
  for (const line of lines) count += JSON.parse(line).min.length > 0 ? 1 : 0;
}
console.log(count);
