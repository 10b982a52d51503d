// Finds the heads, feet and page numbers that a printed page carries around its text.

export interface Page {
  number: number;
  text: string;
}

/** How many lines at each edge of a page may be running ones. */
const DEEPEST = 4;
const LONGEST = 160;
/** A head may alternate between odd and even pages. */
const NEXT_DOOR = 2;
const NEARBY = 6;
const LEAST_WITNESSES = 2;

const ROMAN = /^(?=[clxvi])c{0,3}(?:xc|xl|l?x{0,3})(?:ix|iv|v?i{0,3})$/;
const ROMAN_DIGITS: Record<string, number> = { i: 1, v: 5, x: 10, l: 50, c: 100 };
const NUMERAL = String.raw`(\d{1,5}|[clxvi]{1,9})`;
// "12", "- 12 -", "Page 12 of 40", "12 / 40"
const BARE_NUMBER = new RegExp(
  String.raw`^[-–—[(|\s]*(?:page |p\. ?)?${NUMERAL}(?: ?(?:/|of) ?\d+)?[-–—\])|\s]*$`,
  "i",
);
// A number at either end of a title, or marked as a page's inside it.
const NUMBERS = [
  String.raw`^${NUMERAL}\s`,
  String.raw`\s${NUMERAL}$`,
  String.raw`\s${NUMERAL} ?(?:/|of|von|de|sur) ?\d+(?:\s|$)`,
  String.raw`(?:page|seite|página|[|·•–—第])\s*${NUMERAL}(?:\s|页|$)`,
].map((source) => new RegExp(source, "i"));
/** Such a line is part of the text, unless most pages have it. */
const READS_AS_TEXT = /[.,:;!?。]$|^[-•*◦]|^\p{Ll}+ \p{Ll}/u;
const DOT_LEADER = /(?:\. ?){4}/;

function valueOf(numeral: string): number {
  const lower = numeral.toLowerCase();
  if (!ROMAN.test(lower)) return Number(numeral);
  const digits = [...lower].map((digit) => ROMAN_DIGITS[digit]);
  return digits.reduce(
    (sum, digit, index) => sum + (digit < digits[index + 1] ? -digit : digit),
    0,
  );
}

/** The words of a short line without its number: "Chapter 2. Fees" and "2 FEES" are "fees". */
function titleOf(line: string): string {
  if (line.length > LONGEST / 2) return "";
  const title = line
    .trim()
    .replace(/^(?:\p{L}+ )?\d+(?:\.\d+)*[.:]?\s+/u, "")
    .toLowerCase();
  return /\p{L}{3}/u.test(title) ? title : "";
}

/** A line near the top or the foot of a page. */
interface EdgeLine {
  /** Among all the lines of its page. */
  index: number;
  words: string;
  isBareNumber: boolean;
  /** By how much each number in it is ahead of the page's. */
  leads: number[];
}

/** One edge of one page, with its lines from the outside in. */
interface Edge {
  page: Sheet;
  lines: EdgeLine[];
}

interface Sheet extends Page {
  /** With their line ends. */
  lines: string[];
  /** The indexes of the lines that are not blank. */
  filled: number[];
  /** How often it has each short line, as `titleOf` spells it. */
  titles: Map<string, number>;
  removed: Set<number>;
  /** A page has one number, so another line that fits the count is a footnote or a heading. */
  numberLine: EdgeLine | undefined;
}

function edgeLineOf(page: Sheet, index: number): EdgeLine {
  const words = page.lines[index].trim().replace(/\s+/g, " ");
  const bare = BARE_NUMBER.exec(words);
  const mayBeTitle = words.length <= LONGEST && !/[.,:;!?]$/.test(words) && !DOT_LEADER.test(words);
  const numerals = bare
    ? [bare[1]]
    : mayBeTitle
      ? NUMBERS.flatMap((pattern) => pattern.exec(words)?.[1] ?? [])
      : [];
  const leads = numerals.map((numeral) => valueOf(numeral) - page.number).filter(Number.isFinite);
  return { index, words, isBareNumber: bare !== null, leads };
}

