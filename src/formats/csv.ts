import type { Scan } from "../incisions/format.js";
import type { Incision } from "../incisions/structure.js";
import { LINE } from "./levels.js";
import { incisionAt } from "./marks.js";
import type { BuiltInFormat, Sample } from "./sample.js";

const DELIMITERS = [",", ";", "\t"];
/** A quotation mark that is still open after this many characters was a stray one. */
const LONGEST_CELL = 16_384;
const QUOTED = /"(?:[^"]|"")*"/g;
const LONGEST_PREAMBLE = 12;
const ROWS_WEIGHED = 100;
const MOST_BLOCKS = 4;

/** Finds the line ends outside quoted cells. */
function scanRows(): Scan {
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
        // A mark opens a cell, or is the second of a doubled pair. Elsewhere it is text: 12" nail.
        if (isQuote && (hasClosed || ",;\t\r\n\f\ufeff".includes(previous))) quoted = 1;
        else if (character === "\r" || (character === "\n" && previous !== "\r")) ends.push(index);
        hasClosed = false;
      }
      if (character !== " ") previous = character;
    }
    return ends;
  };
}

interface Table {
  /** The first row with the usual number of cells, and where it ends. */
  header: string;
  headerEnd: number;
  rows: string[];
  delimiter: string;
  columns: number;
  /** The share of the rows that have that many. */
  regularity: number;
}

function rowsOf(sample: string, most = Infinity): { end: number; text: string }[] {
  return [...scanRows()(sample), sample.length].slice(0, most).map((end, index, ends) => ({
    end,
    text: sample.slice(ends[index - 1] ?? 0, end).replace(/^[\r\n\f\ufeff]+/, ""),
  }));
}

/** The most regular reading of the start of a text. */
function tableOf(sample: string): Table {
  const rows = rowsOf(sample, ROWS_WEIGHED).filter(({ text }) => text.trim() !== "");
  const tables = DELIMITERS.map((delimiter): Table => {
    const widths = rows.map(({ text }) => text.replace(QUOTED, "").split(delimiter).length);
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
      .find(({ text }, index) => widths[index] === columns && isFilled(text));
    const { text: header, end: headerEnd } = first ??
      rows[0] ?? {
        text: "",
        end: 0,
      };
    const regularity = rowsWith(columns) / rows.length || 0;
    return {
      header,
      headerEnd,
      rows: rows.map(({ text }) => text),
      delimiter,
      columns,
      regularity,
    };
  });
  const merit = ({ regularity, columns }: Table): number => regularity - 0.1 / columns;
  return tables.reduce((best, table) => (merit(table) > merit(best) ? table : best));
}

/** A table may have a blank line below its title, above its notes, or after every row. */
function hasScatteredBlankLines(text: string): boolean {
  // A line of tabs is a row of empty cells, and not blank.
  const areBlank = rowsOf(text).map((row) => /^ *$/.test(row.text));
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
  // Prose has a space after every comma; code is indented, and ends its lines with the sign.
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

function opening(sample: string): Incision[] {
  const { header, headerEnd, delimiter } = tableOf(sample);
  const numbers = header.split(delimiter).filter((cell) => /^"?-?[\d.,:/ -]+"?$/.test(cell));
  const firstRow = sample.slice(headerEnd).search(/[^\r\n]/) + headerEnd;
  if (firstRow <= headerEnd || numbers.length === header.split(delimiter).length) return [];
  // This incision is too weak to be cut at. It only marks the first row that needs the header repeated.
  return [incisionAt(firstRow, -LINE, header)];
}

export const csv: BuiltInFormat = {
  name: "csv",
  extensions: "csv tsv",
  score,
  // A loader's row reads "name: value", a column a line.
  fitsName: ({ lines, text }) =>
    lines.filter((line) => /^[^,;\t]*:(?: |$)/.test(line)).length > lines.length / 2 &&
    tableOf(text).regularity < 1
      ? "plain"
      : true,
  createScan: scanRows,
  opening,
  overlapsWholeBlocks: true,
};
