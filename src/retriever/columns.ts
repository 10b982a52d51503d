// The metadata in the vector store: flat, and with the same keys and types on every body.
import { storable } from "../documents/documents.js";
import type { Metadata } from "../documents/metadata-keys.js";
import { centreOf } from "./bodies.js";
import type { Body } from "./bodies.js";
import type { Columns } from "./records.js";

/** A longer string is a copy of some text, and nothing to filter by. */
const LONGEST_VALUE = 1024;
const NONE: Columns = { string: "", number: 0, boolean: false };

/** What leads from a hit to its body. */
export interface Address {
  /** The key of its Document's manifest. */
  passageDocument: string;
  passageVersion: string;
  passageCentre: number;
}

function isFlat(value: unknown): boolean {
  if (typeof value === "string") return value.length <= LONGEST_VALUE;
  return typeof value === "boolean" || Number.isFinite(value);
}

export function columnsOf(metadatas: Metadata[]): Columns {
  const entries = metadatas
    .flatMap((metadata) => Object.entries(metadata))
    .filter(([, value]) => isFlat(value));
  // Of two types for one key, the first wins.
  return Object.fromEntries(entries.reverse().map(([key, value]) => [key, NONE[typeof value]]));
}

export function flatMetadata(metadata: Metadata, columns: Columns): Metadata {
  const entries = Object.entries(columns).map(([key, none]): [string, unknown] => {
    const value = metadata[key];
    if (!isFlat(value)) return [key, none];
    if (typeof none === "string") return [key, storable(String(value))];
    return [key, typeof value === typeof none ? value : none];
  });
  return Object.fromEntries(entries);
}

export function addressOf(passageDocument: string, passageVersion: string, body: Body): Address {
  return { passageDocument, passageVersion, passageCentre: Math.floor(centreOf(body)) };
}

/** A store may hold other Documents too, and may give numbers back as strings. */
export function readAddress({
  passageDocument,
  passageVersion,
  passageCentre,
}: Metadata): Address | undefined {
  if (typeof passageDocument !== "string" || typeof passageVersion !== "string") return undefined;
  return { passageDocument, passageVersion, passageCentre: Number(passageCentre) };
}