function around<T extends { page: Page }>(items: T[], index: number, distance: number): T[] {
  const { number } = items[index].page;
  return items
    .slice(Math.max(0, index - distance), index + distance + 1)
    .filter(({ page }) => page.number !== number && Math.abs(page.number - number) <= distance);
}

/** Marks the line of each page whose number advances with those of nearby pages. */
function findNumberLines(tops: Edge[], feet: Edge[]): void {
  const candidates = tops.map(({ page, lines }, index) => ({
    page,
    // A bare number first, and then from the outside in.
    lines: [lines, feet[index].lines]
      .flatMap((side) =>
        side
          .filter((line, depth) => line.leads.length > 0 && (line.isBareNumber || depth < 2))
          .map((line) => ({ line, rank: side.indexOf(line) + (line.isBareNumber ? 0 : 0.5) })),
      )
      .sort((first, second) => first.rank - second.rank)
      .map(({ line }) => line),
  }));
  candidates.forEach(({ page, lines }, index) => {
    const others = around(candidates, index, NEARBY);
    const witnessesOf = (lead: number): number =>
      others.filter((other) => other.lines.some(({ leads }) => leads.includes(lead))).length;
    const scores = lines.map(({ leads }) => Math.max(0, ...leads.map(witnessesOf)));
    const best = lines[scores.indexOf(Math.max(...scores))];
    const isPlain = best?.isBareNumber && best.leads[0] === 0;
    const needed = Math.min(
      isPlain || others.length === 1 ? 1 : LEAST_WITNESSES,
      others.length || 1,
    );
    if (Math.max(...scores) >= needed) page.numberLine = best;
  });
}

/** The depths of the lines that are not just the page's number. */
function placesOn({ page, lines }: Edge): number[] {
  return lines.flatMap((line, depth) =>
    line.isBareNumber && line.index === page.numberLine?.index ? [] : depth,
  );
}

function looksLikeRow(line: string | undefined): boolean {
  const row = line?.trim() ?? "";
  if (/\t|\S {2,}\S|\|/.test(row)) return true;
  return (
    /\s/.test(row) &&
    !/[.,;:]$/.test(row) &&
    (row.length < 50 || /\d.*\s.*\d/.test(row)) &&
    !DOT_LEADER.test(row)
  );
}

function standsAboveRows({ page }: Edge, line: EdgeLine): boolean {
  const below = page.filled
    .filter((index) => index > line.index && index !== page.numberLine?.index)
    .slice(0, 2);
  return (
    below.length > 0 &&
    /\s|,/.test(line.words) &&
    below.every((index) => looksLikeRow(page.lines[index]))
  );
}

/** The edges on one side of a run of pages. */
class Side {
  /** On how many pages each line stands. */
  private readonly counts = new Map<string, number>();

  constructor(
    private readonly edges: Edge[],
    private readonly isTop: boolean,
  ) {
    for (const { lines } of edges)
      for (const words of new Set(lines.map((line) => line.words)))
        this.counts.set(words, (this.counts.get(words) ?? 0) + 1);
  }

  /** Removes the running lines of each page, from the outside in. */
  peel(): void {
    this.edges.forEach(({ page, lines }, index) => {
      let isAtEdge = true;
      lines.forEach((line, depth) => {
        const isNumber = line.index === page.numberLine?.index;
        isAtEdge &&=
          isNumber || (this.recurs(index, depth) && !this.isFirstTableHeader(index, line));
        // A head that stands on one page alone may hide the number below it.
        if (isAtEdge || (isNumber && (depth === 1 || line.isBareNumber)))
          page.removed.add(line.index);
      });
    });
  }

  /** The nearby pages that have this line about as far from their edge, and other text. */
  private witnesses(index: number, depth: number, distance: number): Edge[] {
    const { page, lines } = this.edges[index];
    const words = lines[depth]?.words ?? "";
    if (words.length > LONGEST || !/\p{L}.*\p{L}/u.test(words)) return [];
    return around(this.edges, index, distance).filter(
      (other) =>
        other.lines.slice(Math.max(0, depth - 1), depth + 2).some((line) => line.words === words) &&
        other.page.text !== page.text,
    );
  }

