/** Whole numbers below a limit, the same on every run. */
export function seeded(seed: number): (limit: number) => number {
  return (limit) => (seed = (seed * 48271) % 2147483647) % limit;
}

export function mean(values: number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

const DRAWS = 2000;

/** The 95% bootstrap interval of the mean of some sets' mean differences between paired values. */
export function pairedInterval(sets: number[][]): [number, number] {
  const random = seeded(1);
  const means = Array.from({ length: DRAWS }, () =>
    mean(
      sets.map((differences) =>
        mean(differences.map(() => differences[random(differences.length)])),
      ),
    ),
  ).sort((a, b) => a - b);
  return [means[DRAWS * 0.025], means[DRAWS * 0.975]];
}
