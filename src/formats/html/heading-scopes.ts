import type { Incision } from "../../incisions/structure.js";

/** A start tag whose name, class or alignment shows that its element only dresses up a heading. */
const BANNER = /(?<![a-z])(?:center|head|header|heading|hero|hgroup|title)(?![a-z=])/i;
const LONGEST_TAG = 500;

/** Whether the element with this start tag is a banner: a heading with its tagline, date or badges. */
export function opensBanner(tag: string): boolean {
  return BANNER.test(
    tag.slice(0, LONGEST_TAG).replace(/\b(?!class|align|style)[\w-]+="[^"]*"/g, ""),
  );
}

interface Scope {
  /** Where its start tag lies. */
  start: number;
  tagEnd: number;
  /** How many of the open headings stand before it. */
  firstHeading: number;
  hasParagraph: boolean;
  /** The headings of its closed children, each with the child's end, until it has a paragraph. */
  waiting: [heading: Incision, end: number][] | undefined;
}

/**
 * Ends a heading with the element that holds it and its text, as a callout does. That needs the
 * element to interrupt the paragraphs of its parent: in a row of equal boxes, such as the cells of a
 * notebook, a heading goes on into the next box.
 */
export class HeadingScopes {
  private readonly scopes: Scope[] = [];
  private readonly headings: Incision[] = [];
  /** Where the last `h1` and the last paragraph start. */
  private lastTitle = -1;
  private lastParagraph = -1;

  constructor(private readonly source: string) {
    this.enter(0, 0);
  }

  enter(start: number, tagEnd: number): void {
    const firstHeading = this.headings.length;
    this.scopes.push({ start, tagEnd, firstHeading, hasParagraph: false, waiting: undefined });
  }

  addHeading(incision: Incision, depth: number, position: number): void {
    if (depth === 1) this.lastTitle = position;
    else this.headings.push(incision);
  }

  /** Notes a paragraph, or a sentence, that is a child of the innermost open element. */
  addParagraph(position: number): void {
    const scope = this.scopes[this.scopes.length - 1];
    this.lastParagraph = position;
    scope.hasParagraph = true;
    for (const [heading, end] of scope.waiting ?? []) heading.headingUntil = end;
    scope.waiting = undefined;
  }

  leave(end: number): void {
    const { start, tagEnd, firstHeading } = this.scopes.pop() as Scope;
    // The headings of an element that only wraps them, or holds the page's title, pass to its parent.
    if (this.headings.length === firstHeading || this.lastTitle >= start) return;
    if (this.lastParagraph < this.headings[this.headings.length - 1].position) return;
    if (opensBanner(this.source.slice(start, tagEnd))) return;
    const parent = this.scopes[this.scopes.length - 1];
    for (const heading of this.headings.splice(firstHeading)) {
      if (parent.hasParagraph) heading.headingUntil = end;
      else (parent.waiting ??= []).push([heading, end]);
    }
  }
}