  private recurs(index: number, depth: number): boolean {
    const { edges } = this;
    const { words } = edges[index].lines[depth];
    const witnesses = this.witnesses(index, depth, NEARBY).length;
    if (witnesses > 0 && (this.counts.get(words) ?? 0) > edges.length / 2) return true;
    if (witnesses > (READS_AS_TEXT.test(words) ? NEARBY - 2 : LEAST_WITNESSES + depth)) return true;
    if (!this.mayBeHead(index, depth)) return false;
    // The head of a short chapter recurs little, but most pages around have a head in its place.
    const first = Math.max(0, index - NEARBY);
    const nearby = edges.slice(first, index + NEARBY + 1);
    // Odd and even pages may have their number on different sides of the head.
    const place = placesOn(edges[index]).indexOf(depth);
    const heads = nearby.filter((edge, offset) =>
      this.mayBeHead(first + offset, placesOn(edge)[place]),
    );
    return heads.length >= nearby.length / 2;
  }

  /** Whether this line stands on a page next door too, or repeats a heading beside the number. */
  private mayBeHead(index: number, depth: number): boolean {
    const line = this.edges[index].lines[depth];
    if (line === undefined || READS_AS_TEXT.test(line.words)) return false;
    if (this.witnesses(index, depth, NEXT_DOOR).length > 0) return true;
    const { page, lines } = this.edges[index];
    const isBesideNumber = [depth - 1, depth + 1].some(
      (other) => lines[other] && lines[other].index === page.numberLine?.index,
    );
    const title = isBesideNumber ? titleOf(line.words) : "";
    const pages = this.edges
      .slice(Math.max(0, index - NEXT_DOOR), index + 1)
      .map(({ page }) => page);
    return (
      title !== "" && pages.reduce((count, { titles }) => count + (titles.get(title) ?? 0), 0) > 1
    );
  }

  private isFirstTableHeader(index: number, line: EdgeLine): boolean {
    const { edges } = this;
    const copyOn = (edge: Edge): EdgeLine | undefined =>
      edge.lines.find(({ words }) => words === line.words);
    const copies = around(edges, index, NEARBY).filter(copyOn);
    if (!this.isTop || copies.some(({ page }) => page.number < edges[index].page.number))
      return false;
    // What stands above a header is no header: its next line recurs too.
    const next = edges[index].lines.find((other) => other.index > line.index);
    if (next && copies.every(({ lines }) => lines.some(({ words }) => words === next.words)))
      return false;
    const aboveRows = [edges[index], ...copies].filter((edge) =>
      standsAboveRows(edge, copyOn(edge) as EdgeLine),
    );
    return aboveRows.length > (copies.length + 1) * 0.6;
  }
}

export function withoutRunningLines(pages: Page[]): Page[] {
  const sheets = pages.map((page): Sheet => {
    const lines = page.text.split(/(?<=\n|\r(?!\n))/);
    const filled = lines.flatMap((line, index) => (line.trim() === "" ? [] : index));
    const titles = new Map<string, number>();
    for (const title of lines.map(titleOf)) titles.set(title, (titles.get(title) ?? 0) + 1);
    return { ...page, lines, filled, titles, removed: new Set(), numberLine: undefined };
  });
  const edgesOf = (pick: (filled: number[]) => number[]): Edge[] =>
    sheets.map((page) => ({
      page,
      lines: pick(page.filled).map((index) => edgeLineOf(page, index)),
    }));
  const tops = edgesOf((filled) => filled.slice(0, DEEPEST));
  const feet = edgesOf((filled) => filled.slice(-DEEPEST).reverse());
  findNumberLines(tops, feet);
  new Side(tops, true).peel();
  new Side(feet, false).peel();
  return sheets.map(({ number, text, lines, removed }) => {
    if (removed.size === 0) return { number, text };
    const kept = lines.filter((_, index) => !removed.has(index)).join("");
    return { number, text: kept.replace(/^\s*[\r\n]/, "").trimEnd() };
  });
}
