import type { Budget } from "../core/sequence.js";
import { checkRate, checkWhole, invalid, show } from "../core/checks.js";
import type { Ladder } from "../incisions/ladder.js";
import type { MeasureFactory } from "../measures/measure.js";

// The layers above may not import the core, but share its helpers.
export { indexAbove } from "../core/sorted.js";
export { checkFlag, checkRate, checkWhole, invalid, show } from "../core/checks.js";

/** Everything that decides how a text is cut, already checked. */
export interface Settings {
  budget: Budget;
  minChunkSize: number;
  ladder: Ladder;
  measure: MeasureFactory;
  trimsBlanks: boolean;
  /** Whether a text of whitespace alone gives no chunks, even though whitespace is kept. */
  skipsBlankText: boolean;
  /** Whether a chunk of several lines starts with the indentation of its first. */
  keepsIndentation: boolean;
  prependContext: boolean;
  /** What counts toward the size in front of the first chunk, and of each later one. */
  headers: [string, string];
}

export function checkBudget(
  size: unknown,
  overlap: unknown,
  tailRate: unknown,
  [sizeName, overlapName] = ["chunkSize", "chunkOverlap"],
): Budget {
  const budget = {
    size: checkWhole(sizeName, size, 1),
    overlap: checkWhole(overlapName, overlap, 0),
    tailRate: checkRate("tailRate", tailRate),
  };
  if (budget.overlap < budget.size) return budget;
  throw new RangeError(
    `Cannot have ${overlapName} >= ${sizeName}: ` +
      `${overlapName} is ${show(overlap)} and ${sizeName} is ${show(size)}.`,
  );
}

export function defaultMinChunkSize(chunkSize: number): number {
  return Math.ceil(chunkSize / 4);
}

export function checkText(name: string, value: unknown): string {
  if (typeof value === "string") return value;
  throw invalid(name, "a string", value);
}

export function checkOptions<T>(options: T): T {
  if (typeof options === "object" && options !== null && !Array.isArray(options)) return options;
  throw invalid("options", "an object", options);
}

export function checkFunction<T>(name: string, value: T): T {
  if (typeof value === "function") return value;
  throw invalid(name, "a function", value);
}

export function checkChoice<T extends string>(
  name: string,
  value: unknown,
  choices: readonly T[],
): T {
  if (choices.includes(value as T)) return value as T;
  throw invalid(name, `one of ${choices.join(", ")}`, value);
}
