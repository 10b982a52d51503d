import { Document } from "@langchain/core/documents";
import type { DocumentInterface } from "@langchain/core/documents";
import { chainByText, readParts } from "./chain-by-text.js";
import { storable } from "./documents.js";
import { invalid } from "../core/checks.js";
import { groupBy } from "../core/lists.js";
import { checkDocuments } from "./inputs.js";
import { keyOf, locate } from "./locate.js";
import type { Located } from "./locate.js";
import {
  FLAT_KEYS,
  PAGE_KEYS,
  PART_KEYS,
  withoutPages,
  isRange,
  locKeyOf,
  locOf,
  modeOf,
  omit,
  withoutOurKeys,
  writtenKeys,
} from "./metadata-keys.js";
import type { Metadata } from "./metadata-keys.js";

/** The options of `mergeChunks`. */
export interface MergeChunksOptions {
  /**
   * Metadata keys that may differ between chunks of one source, such as those of `headingKeys`. A
   * merged Document has the values of its first chunk. Default: none.
   */
  ignoreKeys?: string[];
}

function checkKeys(keys: unknown): string[] {
  if (Array.isArray(keys) && keys.every((key) => typeof key === "string")) return keys;
  throw invalid("ignoreKeys", "an array of metadata keys", keys);
}

/** Equal for chunks of one text. */
function sourceKeyOf({ document }: Located, ignoreKeys: string[]): string {
  const metadata = omit(document.metadata, ignoreKeys);
  const total: unknown =
    locOf(metadata).totalChunks ?? metadata[writtenKeys(metadata, FLAT_KEYS)[1]];
  const mode = modeOf(metadata);
  return keyOf(withoutPages(withoutOurKeys(metadata, ["headings"]), mode === "flat"), mode, total);
}

/** Chunks that touch or overlap, in order. `last` is the one that reaches furthest. */
interface Run {
  members: Located[];
  last: Located;
  text: string;
}

function extend(run: Run, next: Located): boolean {
  const { last } = run;
  if (next.chars.from > last.chars.to) return false;
  // Two texts can have the same metadata, but hardly the same overlap too.
  const shared = last.text.slice(
    next.chars.from - last.chars.from,
    next.chars.to - last.chars.from,
  );
  if (!next.text.startsWith(shared)) return false;
  run.members.push(next);
  if (next.chars.to > last.chars.to) {
    run.text += next.text.slice(shared.length);
    run.last = next;
  }
  return true;
}

function join({ members, last, text }: Run): Document {
  const [first] = members;
  const metadata: Metadata = { ...first.document.metadata };
  const loc = { ...locOf(metadata) };
  const start = first.chars.from;
  const body = members.reduce(
    (range, member) => ({
      from: Math.min(range.from, member.body.from),
      to: Math.max(range.to, member.body.to),
    }),
    first.body,
  );
  const mode = modeOf(metadata);
  if (mode !== "flat") {
    const edges = [0, body.from - start, body.to - start, text.length];
    writtenKeys(metadata, PART_KEYS).forEach((key, index) => {
      metadata[key] = storable(text.slice(edges[index], edges[index + 1]));
    });
    if (mode === "full") Object.assign(loc, { chars: { from: start, to: last.chars.to }, body });
  } else {
    const [, , , endKey, bodyStartKey, bodyEndKey] = writtenKeys(metadata, FLAT_KEYS);
    Object.assign(metadata, {
      [endKey]: last.chars.to,
      [bodyStartKey]: body.from,
      [bodyEndKey]: body.to,
    });
  }
  const lastLoc = locOf(last.document.metadata);
  for (const key of ["lines", "pages"]) {
    const [range, lastRange] = [loc[key], lastLoc[key]];
    if (isRange(range) && isRange(lastRange)) loc[key] = { from: range.from, to: lastRange.to };
  }
  const [, pageToKey] = writtenKeys(metadata, PAGE_KEYS);
  if (mode === "flat" && pageToKey in metadata)
    metadata[pageToKey] = last.document.metadata[pageToKey];
  metadata[locKeyOf(metadata)] = loc;
  const { pageContent } = first.document;
  const prefix = pageContent.slice(0, pageContent.length - first.text.length);
  return new Document({ pageContent: prefix + text, metadata });
}

/**
 * Joins chunks of one source that touch or overlap, even if they differ in `ignoreKeys`.
 *
 * @example
 * ```ts
 * import type { Document } from "@langchain/core/documents";
 * import { mergeChunks } from "segmenting-text-splitters";
 *
 * declare const retrieved: Document[];
 * const passages = mergeChunks(retrieved, { ignoreKeys: ["h1", "h2"] });
 * ```
 */
export function mergeChunks(
  documents: DocumentInterface[],
  options: MergeChunksOptions | undefined,
): Document[];
/**
 * Joins chunks of one source that touch or overlap, with the overlap once. Each result stands where
 * its best-ranked chunk stood. Documents that do not tell their place pass through.
 *
 * @example
 * ```ts
 * import type { BaseRetriever } from "@langchain/core/retrievers";
 * import { mergeChunks } from "segmenting-text-splitters";
 *
 * declare const retriever: BaseRetriever;
 * const passages = await retriever.pipe(mergeChunks).invoke("What do guests pay?");
 * ```
 */
export function mergeChunks(documents: DocumentInterface[]): Document[];
export function mergeChunks(
  documents: DocumentInterface[],
  options?: MergeChunksOptions,
): Document[] {
  // `Array.map` and `pipe` pass an index or a config here, which has no such key.
  const ignoreKeys = checkKeys(options?.ignoreKeys ?? []);
  const byRank: (Document | undefined)[] = checkDocuments(documents);
  const located = documents.map(locate);
  const unplaced = documents.flatMap((document, rank) =>
    located[rank] ? [] : (readParts(document, rank, ignoreKeys) ?? []),
  );
  const sources = groupBy(
    located.filter((chunk) => chunk !== undefined),
    (chunk) => sourceKeyOf(chunk, ignoreKeys),
  );
  for (const chunks of [...sources.values(), ...chainByText(unplaced)]) {
    const runs: Run[] = [];
    let open: Run[] = [];
    for (const chunk of chunks.sort((a, b) => a.chars.from - b.chars.from)) {
      open = open.filter((run) => run.last.chars.to >= chunk.chars.from);
      if (open.some((run) => extend(run, chunk))) continue;
      const run = { members: [chunk], last: chunk, text: chunk.text };
      runs.push(run);
      open.push(run);
    }
    for (const run of runs) {
      const rank = run.members.reduce((best, member) => Math.min(best, member.rank), Infinity);
      for (const member of run.members) byRank[member.rank] = undefined;
      byRank[rank] = run.members.length === 1 ? run.last.document : join(run);
    }
  }
  return byRank.filter((document) => document !== undefined);
}
