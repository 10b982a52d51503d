const LONGEST_QUOTE = 60;

/** A value as an error message shows it. */
export function show(value: unknown): string {
  if (typeof value === "string") {
    return (
      JSON.stringify(value.slice(0, LONGEST_QUOTE)) + (value.length > LONGEST_QUOTE ? "…" : "")
    );
  }
  if (typeof value === "function") return "a function";
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value !== "object" || value === null || value instanceof RegExp) return String(value);
  const kind = Object.prototype.toString.call(value);
  if (kind !== "[object Object]" && !Array.isArray(value)) return kind;
  try {
    return JSON.stringify(value).slice(0, LONGEST_QUOTE);
  } catch {
    return kind;
  }
}

export function invalid(name: string, expected: string, value: unknown): Error {
  const message = `${name} must be ${expected}, but is ${show(value)}.`;
  return typeof value === "number" ? new RangeError(message) : new TypeError(message);
}

export function checkWhole(name: string, value: unknown, least: number): number {
  if (typeof value === "number" && Number.isSafeInteger(value) && value >= least) return value;
  throw invalid(name, `a whole number of at least ${least}`, value);
}

export function checkFinite(name: string, value: unknown): number {
  if (typeof value === "number" && Number.isFinite(value)) return value;
  throw invalid(name, "a finite number", value);
}

export function checkCount(name: string, value: unknown): number {
  if (typeof value === "number" && Number.isFinite(value) && value >= 0) return value;
  throw invalid(name, "a finite number of at least 0", value);
}

export function checkRate(name: string, value: unknown): number {
  if (typeof value === "number" && value >= 0 && value <= 1) return value;
  throw invalid(name, "a number from 0 to 1", value);
}

/** Accepts a synchronous or an asynchronous iterable. */
export function checkIterable<T>(name: string, value: T): T {
  const object = Object(value) as object;
  if (Symbol.iterator in object || Symbol.asyncIterator in object) return value;
  throw invalid(name, "an iterable or an async iterable", value);
}

export function checkFlag(name: string, value: unknown): boolean {
  if (typeof value === "boolean") return value;
  throw invalid(name, "true or false", value);
}

export function checkText(name: string, value: unknown): string {
  if (typeof value === "string") return value;
  throw invalid(name, "a string", value);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function checkOptions<T>(options: T): T {
  if (isRecord(options)) return options;
  throw invalid("options", "an object", options);
}

export function checkFunction<T>(name: string, value: T): T {
  if (typeof value === "function") return value;
  throw invalid(name, "a function", value);
}

export function checkChoice<T>(name: string, value: unknown, choices: readonly T[]): T {
  if (choices.includes(value as T)) return value as T;
  throw invalid(name, `one of ${choices.join(", ")}`, value);
}
