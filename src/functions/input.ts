import { indexAbove } from "../core/sorted.js";
import { checkText, invalid } from "../core/checks.js";

/** One text, or several whose offsets count as if they were joined. */
export type Input = string | readonly string[];

/** A string for a string, and an array for an array. */
export type TextOf<T extends Input> = T extends string ? string : string[];

/** An input whose offsets count as if its items were concatenated. */
export class Items {
  readonly texts: readonly string[];
  readonly offsets = [0];

  constructor(private readonly input: Input) {
    if (typeof input !== "string" && !Array.isArray(input)) {
      throw invalid("input", "a string or an array of strings", input);
    }
    this.texts = typeof input === "string" ? [input] : input;
    for (let index = 0; index < this.texts.length; index++) {
      this.offsets.push(
        this.offsets[index] + checkText(`input[${index}]`, this.texts[index]).length,
      );
    }
  }

  /** The parts of the items that lie between two offsets. */
  parts(start: number, end: number): string[] {
    const { texts, offsets } = this;
    const parts: string[] = [];
    if (start >= end) return parts;
    for (
      let index = indexAbove(offsets, start) - 1;
      index < texts.length && offsets[index] < end;
      index++
    ) {
      parts.push(texts[index].slice(Math.max(0, start - offsets[index]), end - offsets[index]));
    }
    return parts;
  }

  slice(start: number, end: number): string | string[] {
    return typeof this.input === "string" ? this.input.slice(start, end) : this.parts(start, end);
  }
}

function clampOffset(name: string, value: unknown): number {
  if (typeof value === "number" && (Number.isInteger(value) || value === Infinity))
    return Math.max(0, value);
  throw invalid(name, "a whole number", value);
}

/**
 * Gives the text of a chunk from its offsets, by default the whole input. Offsets outside it are clamped.
 *
 * @example
 * ```ts
 * import { getChunk } from "segmenting-text-splitters/functions";
 *
 * getChunk("Rain fell all day.", 5, 9); // "fell"
 * ```
 */
export function getChunk<T extends Input>(input: T, start = 0, end = Infinity): TextOf<T> {
  return new Items(input).slice(clampOffset("start", start), clampOffset("end", end)) as TextOf<T>;
}
