// Times one side of one contest on standard input, in a process that has seen no other text.
import { readFileSync } from "node:fs";
import { CONTESTS } from "./contests.js";

const [contest, side] = process.argv.slice(2).map(Number);
const text = readFileSync(0, "utf8");
const split = await CONTESTS[contest].sides[side]();
// Loading the ranks is not part of the pass.
await split("Ready.");
const start = performance.now();
await split(text);
console.log(performance.now() - start);
