import { Timeline } from "./timeline.js";

export const PATH_SEPARATOR = " > ";

export interface Heading {
  depth: number;
  title: string;
}

/** What stands above a text that is a chunk of a longer one. */
export interface OuterHeadings {
  /** Those at `bodyStart`. Their depths may be a guess. */
  open: Heading[];
  bodyStart: number;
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
  /** Code has only paths. */
  private readonly timeline: Timeline<{ path: string; open?: Heading[] }>;
  private open: Heading[];
  /** What the outer path holds in front of the text's own, in code. */
  private outerPath = "";

  constructor(private readonly outer?: OuterHeadings) {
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

  /** `position` is that of the first of stacked headings: a chunk there is about the last. */
  add(position: number, heading: Heading): void {
    if (position <= (this.outer?.bodyStart ?? -1)) this.learnDepth(heading);
    else this.open = [...this.open.filter(({ depth }) => depth < heading.depth), heading];
    this.timeline.set(position, { path: pathOf(this.open), open: this.open });
  }

  /** Only indented code can still be inside what the outer path names. */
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

  /** A heading up to the start of the body is among the outer ones already, if it is still open. */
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
