// The metadata in the vector store: flat, and with the same keys and types on every body.
import { storable } from "../documents/documents.js";
import type { Metadata } from "../documents/metadata-keys.js";
import { centreOf } from "./bodies.js";
import type { Body } from "./bodies.js";
import { COLUMNS_KEY, droppedWrite } from "./records.js";
import type { Columns, Records } from "./records.js";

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

function columnsOf(metadatas: Metadata[]): Columns {
  const entries = metadatas
    .flatMap((metadata) => Object.entries(metadata))
    .filter(([, value]) => isFlat(value));
  // Of two types for one key, the first wins.
  return Object.fromEntries(entries.reverse().map(([key, value]) => [key, NONE[typeof value]]));
}

/** The keys of the Documents' metadata. */
export interface Schema {
  /** Undefined until the first Documents are added. */
  columns: Columns | undefined;
  /** Keys with a value that no column holds, so that only we can filter by them. */
  looseKeys: string[];
}

/** In the record of the columns, this lists the loose keys if there are any. */
const LOOSE_KEYS = "passages.looseKeys";

function schemaOf(record: Metadata | undefined): Schema {
  const { [LOOSE_KEYS]: looseKeys = [], ...columns } = record ?? {};
  return { columns: record && columns, looseKeys } as Schema;
}

export async function readSchema(records: Records): Promise<Schema> {
  return schemaOf((await records.read<Metadata>([COLUMNS_KEY]))[0]);
}

/** The first Documents settle the columns for good, since some stores cannot add one later. */
export async function settleColumns(
  records: Records,
  metadatas: Metadata[],
  filterKeys: Metadata | undefined,
): Promise<Columns> {
  let schema = await readSchema(records);
  if (schema.columns === undefined) {
    const first = columnsOf(filterKeys ? [filterKeys] : metadatas);
    schema = schemaOf((await records.propose([[COLUMNS_KEY, first]]))[0]);
  }
  const { columns } = schema;
  if (columns === undefined) throw droppedWrite(COLUMNS_KEY);
  const loose = new Set(schema.looseKeys);
  for (const metadata of metadatas)
    for (const [key, value] of Object.entries(metadata)) {
      const isHeld =
        Object.hasOwn(columns, key) &&
        ((value ?? null) === null || (isFlat(value) && typeof value === typeof columns[key]));
      if (!isHeld && value !== undefined) loose.add(key);
    }
  if (loose.size > schema.looseKeys.length)
    await records.propose([[COLUMNS_KEY, { ...columns, [LOOSE_KEYS]: [...loose] }]]);
  return columns;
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

export function storedCentreOf(body: Body): number {
  return Math.floor(centreOf(body));
}

export function addressOf(passageDocument: string, passageVersion: string, body: Body): Address {
  return { passageDocument, passageVersion, passageCentre: storedCentreOf(body) };
}

/** A store may hold other Documents too, and may give numbers back as strings. */
export function readAddress({
  passageDocument,
  passageVersion,
  passageCentre,
}: Metadata): Address | undefined {
  if (typeof passageDocument !== "string" || typeof passageVersion !== "string") return undefined;
  const centre = Number(passageCentre);
  return Number.isNaN(centre)
    ? undefined
    : { passageDocument, passageVersion, passageCentre: centre };
}
