// Helpers for writing block rules for markdown-it. Our tokens carry only positions.
import type { StateBlock } from "markdown-it";

/** Reads a block that starts at `line`. With `silent`, it only says whether there is one. */
export type Rule = (state: StateBlock, line: number, endLine: number, silent: boolean) => boolean;
/** Gives the line after a block that starts at `line`, or `undefined`. */
export type Extent = (state: StateBlock, line: number, endLine: number) => number | undefined;

export const CODE_INDENT = 4;

export function lineOf(state: StateBlock, line: number): string {
  return state.src.slice(state.bMarks[line] + state.tShift[line], state.eMarks[line]).trimEnd();
}

export function startsWithOneOf(state: StateBlock, line: number, characters: string): boolean {
  const isIndented = state.sCount[line] - state.blkIndent >= CODE_INDENT;
  return !isIndented && characters.includes(state.src[state.bMarks[line] + state.tShift[line]]);
}

/** The rule for a block that holds no other blocks. */
export function leaf(type: string, extent: Extent): Rule {
  return (state, line, endLine, silent) => {
    const end = extent(state, line, endLine);
    if (end === undefined || silent) return end !== undefined;
    state.push(type, "", 0).map = [line, end];
    state.line = end;
    return true;
  };
}

export function oneLine(firstCharacters: string, pattern: RegExp): Extent {
  return (state, line) =>
    startsWithOneOf(state, line, firstCharacters) && pattern.test(lineOf(state, line))
      ? line + 1
      : undefined;
}
