// Draws one part of a text with the command's own drawing. A megabyte at once would freeze the page.
import type { Chunk } from "segmenting-text-splitters";
import { sectionOf } from "../../src/cli/page.js";
import { splitsSurrogatePair, wellFormed } from "../../src/text/characters.js";
import type { Settings } from "./settings.js";
import type { Result } from "./splitters.js";

export interface Drawing {
  /** The command's HTML, in which the user's text is escaped. */
  html: string;
  /** For each body in `html`, what the panel shows beside the command's own details. */
  details: Record<"title" | "metadata" | "content", string>[];
}

const LONGEST_DETAIL = 4000;

function shortened(text: string): string {
  return text.length > LONGEST_DETAIL ? `${wellFormed(text.slice(0, LONGEST_DETAIL))}…` : text;
}

export function draw(
  text: string,
  { documents, places }: Result,
  sizes: number[],
  { unit, options }: Settings,
  part: [from: number, to: number],
): Drawing {
  const [from, to] = part.map((edge) => (splitsSurrogatePair(text, edge) ? edge + 1 : edge));
  const inPart = (offset: number): number => Math.max(0, Math.min(offset, to) - from);
  const chunks: Chunk[] = [];
  const details: Drawing["details"] = [];
  places.forEach((place, number) => {
    if (place === undefined || place.bodyEnd <= from || place.bodyStart >= to) return;
    const { pageContent, metadata } = documents[number];
    chunks.push({
      text: "",
      body: "",
      head: shortened(text.slice(place.start, place.bodyStart)),
      tail: shortened(text.slice(place.bodyEnd, place.end)),
      start: inPart(place.start),
      end: inPart(place.end),
      bodyStart: inPart(place.bodyStart),
      bodyEnd: inPart(place.bodyEnd),
      lines: metadata.loc.lines,
      index: chunks.length,
      size: sizes[number],
      oversized: sizes[number] > Number(options.chunkSize),
    });
    details.push({
      title: `chunk ${number + 1} of ${documents.length}`,
      content: shortened(pageContent),
      metadata: Object.entries(metadata)
        .map(([key, value]) => `${key}: ${shortened(JSON.stringify(value))}`)
        .join("\n"),
    });
  });
  const shown = { source: "", format: undefined, text: text.slice(from, to), chunks };
  return { html: [...sectionOf(shown, unit)].join(""), details };
}
