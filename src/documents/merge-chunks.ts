import { Document } from "@langchain/core/documents";
import type { DocumentInterface } from "@langchain/core/documents";
import { invalid, isRecord } from "../core/checks.js";
import { withoutNul } from "./documents.js";
import {
  FLAT_KEYS,
  PART_KEYS,
  isRange,
  locKeyOf,
  locOf,
  modeOf,
  withoutOurKeys,
  writtenKeys,
} from "./metadata-keys.js";
import type { Metadata, Range } from "./metadata-keys.js";

/** Keys that stores and rerankers add to each result, and that say nothing of its source. */
const RANKING_KEY = /^_?(score|distance|similarity|relevance_?score)$/i;

interface Located {
  document: DocumentInterface;
  /** Its place among the retrieved Documents. */
  rank: number;
  chars: Range;
  body: Range;
  /** The page content without headers or context. */
  text: string;
}

function locate(document: DocumentInterface, rank: number): Located | undefined {
  const metadata: Metadata = document.metadata ?? {};
  const mode = modeOf(metadata);
  if (mode === undefined) return undefined;
  const [, , from, to, bodyFrom, bodyTo] = writtenKeys(metadata, FLAT_KEYS).map(
    (key) => metadata[key],
  );
  const places =
    mode === "full"
      ? locOf(metadata)
      : { chars: { from, to }, body: { from: bodyFrom, to: bodyTo } };
  const { chars, body } = places as { chars: Range; body: Range };
  const prefixLength = document.pageContent.length - (chars.to - chars.from);
  if (prefixLength < 0) return undefined;
  return { document, rank, chars, body, text: document.pageContent.slice(prefixLength) };
}

/** Equal for chunks of one text: the caller's metadata, whatever order a store gave its keys. */
function sourceKeyOf(metadata: Metadata): string {
  const total = locOf(metadata).totalChunks ?? metadata[writtenKeys(metadata, FLAT_KEYS)[1]];
  const theirs = Object.entries(withoutOurKeys(metadata, ["headings"])).filter(
    ([key]) => !RANKING_KEY.test(key),
  );
  return JSON.stringify(
    [modeOf(metadata), total, Object.fromEntries(theirs)],
    (_key, value: unknown) => {
      if (typeof value === "bigint") return String(value);
      return isRecord(value)
        ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
        : value;
    },
  );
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
  if (modeOf(metadata) === "full") {
    const edges = [0, body.from - start, body.to - start, text.length];
    writtenKeys(metadata, PART_KEYS).forEach((key, index) => {
      metadata[key] = withoutNul(text.slice(edges[index], edges[index + 1]));
    });
    Object.assign(loc, { chars: { from: start, to: last.chars.to }, body });
  } else {
    const [, , , endKey, bodyStartKey, bodyEndKey] = writtenKeys(metadata, FLAT_KEYS);
    Object.assign(metadata, {
      [endKey]: last.chars.to,
      [bodyStartKey]: body.from,
      [bodyEndKey]: body.to,
    });
  }
  const lastLines = locOf(last.document.metadata).lines;
  if (isRange(loc.lines) && isRange(lastLines))
    loc.lines = { from: loc.lines.from, to: lastLines.to };
  metadata[locKeyOf(metadata)] = loc;
  const { pageContent } = first.document;
  const prefix = pageContent.slice(0, pageContent.length - first.text.length);
  return new Document({ pageContent: prefix + text, metadata });
}

/**
 * Joins chunks of one source that touch or overlap, with the overlap once. Each result stands where
 * its best-ranked chunk stood. Documents without `"full"` or `"flat"` offsets pass through.
 */
export function mergeChunks(documents: DocumentInterface[]): Document[] {
  if (!Array.isArray(documents)) throw invalid("documents", "an array of Documents", documents);
  const byRank: (Document | undefined)[] = Array.from(documents, () => undefined);
  const sources = new Map<string, Located[]>();
  documents.forEach((document, rank) => {
    if (typeof document?.pageContent !== "string")
      throw invalid(`documents[${rank}]`, "a Document", document);
    const located = locate(document, rank);
    if (located === undefined) {
      byRank[rank] = document;
      return;
    }
    const key = sourceKeyOf(document.metadata);
    sources
      .set(key, sources.get(key) ?? [])
      .get(key)
      ?.push(located);
  });
  for (const chunks of sources.values()) {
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
      byRank[rank] = run.members.length === 1 ? run.last.document : join(run);
    }
  }
  return byRank.filter((document) => document !== undefined);
}
