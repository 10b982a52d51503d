import { skipBlanks } from "../text/characters.js";
import type { Incision } from "../incisions/structure.js";
import { AFTER_HEADING, BLOCK, isBetweenBlocks } from "./levels.js";
import { Outline, incisionAt, nextLine } from "./marks.js";
import type { BuiltInFormat } from "./sample.js";

// Tides
// =====
const TITLE =
  /(?:(([=\-~^"'`*+#])\2{2,})[ \t]*(?:\r\n?|\n)[ \t]*)?(\S.{0,300})(?:\r\n?|\n)([=\-~^"'`*+#])\4{2,}[ \t]*$/my;

/** Titles in the order in which their styles appear, then paragraphs by indentation. */
function* rstIncisions(text: string): Generator<Incision> {
  const outline = new Outline();
  const styles: string[] = [];
  let followsBlank = true;
  for (let position = 0; position < text.length;) {
    let end = nextLine(text, position);
    const first = skipBlanks(text, position, end);
    TITLE.lastIndex = position === 0 ? first : position;
    const title: RegExpExecArray | null = followsBlank && first < end ? TITLE.exec(text) : null;
    if (title !== null) {
      const style = (title[2] ?? "") + title[4];
      if (!styles.includes(style)) styles.push(style);
      end = nextLine(text, TITLE.lastIndex);
      yield outline.open(incisionAt(position, 0), styles.indexOf(style) + 1, title[3]);
    } else if (followsBlank && first < end) {
      yield incisionAt(position, outline.awaitsText ? AFTER_HEADING : BLOCK - (first - position));
      outline.close(first);
    }
    followsBlank = first === end || title !== null;
    position = end;
  }
  outline.close(text.length);
}

export const rst: BuiltInFormat = {
  name: "plain",
  extensions: "rst",
  incisions: rstIncisions,
  isBetweenBlocks,
  hasHeadings: true,
  keepsIndentation: true,
};
