// Tells lines that are records, such as rows, list items and log entries, from wrapped prose.

// "- ", "4.2. ", "(a) ", "II. ", "[3] ", "## ", "| ", and the start of JSON or of a tag
const MARKER =
  /^(?:[-*+•◦▪‣●○■□☐✓➢]\s|[•◦▪‣●・]|(?:\d{1,3}[.)]|\(\d{1,3}\)|[a-z]\)|\([a-z]\)|[IVX]{1,5}\.)\s|\d{1,3}(?:\.\d{1,3})+\.?\s+\p{Lu}|\[\d{1,3}\]\s\p{Lu}|#{1,6} |\||[{[]\s*["'{[]|"[^"]{1,60}": |<[a-zA-Z][\w-]*[ >])/u;
// "| 12 |", "},", and "Fees . . . . 12"
const ROW_END = /(?:\||[{}],?|"\],?|(?:[.·…] ?){4}\s*[\divx]{1,6})$/;
const LABEL = /^[\p{L}\d_"][\p{L}\d_" .-]{0,24}(?::\s|=)/u;
const QUOTED = /"[^"]*"/g;
// Prose puts a space after its commas, except in thousands.
const DELIMITER = /[\t|]|[,;](?! |\d{3}(?:[ .)]|,\d{3}[ .)]|, ))(?=.)/g;

const SHAPE_LENGTH = 7;
const SHAPE_SAMPLE = 48;

/** How a line starts, with "a" for a word and "9" for a number: `Jun 14 15:16` is `a 9 9:9`. */
function shapeOf(line: string): string {
  return line
    .slice(0, SHAPE_SAMPLE)
    .replace(/\p{L}+/gu, "a")
    .replace(/\d+/g, "9")
    .replace(/\s+/g, " ")
    .slice(0, SHAPE_LENGTH);
}

function startAlike(line: string, next: string): boolean {
  if (LABEL.test(line) && LABEL.test(next)) return true;
  const shape = shapeOf(line);
  return /[^a ,.，。、].*[^a ,，。、]/.test(shape) && shape === shapeOf(next);
}

function delimitersIn(line: string): number {
  return line.replace(QUOTED, '""').match(DELIMITER)?.length ?? 0;
}

/** Whether the line end between these two parts two records. They may have been cut short. */
export function areRows(line: string, next: string): boolean {
  if (MARKER.test(next) || ROW_END.test(line.slice(-SHAPE_SAMPLE))) return true;
  const count = delimitersIn(line);
  const nextCount = count > 0 ? delimitersIn(next) : 0;
  return (
    (count > 0 && count === nextCount) || Math.min(count, nextCount) >= 3 || startAlike(line, next)
  );
}

export function startsRow(line: string): boolean {
  return MARKER.test(line);
}
