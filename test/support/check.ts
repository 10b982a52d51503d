import fc from "fast-check";

/** Runs a property with a fixed seed. FC_RUNS is the share of its `runs`, and FC_SEED another seed. */
export function check(property, runs = 300, examples = []) {
  const seed = Number(process.env.FC_SEED ?? 20261218);
  return fc.assert(property, {
    seed,
    examples,
    numRuns: Math.ceil(runs * Number(process.env.FC_RUNS ?? 0.4)),
  });
}

export async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}
