import { Timeline } from "./timeline.js";

export const PATH_SEPARATOR = " > ";

export interface Heading {
  depth: number;
  title: string;
}

/** What stands above a text that is a chunk of a longer one. */
export interface OuterHeadings {
  /** The headings that are open at `bodyStart`. Their depths may be a guess. */
  open: Heading[];
  bodyStart: number;
  /** Where the chunk's own slice starts, after its header and context. */
  textStart: number;
  /** Where the heading path in its context ends, or 0 if it shows none. */
  pathEnd: number;
  /** What stands in front of that path. */
  header: string;
}

export function headingsOf(path: string): Heading[] {
  if (path === "") return [];
  return path.split(PATH_SEPARATOR).map((title, index) => ({ depth: index + 1, title }));
}

function pathOf(open: Heading[]): string {
  return open.flatMap(({ title }) => title || []).join(PATH_SEPARATOR);
}

/** The headings that are open at each place of a text, or its path in code. */
export class Headings {
  /** In code, an entry has only a `path`, since definitions have no depths. */
  private readonly timeline: Timeline<{ path: string; open?: Heading[] }>;
  private open: Heading[];
  /** When a chunk of code is split again, the part of its path that its own text does not show. */
  private outerPath = "";

  /** For each heading that ends with its element: where that is, and what was open before it. */
  private readonly enclosed: { end: number; before: Heading[] }[] = [];

  constructor(readonly outer?: OuterHeadings) {
    this.open = outer?.open ?? [];
    this.timeline = new Timeline({ path: pathOf(this.open), open: this.open });
  }

  pathAt(position: number): string {
    return this.timeline.at(position).path;
  }

  openAt(position: number): Heading[] {
    const { path, open } = this.timeline.at(position);
    return open ?? headingsOf(path);
  }

  /**
   * Adds a heading to the path. Headings with no text between them all get the first one's
   * `position`, so that a chunk that starts there has the whole path. `end` is where the heading
   * leaves the path again.
   */
  add(position: number, heading: Heading, end?: number): void {
    this.closeUpTo(position);
    if (end !== undefined) this.enclosed.push({ end, before: this.open });
    if (position <= (this.outer?.bodyStart ?? -1)) this.learnDepth(heading);
    else this.open = [...this.open.filter(({ depth }) => depth < heading.depth), heading];
    this.timeline.set(position, { path: pathOf(this.open), open: this.open });
  }

  /** Takes the headings out of the path whose elements have ended by `position`. */
  closeUpTo(position: number): void {
    const { enclosed } = this;
    while (enclosed.length > 0 && enclosed[enclosed.length - 1].end <= position) {
      const [{ end, before }] = enclosed.splice(-1);
      this.timeline.set(end, { path: pathOf(before), open: (this.open = before) });
    }
  }

  /**
   * Sets the path in code. When a chunk is split again, its stored path stays in front of `own`,
   * until a line without indentation leaves the class or function in which the chunk began.
   */
  setPath(position: number, own: string, isIndented: boolean): void {
    if (this.outer !== undefined && position <= this.outer.bodyStart) {
      const whole = pathOf(this.open);
      this.outerPath = whole.endsWith(PATH_SEPARATOR + own) ? whole.slice(0, -own.length) : "";
      return;
    }
    if (!isIndented) this.outerPath = "";
    const path =
      own === "" ? this.outerPath.slice(0, -PATH_SEPARATOR.length) : this.outerPath + own;
    this.timeline.set(position, { path });
  }

  /**
   * When a chunk is split again, its stored path already names the heading at its start, with a
   * guessed depth. This corrects the guess from the heading's own marks.
   */
  private learnDepth({ depth, title }: Heading): void {
    const known = this.open.findLastIndex((heading) => heading.title === title);
    if (known < 0) return;
    this.open = this.open.map((heading, index) => {
      const nearest = depth + index - known;
      const bound = index < known ? Math.min : Math.max;
      return { ...heading, depth: index === known ? depth : bound(heading.depth, nearest) };
    });
  }
}
