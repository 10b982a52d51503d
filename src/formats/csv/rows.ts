/**
 * A quoted cell that is still open after this many characters is taken to have been a stray
 * quotation mark.
 */
const LONGEST_CELL = 16_384;

export const QUOTED = /"(?:[^"]|"")*"/g;

/** The text between two ends of rows, without the line break or byte order mark in front of it. */
export function rowText(between: string): string {
  return between.replace(/^[\r\n\f\ufeff]+/, "");
}

/** Gives a function that is fed a text block by block, and finds the line ends outside quoted cells. */
export function createRowFinder(): (block: string) => number[] {
  let previous = "\n";
  /** How far into a quoted cell the text is, or 0 outside one. */
  let quoted = 0;
  let hasClosed = false;
  return (block) => {
    const ends: number[] = [];
    for (let index = 0; index < block.length; index++) {
      const character = block[index];
      const isQuote = character === '"';
      if (quoted > 0) {
        quoted = isQuote || quoted > LONGEST_CELL ? 0 : quoted + 1;
        hasClosed = isQuote;
      } else {
        // A quotation mark counts only at the start of a cell, or as the second of a doubled pair.
        // Elsewhere it is text, as in: 12" nail.
        if (isQuote && (hasClosed || ",;\t\r\n\f\ufeff".includes(previous))) quoted = 1;
        else if (character === "\r" || (character === "\n" && previous !== "\r")) ends.push(index);
        hasClosed = false;
      }
      if (character !== " ") previous = character;
    }
    return ends;
  };
}
