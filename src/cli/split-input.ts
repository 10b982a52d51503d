import type { Document } from "@langchain/core/documents";
import type { Chunk } from "../chunking/chunk.js";
import { Pacer } from "../chunking/pacer.js";
import { PARSER_STREAM_LIMIT, cutStream } from "../chunking/stream.js";
import type { ChunkIds } from "../documents/chunk-ids.js";
import { DocumentWriter } from "../documents/documents.js";
import { joinPages } from "../documents/pages/join-pages.js";
import { DocumentSplitter } from "../documents/split-document.js";
import type { Flags } from "./flags.js";
import type { Input } from "./input.js";

// An input that ends within this length and this time is split whole, so that its Documents can
// have `totalChunks`. Any other is streamed.
const LONGEST_COUNTED_TEXT = 1_000_000;
const LONGEST_WAIT_IN_MILLISECONDS = 250;

export interface SplitText {
  source: string;
  format: string | undefined;
  text: string;
  chunks: Chunk[];
}

async function gatherAll(input: Input, needer: string, advice: string): Promise<void> {
  await input.gather(PARSER_STREAM_LIMIT + 1);
  if (!input.isComplete) {
    throw new Error(
      `has over ${PARSER_STREAM_LIMIT} characters, which is too many for ${needer}; ${advice}`,
    );
  }
}

function documentOf(input: Input, { pages }: Flags): Document {
  const document = { pageContent: input.text, metadata: { source: input.source } };
  if (pages === undefined) return document;
  return joinPages([document], { ...pages, onRemoved: () => input.removedLines++ })[0];
}

export async function splitWhole(input: Input, flags: Flags): Promise<SplitText> {
  await gatherAll(input, "--html", "try a part of it");
  const document = documentOf(input, flags);
  const { chunks, format } = await new DocumentSplitter(flags.plan, new Pacer()).cut(document);
  return { source: input.source, format: format?.name, text: document.pageContent, chunks };
}

/** Streams the input where it is long or slow, unless its format needs all of it. */
export async function* splitIntoDocuments(
  input: Input,
  flags: Flags,
  ids: ChunkIds,
): AsyncGenerator<Document> {
  const { source } = input;
  const { plan } = flags;
  if (flags.pages) await gatherAll(input, "--pages", "try a range of its pages");
  await input.gather(plan.formats?.sampleLength ?? 0);
  const format = flags.pages ? undefined : plan.formats?.of(input.text, { source });
  if (format?.incisions) await gatherAll(input, format.name ?? "", "--format plain streams it");
  else
    await input.gather(
      LONGEST_COUNTED_TEXT,
      input.isFile ? undefined : LONGEST_WAIT_IN_MILLISECONDS,
    );
  const pacer = new Pacer();
  if (input.isComplete)
    return yield* await new DocumentSplitter(plan, pacer, { format, ids }).split([
      documentOf(input, flags),
    ]);
  const writer = new DocumentWriter(
    { pageContent: "", metadata: { source } },
    plan,
    format,
    plan.settings.chunkIds ? ids : undefined,
  );
  for await (const chunk of cutStream(input.stream(), plan, pacer, { source, format }))
    yield writer.write(chunk, undefined);
}
