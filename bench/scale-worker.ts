// Runs one scale case in a process of its own, so that the peak memory is that case's.
import { SCALE_CASES } from "./scale-cases.js";
import { median } from "./timing.js";

const RUNS = 3;

async function run(work: () => Promise<unknown>): Promise<{ time: number; stall: number }> {
  const start = performance.now();
  let lastTick = start;
  let stall = 0;
  const tick = (): void => {
    stall = Math.max(stall, performance.now() - lastTick);
    lastTick = performance.now();
  };
  const timer = setInterval(tick, 1);
  await work();
  tick();
  clearInterval(timer);
  return { time: lastTick - start, stall };
}

async function measure(scale: number): Promise<{ time: number; stall: number }> {
  const work = SCALE_CASES[process.argv[2]](scale);
  const runs = [];
  while (runs.length < RUNS) runs.push(await run(work));
  return {
    time: median(runs.map(({ time }) => time)),
    stall: median(runs.map(({ stall }) => stall)),
  };
}

await measure(1);
const tenth = await measure(1);
const full = await measure(10);
const megabytes = process.resourceUsage().maxRSS / 1024;
console.log(JSON.stringify([full.time, full.time / tenth.time, full.stall, megabytes]));
