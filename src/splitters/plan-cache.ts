import type { Options } from "../chunking/options.js";
import { Plan } from "../chunking/plan.js";

const latest = new WeakMap<object, { values: unknown[]; plan: Plan }>();

function isChangeable(item: unknown): boolean {
  return typeof item === "object" && !(item instanceof RegExp) && !Object.isFrozen(item);
}

/** An array counts by its items, since it may be changed in place. */
function isSame(kept: unknown, value: unknown): boolean {
  if (!Array.isArray(kept) || !Array.isArray(value)) return kept === value;
  return (
    kept.length === value.length &&
    kept.every((item, index) => item === value[index] && !isChangeable(item))
  );
}

/** A splitter's last plan while its options stand, since a plan costs more than a short text does. */
export function planFor(splitter: object, options: Options): Plan {
  const values: unknown[] = Object.values(options);
  const last = latest.get(splitter);
  if (last?.values.every((kept, index) => isSame(kept, values[index]))) return last.plan;
  const plan = new Plan(options);
  latest.set(splitter, {
    values: values.map((value) => (Array.isArray(value) ? [...(value as unknown[])] : value)),
    plan,
  });
  return plan;
}
