import type { InputDocument, Origin } from "../chunking/options.js";
import { headingsOf } from "../incisions/headings.js";
import type { Heading, OuterHeadings } from "../incisions/headings.js";
import { locate } from "./locate.js";
import { isRange, locOf, writtenKeys } from "./metadata-keys.js";
import type { Metadata } from "./metadata-keys.js";

/**
 * The path "Guide > Fees" does not say that "Fees" was a `###`, which matters when its chunk is split
 * again. So the depths are kept here for as long as the chunk's metadata object lives.
 */
const DEPTHS = new WeakMap<Metadata, number[]>();

export function rememberDepths(metadata: Metadata, open: Heading[]): void {
  // Depths of 1, 2, 3 and so on are what a path is taken to have anyway.
  if (open.every(({ depth, title }, index) => depth === index + 1 && title !== "")) return;
  DEPTHS.set(
    metadata,
    open.flatMap(({ depth, title }) => (title === "" ? [] : depth)),
  );
}

/** The headings above one of our chunks. */
function outerOf(document: InputDocument, headingKeys: string[]): OuterHeadings | undefined {
  const { metadata, pageContent } = document;
  if (!("headings" in metadata)) return undefined;
  const path = metadata[writtenKeys(metadata, ["headings"])[0]];
  const place = locate(document, 0);
  if (place === undefined || typeof path !== "string" || path === "") return undefined;
  const depths =
    DEPTHS.get(metadata) ?? headingKeys.flatMap((key, index) => (metadata[key] ? index + 1 : []));
  const open = headingsOf(path);
  if (depths.length === open.length)
    open.forEach((heading, index) => (heading.depth = depths[index]));
  return { open, bodyStart: pageContent.length - (place.chars.to - place.body.from) };
}

/** LangChain's loaders number the pages of a PDF, and the rows of a table. */
export function originOf(document: InputDocument, headingKeys: string[]): Origin {
  const { metadata } = document;
  const source = typeof metadata.source === "string" ? metadata.source : undefined;
  const { pageNumber, pages } = locOf(metadata);
  const isRow =
    typeof metadata.line === "number" &&
    (metadata.blobType === "text/csv" || /\.[ct]sv$/i.test(source ?? ""));
  const isPaged = typeof pageNumber === "number" || isRange(pages);
  const extracted = isRow ? "row" : isPaged ? "pages" : undefined;
  return { source, extracted, outer: outerOf(document, headingKeys), format: undefined };
}
