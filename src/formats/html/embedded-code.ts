import type { Incision } from "../../incisions/structure.js";
import { skipBlanks } from "../../text/characters.js";
import { CSS, SYNTAXES } from "../code/languages.js";
import { CodeReader } from "../code/reader.js";
import { BLOCK, FIRST_LINE } from "../../incisions/levels.js";
import { INNER_BLOCK } from "./elements.js";

/** The text of a `script` or `style` element. */
export interface EmbeddedCode {
  name: string;
  start: number;
  end: number;
}

/** Subtracted from the levels of embedded code, so that they rank below the edge of any element. */
const SHIFT = BLOCK - INNER_BLOCK / 2;

export function* codeIncisions(
  text: string,
  { name, start, end }: EmbeddedCode,
): Generator<Incision> {
  const code = text.slice(start, end);
  const syntax = name === "style" ? CSS : SYNTAXES.js;
  // The reader completes incisions after it has handed them out.
  const found: Incision[] = [];
  for (const incision of new CodeReader(code, syntax, false).read()) {
    found.push(incision);
    yield incision;
  }
  const first = skipBlanks(code, 0);
  for (const incision of found) {
    // The first line stays with the start tag.
    if (incision.position <= first) incision.level = FIRST_LINE;
    else if (incision.level > INNER_BLOCK) incision.level -= SHIFT;
    incision.position += start;
    if (incision.wholeUntil !== undefined) incision.wholeUntil += start;
    if (incision.definitionUntil !== undefined) incision.definitionUntil += start;
  }
}
