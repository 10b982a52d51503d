import { splitsSurrogatePair } from "../text/characters.js";

const LONGEST_GAP = 4096;
const WORD_CHARACTER = /[\p{L}\p{N}]/u;

/** Where `piece` ends if it starts at `start` and lacks only some blanks or signs, or -1. */
function looseEnd(text: string, piece: string, start: number): number {
  let position = start;
  for (let index = 0; index < piece.length; position++) {
    if (text[position] === piece[index]) index++;
    else if (position >= text.length || WORD_CHARACTER.test(text[position])) return -1;
  }
  return position;
}

function find(text: string, piece: string): [start: number, end: number] | undefined {
  const exact = text.indexOf(piece);
  if (exact >= 0) return [exact, exact + piece.length];
  for (let start = text.indexOf(piece[0]); start >= 0; start = text.indexOf(piece[0], start + 1)) {
    const end = looseEnd(text, piece, start);
    if (end >= 0) return [start, end];
  }
  return undefined;
}

/**
 * The slices that the chunks of LangChain's own splitters stand for: its Token splitter breaks
 * characters at their edges, and its Character splitter drops repeated separators. Others stay as they are.
 */
export function asSlices(text: string, pieces: string[]): string[] {
  let [from, reached] = [0, 0];
  return pieces.flatMap((piece) => {
    const near = text.slice(from, reached + 2 * piece.length + LONGEST_GAP);
    const whole = near.includes(piece) ? piece : piece.replace(/^\ufffd{1,8}|\ufffd{1,8}$/g, "");
    if (whole === "") return [];
    const [start, wholeEnd] = find(near, whole) ?? [];
    if (start === undefined || wholeEnd === undefined) return piece;
    // A broken character goes with the chunk that has its start.
    const isBroken = piece.endsWith("\ufffd") && !whole.endsWith("\ufffd");
    const end = wholeEnd + (!isBroken ? 0 : splitsSurrogatePair(near, wholeEnd + 1) ? 2 : 1);
    [from, reached] = [from + start, from + end];
    return near.slice(start, end);
  });
}
