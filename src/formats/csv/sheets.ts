// A file may hold several tables, such as the sheets of a workbook. Each has a header of its own.
import { SCAN_LOOKAHEAD } from "../../incisions/format.js";
import type { Scan, ScanResults } from "../../incisions/format.js";
import { detach } from "../../text/characters.js";
import { QUOTED, createRowFinder, rowText } from "./rows.js";

/** The most rows of notes that may stand above a header. */
export const LONGEST_PREAMBLE = 12;
/** Only this much of a row is kept, and a longer one is never repeated. */
const LONGEST_HEADER = 16_384;
const NUMBER = /^[-+(]?[\d.,:/ -]*\d[%)]?$/;

/** The delimiter and the usual number of cells, as the start of the file shows them. */
interface Layout {
  delimiter: string;
  columns: number;
}

/** Follows the rows, and says which header stands above each. */
class Headers {
  /** What to repeat above the next row, or `""` if no header is known to head it. */
  current = "";
  /** The shape of the row that was last taken for a header, or `""` while one is looked for. */
  private headerShape = "";
  private rowsBelow = 0;
  private lastRow = "";
  /** What has come since the last row of the table. */
  private gap: "none" | "blank" | "label" = "none";
  private isDoubleSpaced = false;

  constructor(private readonly layout: Layout) {}

  /** Reads the next row, and gives the header of a chunk that starts with it. */
  read(row: string): string {
    const hasCells = row.includes(this.layout.delimiter);
    if (!/[^\s,;]/.test(row)) {
      if (this.rowsBelow === 0 && this.gap === "none") this.isDoubleSpaced = this.current !== "";
      else if (this.gap === "none" && !this.isDoubleSpaced) this.gap = "blank";
      return "";
    }
    if (!hasCells) {
      this.gap = "label";
      return "";
    }
    const isHeader =
      (this.gap !== "none" || this.rowsBelow < LONGEST_PREAMBLE) && this.startsTable(row);
    this.gap = "none";
    this.lastRow = row;
    this.rowsBelow = isHeader ? 0 : this.rowsBelow + 1;
    return isHeader ? "" : this.current;
  }

  /** One letter for each cell: `n` for a number, `t` for text and `-` for none. */
  private shapeOf(row: string): string {
    const cells = row
      .replace(QUOTED, (cell) =>
        NUMBER.test(cell.slice(1, -1)) ? "0" : cell.length > 2 ? "t" : "",
      )
      .split(this.layout.delimiter);
    return cells
      .map((cell) => (cell.trim() ? (NUMBER.test(cell.trim()) ? "n" : "t") : "-"))
      .join("");
  }

  /**
   * Whether this row starts a new table, so that the current header no longer applies. If the row
   * names columns, it becomes the new header.
   */
  private startsTable(row: string): boolean {
    const shape = this.shapeOf(row);
    let namesColumns = shape.includes("t");
    if (this.headerShape !== "" && this.gap !== "none") {
      const last = this.shapeOf(this.lastRow);
      const isAlike = shape.length === last.length && this.gap === "blank";
      // After a blank line, a row with numbers in it goes on with the table.
      if (isAlike && shape.includes("n")) return false;
      // Where all cells are words, nothing tells a header from a row, so nothing is repeated.
      if (isAlike) namesColumns = last.includes("n") && shape.includes("t");
      else if (shape.includes("n") && shape === last) namesColumns = false;
    } else if (this.headerShape !== "" && !this.outdoesHeader(shape)) {
      return false;
    }
    // A spreadsheet pads a title above the header with empty cells.
    const isTitle = shape.length > 2 && /^-*.-*$/.test(shape);
    this.headerShape = isTitle ? "" : shape;
    this.current = namesColumns && !isTitle && row.length < LONGEST_HEADER ? detach(row) : "";
    this.isDoubleSpaced = false;
    return true;
  }

  /** Whether the header so far was only a note, or a row of group names such as `Details,Values,,`. */
  private outdoesHeader(shape: string): boolean {
    const { headerShape, layout } = this;
    if (shape.length !== headerShape.length)
      return shape.length === layout.columns && shape.length > headerShape.length;
    const filled = (cells: string): number => cells.replaceAll("-", "").length;
    const namesGroups = this.rowsBelow === 0 && /[tn]-/.test(headerShape);
    return namesGroups && !shape.includes("n") && filled(shape) > filled(headerShape);
  }
}

/** Finds the ends of rows, the blank lines between tables, and the header that stands above each row. */
export function createSheetScan(layout: Layout, results: ScanResults): Scan {
  const findRows = createRowFinder();
  const headers = new Headers(layout);
  let row = "";
  /** Where the row before this one ends. */
  let lastEnd = 0;
  let lastContext = "";
  const setContext = (position: number, context: string): void => {
    if (context !== lastContext) results.context.set(position, (lastContext = context));
  };
  return (block, offset) => {
    let start = 0;
    for (const end of findRows(block)) {
      const text = rowText(row + block.slice(start, end));
      const isBlank = text.trim() === "";
      // A stream scans only `SCAN_LOOKAHEAD` ahead of a cut. A longer row must not change the
      // results at its start, or a stream and a string would be cut differently.
      const isNear = offset + end - lastEnd < SCAN_LOOKAHEAD;
      if (isNear && isBlank && lastEnd > 0) results.groups.push(lastEnd);
      results.blocks.push(offset + end);
      const context = headers.read(text);
      if (isNear && !isBlank) setContext(lastEnd, context);
      setContext(offset + end, headers.current);
      [row, start, lastEnd] = ["", end, offset + end];
    }
    if (row.length < LONGEST_HEADER) row += block.slice(start);
  };
}
