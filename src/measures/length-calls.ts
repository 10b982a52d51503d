import { checkCount } from "../core/checks.js";
import { SUSPENDED } from "../text/source.js";

/** Gives the size of a text in a unit of your own, at once or as a promise. */
export type LengthFunction = ((text: string) => number) | ((text: string) => Promise<number>);

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === "function";
}

/** Calls a user's function once for each key, and suspends the step while a promise is open. */
export class LengthCalls {
  pending: Promise<void> | undefined = undefined;
  private recent = new Map<string, number>();
  private older = new Map<string, number>();

  constructor(
    private readonly lengthFunction: LengthFunction,
    private readonly optionName: string,
  ) {}

  lengthOf(key: string, text: string): number {
    const known = this.recent.get(key) ?? this.older.get(key);
    if (known !== undefined) {
      this.recent.set(key, known);
      return known;
    }
    const result: unknown = this.lengthFunction(text);
    if (!isThenable(result)) return this.remember(key, result);
    this.pending = Promise.resolve(result).then((length) => {
      this.remember(key, length);
      this.pending = undefined;
    });
    throw SUSPENDED;
  }

  /** Forgets what the last two steps did not use. */
  age(): void {
    this.older = this.recent;
    this.recent = new Map();
  }

  private remember(key: string, result: unknown): number {
    const length = checkCount(`The result of ${this.optionName}`, result);
    this.recent.set(key, length);
    return length;
  }
}
