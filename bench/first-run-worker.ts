// Splits each file once, in a process that has seen no other text, and prints the milliseconds.
import { readFileSync } from "node:fs";
import { FIRST_RUNS } from "./first-runs.js";

const [contest, side] = process.argv.slice(2).map(Number);
const documents = (JSON.parse(readFileSync(0, "utf8")) as string[]).map((source) => ({
  pageContent: readFileSync(source, "utf8"),
  metadata: { source },
}));
if (side === 1) await FIRST_RUNS[contest].preload?.();
const start = performance.now();
const splitter = await FIRST_RUNS[contest].sides[side]();
for (const document of documents) await splitter.splitDocuments([document]);
console.log(performance.now() - start);
