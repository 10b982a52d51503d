import type { BuiltInFormat, Sample } from "../sample.js";
import { LONGEST_PREAMBLE } from "./headers.js";
import { QUOTED, createRowFinder, rowText } from "./rows.js";
import { createSheetScan } from "./sheets.js";

const DELIMITERS = [",", ";", "\t"];
const ROWS_WEIGHED = 100;
const MOST_BLOCKS = 4;

interface Table {
  /** The first row with the usual number of cells. */
  header: string;
  rows: string[];
  delimiter: string;
  columns: number;
  /** The share of the rows that have that many. */
  regularity: number;
}

function rowsOf(sample: string, most = Infinity): string[] {
  return [...createRowFinder()(sample), sample.length]
    .slice(0, most)
    .map((end, index, ends) => rowText(sample.slice(ends[index - 1] ?? 0, end)));
}

/** The most regular reading of the start of a text. */
function tableOf(sample: string): Table {
  const rows = rowsOf(sample, ROWS_WEIGHED).filter((row) => row.trim() !== "");
  const tables = DELIMITERS.map((delimiter): Table => {
    const widths = rows.map((row) => row.replace(QUOTED, "").split(delimiter).length);
    const rowsWith = (width: number): number =>
      width > 1 ? widths.filter((other) => other === width).length : 0;
    const columns = [...new Set(widths)].reduce(
      (best, width) => (rowsWith(width) > rowsWith(best) ? width : best),
      1,
    );
    // A spreadsheet pads a title above the header with empty cells.
    const isFilled = (text: string): boolean =>
      text.split(delimiter).filter((cell) => cell.trim() !== "").length > (columns > 2 ? 1 : 0);
    const first = rows
      .slice(0, LONGEST_PREAMBLE)
      .find((row, index) => widths[index] === columns && isFilled(row));
    const regularity = rowsWith(columns) / rows.length || 0;
    return { header: first ?? rows[0] ?? "", rows, delimiter, columns, regularity };
  });
  const merit = ({ regularity, columns }: Table): number => regularity - 0.1 / columns;
  return tables.reduce((best, table) => (merit(table) > merit(best) ? table : best));
}

/** A table may have a blank line below its title, above its notes, or after every row. */
function hasScatteredBlankLines(text: string): boolean {
  // A line of tabs is a row of empty cells, and not blank.
  const areBlank = rowsOf(text).map((row) => /^ *$/.test(row));
  const blocks = areBlank.filter((isBlank, index) => !isBlank && areBlank[index - 1] !== false);
  return (
    blocks.length > MOST_BLOCKS && blocks.length < areBlank.filter((isBlank) => !isBlank).length
  );
}

function score({ text }: Sample): number {
  if (/^\s*(?:[{[<]|#+ )/.test(text)) return 0;
  const { rows, header, delimiter, columns, regularity } = tableOf(text);
  if (regularity < 0.75 || rows.length < (columns > 2 ? 2 : 3)) return 0;
  if (hasScatteredBlankLines(text)) return 0;
  const share = (test: (row: string) => boolean): number => rows.filter(test).length / rows.length;
  // Prose has a space after every comma. Code is indented, and its lines end in a comma or
  // semicolon.
  const isProse = share((row) =>
    row
      .replace(QUOTED, "")
      .split(delimiter)
      .slice(1)
      .every((cell) => cell.startsWith(" ")),
  );
  const isCode = share(
    (row) =>
      /^\s/.test(row) ||
      (row.endsWith(delimiter) && columns <= 2) ||
      /[;{(]$/.test(row.replace(/;$/, delimiter === ";" ? "" : ";")),
  );
  if (isProse > 0.5 || isCode > 0.5) return 0;
  // "10:00:01,250 up" is a log entry, and no header.
  const hasHeader = !/\d[:.,]\d/.test(header) && !header.endsWith(delimiter);
  return regularity * (hasHeader ? 1.6 : 0.9);
}

export const csv: BuiltInFormat = {
  name: "csv",
  extensions: "csv tsv",
  score,
  // LangChain's CSV loader keeps the file's name, but writes each row as "name: value" lines. That
  // is plain text.
  fitsName: ({ lines, text }) =>
    lines.filter((line) => /^[^,;\t]*:(?: |$)/.test(line)).length > lines.length / 2 &&
    tableOf(text).regularity < 1
      ? "plain"
      : true,
  createScan: (sample, results) => createSheetScan(tableOf(sample), results),
  overlapsWholeBlocks: true,
};
