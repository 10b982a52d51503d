const WARM_UP_MILLISECONDS = 400;
const ROUNDS = 15;
/** A sample repeats quick work until it has taken this long. */
const SAMPLE_MILLISECONDS = 10;

export type Work = () => unknown;

export function median(values: number[]): number {
  return [...values].sort((a, b) => a - b)[values.length >> 1];
}

async function sample(work: Work, atLeast: number): Promise<number> {
  const start = performance.now();
  let runs = 0;
  do {
    await work();
    runs++;
  } while (performance.now() - start < atLeast);
  return (performance.now() - start) / runs;
}

/** The median milliseconds of each work. They take turns, so that drift hits all alike. */
export async function race(...works: Work[]): Promise<number[]> {
  for (const work of works) await sample(work, WARM_UP_MILLISECONDS);
  const times = works.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, work] of works.entries())
      times[index].push(await sample(work, SAMPLE_MILLISECONDS));
  }
  return times.map(median);
}
