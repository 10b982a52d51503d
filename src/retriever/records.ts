// What the retriever keeps in its byte store. docs/retrieval.md describes the format.
import type { BaseStore } from "@langchain/core/stores";
import { isRecord, show } from "../core/checks.js";
import { groupBy } from "../documents/locate.js";
import type { Metadata } from "../documents/metadata-keys.js";
import { centreOf } from "./bodies.js";
import type { Body } from "./bodies.js";

const FORMAT = 1;
/** A block holds the bodies whose centres lie in one such stretch of a Document. */
const BLOCK_LENGTH = 2048;

export type ByteStore = Pick<BaseStore<string, Uint8Array>, "mget" | "mset" | "mdelete">;

/** Says which version of a Document is the current one. Writing it is what replaces a Document. */
export interface Manifest {
  version: string;
  metadata: Metadata;
}

/** What a version consists of, for deleting it. Only that reads this, since it is large. */
export interface Inventory {
  blockKeys: string[];
  vectorIds: string[];
}

/** The keys of a caller's metadata that the vector store has, each with its value for "none". */
export type Columns = Record<string, string | number | boolean>;

export async function hashOf(text: string): Promise<string> {
  const digest = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(text));
  return Array.from(new Uint8Array(digest, 0, 16), (byte) =>
    byte.toString(16).padStart(2, "0"),
  ).join("");
}

// Some stores use keys as file names, so they hold none of a caller's text.
export const COLUMNS_KEY = "passages.columns";
export const manifestKey = async (id: string): Promise<string> =>
  `passages.document.${await hashOf(JSON.stringify(id))}`;
export const inventoryKey = (version: string): string => `passages.inventory.${version}`;
const blockKey = (version: string, position: number): string =>
  `passages.block.${version}.${Math.floor(position / BLOCK_LENGTH)}`;

export function blocksOf(version: string, bodies: Body[]): Map<string, Body[]> {
  return groupBy(bodies, (body) => blockKey(version, centreOf(body)));
}

/** The blocks that hold the bodies whose centres lie between two positions. */
export function blockKeysBetween(version: string, from: number, to: number): string[] {
  const keys: string[] = [];
  for (
    let position = Math.max(0, from - (from % BLOCK_LENGTH));
    position <= to;
    position += BLOCK_LENGTH
  )
    keys.push(blockKey(version, position));
  return keys;
}

function decode(key: string, bytes: Uint8Array): unknown {
  let record: unknown;
  try {
    record = JSON.parse(new TextDecoder().decode(bytes));
  } catch (cause) {
    throw new Error(
      `byteStore holds something under ${show(key)} that is no record of a PassageRetriever.`,
      { cause },
    );
  }
  if (isRecord(record) && record.format === FORMAT) return record.value;
  const format = show(isRecord(record) ? record.format : undefined);
  throw new Error(
    `byteStore holds a record of format ${format} under ${show(key)}, but this release reads format ${FORMAT}.`,
  );
}

export class Records {
  constructor(private readonly store: ByteStore) {}

  async read<T>(keys: string[]): Promise<(T | undefined)[]> {
    const found = keys.length === 0 ? [] : await this.store.mget(keys);
    return found.map((bytes, index) => (bytes ? (decode(keys[index], bytes) as T) : undefined));
  }

  async write(entries: Iterable<[string, unknown]>): Promise<void> {
    const encoder = new TextEncoder();
    const pairs = Array.from(entries, ([key, value]): [string, Uint8Array] => [
      key,
      encoder.encode(JSON.stringify({ format: FORMAT, value })),
    ]);
    if (pairs.length > 0) await this.store.mset(pairs);
  }

  async delete(keys: string[]): Promise<void> {
    if (keys.length > 0) await this.store.mdelete(keys);
  }
}
