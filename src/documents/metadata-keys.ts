import type { Range } from "../chunking/chunk.js";
import { isRecord } from "../core/checks.js";
import { FORMAT_NAMES } from "../formats/formats.js";

export type Metadata = Record<string, unknown>;

export type { Range };

export const PART_KEYS = ["head", "body", "tail"];
export const FLAT_KEYS = ["chunk", "totalChunks", "startIndex", "endIndex", "bodyStart", "bodyEnd"];
export const PAGE_KEYS = ["pageFrom", "pageTo"];
const LOC_KEYS = ["chars", "body", "chunk", "totalChunks"];

export function isRange(value: unknown): value is Range {
  return isRecord(value) && typeof value.from === "number" && typeof value.to === "number";
}

export function omit(record: Metadata, keys: string[]): Metadata {
  return Object.fromEntries(Object.entries(record).filter(([key]) => !keys.includes(key)));
}

/** `body` becomes `chunkBody`. */
function prefixed(key: string): string {
  return `chunk${key[0].toUpperCase()}${key.slice(1)}`;
}

/** The names under which a group of our keys is written: all are prefixed if one is taken. */
export function freeKeys(theirs: Metadata, keys: string[]): string[] {
  return keys.some((key) => key in theirs) ? freeKeys(theirs, keys.map(prefixed)) : keys;
}

/** The names under which a group of our keys was written. */
export function writtenKeys(metadata: Metadata, keys: string[]): string[] {
  const renamed = keys.map(prefixed);
  return renamed[renamed.length - 1] in metadata && renamed[0] in metadata
    ? writtenKeys(metadata, renamed)
    : keys;
}

/** A `loc` that is no object is the caller's own, such as a place name. */
export function locKeyOf(metadata: Metadata): string {
  return isRecord(metadata.loc ?? {}) ? "loc" : prefixed("loc");
}

export function locOf(metadata: Metadata): Metadata {
  const loc = metadata[locKeyOf(metadata)];
  return isRecord(loc) ? loc : {};
}

/** The mode in which this metadata was written, if it is that of one of our chunks. */
export function modeOf(metadata: Metadata): "full" | "flat" | undefined {
  const loc = locOf(metadata);
  if (isRange(loc.chars) && isRange(loc.body)) return "full";
  if (!("bodyEnd" in metadata || "chunkBodyEnd" in metadata)) return undefined;
  const offsetKeys = writtenKeys(metadata, FLAT_KEYS).slice(2);
  return offsetKeys.every((key) => typeof metadata[key] === "number") ? "flat" : undefined;
}

/** Not every splitter writes these keys, so one on a chunk of ours may still be the caller's. */
const LOOKS_OURS = {
  oversized: (value: unknown) => typeof value === "boolean",
  headings: (value: unknown) => typeof value === "string",
  // We always write `headings` beside `format`, so a `format` without it is the caller's.
  format: (value: unknown, metadata: Metadata) =>
    FORMAT_NAMES.includes(value as string) && "headings" in metadata,
};

export type OptionalKey = keyof typeof LOOKS_OURS;

/** The caller's part of some metadata: what is left without our positions and `otherKeys`. */
export function withoutOurKeys(metadata: Metadata, otherKeys: OptionalKey[]): Metadata {
  const mode = modeOf(metadata);
  if (mode === undefined) return metadata;
  const ours = [...writtenKeys(metadata, mode === "full" ? PART_KEYS : FLAT_KEYS)];
  for (const key of ["oversized", ...otherKeys] as const) {
    const [written] = writtenKeys(metadata, [key]);
    if (LOOKS_OURS[key](metadata[written], metadata)) ours.push(written);
  }
  if (mode === "flat" && isRange(locOf(metadata).pages))
    ours.push(...writtenKeys(metadata, PAGE_KEYS));
  const theirs = omit(metadata, ours);
  theirs[locKeyOf(metadata)] = omit(
    locOf(metadata),
    mode === "full" ? ["lines", ...LOC_KEYS] : ["lines"],
  );
  return theirs;
}

/** Without what differs between the chunks of joined pages. A store may have kept only the flat keys. */
export function withoutPages(metadata: Metadata, isFlat: boolean): Metadata {
  const loc = locOf(metadata);
  const rest = isFlat ? omit(metadata, writtenKeys(metadata, PAGE_KEYS)) : metadata;
  return isRange(loc.pages)
    ? { ...rest, [locKeyOf(metadata)]: omit(loc, ["pages", "pageNumber"]) }
    : rest;
}
