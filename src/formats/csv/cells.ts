// What the cells of a row hold, which is all that tells a header from a row of data.
import { QUOTED } from "./rows.js";

/**
 * A `number` has digits and no letter, as in "$1,200" or "2021-03-04". A `code` has both, as in
 * "A-12". A placeholder such as "n/a" or "-" is `empty`.
 */
export type Kind = "empty" | "number" | "code" | "words";

export interface Cell {
  text: string;
  kind: Kind;
}

const PLACEHOLDER = /^#?(?:n\/?a|nan|null)$/i;
const YEAR = /^(?:19|20)\d\d(?:[/-]\d\d)?$/;

function kindOf(text: string): Kind {
  const isText = /\p{L}/u.test(text) && !PLACEHOLDER.test(text);
  if (!/\d/.test(text)) return isText ? "words" : "empty";
  return isText && !/^-?[\d.]+e[-+]?\d+$/i.test(text) ? "code" : "number";
}

export function cellsOf(row: string, delimiter: string): Cell[] {
  return row
    .replace(QUOTED, (cell) => cell.slice(1, -1).replaceAll(delimiter, " "))
    .split(delimiter)
    .map((cell) => ({ text: cell.trim(), kind: kindOf(cell.trim()) }));
}

export function filledOf(cells: Cell[]): Cell[] {
  return cells.filter(({ kind }) => kind !== "empty");
}

/** The share of the filled cells that pass a test. */
export function shareOf(cells: Cell[], test: (cell: Cell, column: number) => boolean): number {
  const passing = cells.filter((cell, column) => cell.kind !== "empty" && test(cell, column));
  return passing.length / filledOf(cells).length || 0;
}

/** The number of cells, without the empty ones at the end. */
export function lengthOf(cells: Cell[]): number {
  return cells.findLastIndex(({ text }) => text !== "") + 1;
}

export function hasLetter({ kind }: Cell): boolean {
  return kind === "words" || kind === "code";
}

export function hasDigit(cell: Cell | undefined): boolean {
  return cell?.kind === "number" || cell?.kind === "code";
}

export function hasNumber(cells: Cell[]): boolean {
  return cells.some(({ kind }) => kind === "number");
}

/** Whether the row names its columns by years, as in `Region,2019,2020`. */
export function listsYears(cells: Cell[]): boolean {
  const numbers = cells.filter(({ kind }) => kind === "number");
  return (
    numbers.length > 1 && cells[0].kind !== "number" && numbers.every(({ text }) => YEAR.test(text))
  );
}
