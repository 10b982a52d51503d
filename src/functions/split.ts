import { BLANK_LINE, skipBlanks } from "../text/characters.js";
import { checkBudget } from "../chunking/option-table.js";
import { checkChoice, checkFunction, checkOptions } from "../core/checks.js";
import { TokenRuns } from "./token-runs.js";
import { TokenIncisions, windowsOf } from "./token-windows.js";
import type { Window } from "./token-windows.js";
import { tokensOf } from "./align.js";
import type { Splitter } from "./align.js";
import { feed } from "./feed.js";
import type { Passage } from "./feed.js";
import { Items } from "./input.js";
import type { Input, TextOf } from "./input.js";

/** The options of `split` and `iterateChunks`. */
export interface SplitOptions {
  /** The most tokens in a chunk. Default 512. */
  chunkSize?: number;
  /** The tokens that a chunk repeats of the one before it. Default 0. */
  chunkOverlap?: number;
  /** Text to tokens. It may leave text out, but not alter it. Default: characters. */
  splitter?: Splitter;
  /** `"character"`, the default, fills each chunk. `"paragraph"` takes whole paragraphs. */
  chunkStrategy?: "character" | "paragraph";
}

/** One piece of the input, with its place. */
export interface Chunk<Text extends string | string[] = string | string[]> {
  /** The input from `start` to `end`: a string, or an array for an array. */
  text: Text;
  /** The offset of its first character. */
  start: number;
  /** The offset after its last character. */
  end: number;
  /** Only on a chunk over `chunkSize` that no cut could shorten without breaking a character. */
  oversized?: true;
}

const PARAGRAPH_END = new RegExp(BLANK_LINE, "g");

function* wholeItem(text: string, offset: number): Generator<Passage> {
  if (text !== "") yield { text, offset, isParagraph: false };
}

function* paragraphs(text: string, offset: number): Generator<Passage> {
  for (let start = skipBlanks(text, 0); start < text.length;) {
    PARAGRAPH_END.lastIndex = start;
    const end = PARAGRAPH_END.exec(text)?.index ?? text.length;
    yield {
      text: text.slice(start, end).trimEnd(),
      offset: offset + start,
      isParagraph: true,
    };
    start = skipBlanks(text, end);
  }
}

const STRATEGIES = { character: wholeItem, paragraph: paragraphs };

function* sliceWindows(items: Items, windows: Iterable<Window>): Generator<Chunk> {
  for (const { start, end, oversized } of windows) {
    yield { text: items.slice(start, end), start, end, ...(oversized && { oversized }) };
  }
}

/**
 * Gives the chunks of `split`, one at a time.
 *
 * @example
 * ```ts
 * import { iterateChunks } from "segmenting-text-splitters/functions";
 *
 * for (const { text } of iterateChunks("Rain fell all day.", { chunkSize: 9 })) console.log(text);
 * ```
 */
export function iterateChunks<T extends Input>(
  input: T,
  options: SplitOptions = {},
): Generator<Chunk<TextOf<T>>> {
  const { chunkSize, chunkOverlap, chunkStrategy, splitter } = checkOptions(options);
  const budget = checkBudget({ chunkSize: chunkSize ?? 512, chunkOverlap: chunkOverlap ?? 0 });
  const passagesOf =
    STRATEGIES[
      checkChoice("chunkStrategy", chunkStrategy ?? "character", [
        "character",
        "paragraph",
      ] as const)
    ];
  checkFunction("splitter", splitter ?? String);
  const items = new Items(input);

  function* passages(): Generator<Passage> {
    for (const [index, text] of items.texts.entries())
      yield* passagesOf(text, items.offsets[index]);
  }
  const runs = new TokenRuns((start, end) =>
    items
      .parts(start, end)
      .flatMap((part) => [...passagesOf(part, 0)])
      .reduce((count, { text }) => count + tokensOf(text, splitter as Splitter).length, 0),
  );
  const incisions = new TokenIncisions(runs);
  const windows = windowsOf(incisions, feed(incisions, passages(), splitter), budget);
  return sliceWindows(items, windows) as Generator<Chunk<TextOf<T>>>;
}

/**
 * Cuts a string, or an array of strings, into chunks of tokens with their offsets.
 *
 * @example
 * ```ts
 * import { split } from "segmenting-text-splitters/functions";
 *
 * split("Rain fell all day.", { chunkSize: 2, splitter: (text) => text.split(" ") });
 * // [{ text: "Rain fell", start: 0, end: 9 }, { text: "all day.", start: 10, end: 18 }]
 * ```
 */
export function split<T extends Input>(input: T, options?: SplitOptions): Chunk<TextOf<T>>[] {
  return [...iterateChunks(input, options)];
}
