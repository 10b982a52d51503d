import type { Document } from "@langchain/core/documents";
import type { Chunk } from "../chunking/chunker.js";
import { Pacer } from "../chunking/pacer.js";
import type { Plan } from "../chunking/plan.js";
import { chunkerFor, cutAll } from "../chunking/run.js";
import { PARSER_STREAM_LIMIT, cutStream } from "../chunking/stream.js";
import { DocumentWriter } from "../documents/documents.js";
import { splitDocument } from "../documents/split-document.js";
import type { Input } from "./input.js";

// An input that ends within these is split whole, so that its Documents can have `totalChunks`.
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

export async function splitWhole(input: Input, plan: Plan): Promise<SplitText> {
  await gatherAll(input, "--html", "try a part of it");
  const { source, text } = input;
  const pacer = new Pacer();
  const chunker = await chunkerFor(text, plan, pacer, { source });
  const chunks = await cutAll(chunker, pacer, (piece) => chunker.chunkOf(piece, false));
  return { source, format: chunker.format?.name, text, chunks };
}

/** Streams the input where it is long or slow, unless its format needs all of it. */
export async function* documentsOf(input: Input, plan: Plan): AsyncGenerator<Document> {
  const { source } = input;
  await input.gather(plan.formats?.sampleLength ?? 0);
  const format = plan.formats?.of(input.text, { source });
  if (format?.incisions) await gatherAll(input, format.name ?? "", "--format plain streams it");
  else
    await input.gather(
      LONGEST_COUNTED_TEXT,
      input.isFile ? undefined : LONGEST_WAIT_IN_MILLISECONDS,
    );
  const pacer = new Pacer();
  if (input.isComplete) {
    return yield* await splitDocument(
      { pageContent: input.text, metadata: { source } },
      plan,
      pacer,
    );
  }
  const writer = new DocumentWriter({ source }, plan, format);
  for await (const chunk of cutStream(input.stream(), plan, pacer, { source }))
    yield writer.write(chunk, undefined);
}
