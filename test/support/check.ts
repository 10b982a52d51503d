import fc from "fast-check";

/** Runs a property with a fixed seed. FC_SEED and FC_RUNS explore further. */
export function check(property, runs = 300) {
  const seed = Number(process.env.FC_SEED ?? 20261218);
  return fc.assert(property, { seed, numRuns: runs * Number(process.env.FC_RUNS ?? 1) });
}

export async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}
