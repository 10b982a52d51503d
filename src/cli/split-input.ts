import { SAMPLE_LENGTH, resolveFormat } from "../formats/detect.js";
import type { NamedFormat } from "../formats/formats.js";
import { AdaptiveTextSplitter } from "../splitters/adaptive-text-splitter.js";
import { DocumentWriter } from "../documents/documents.js";
import { RecursiveCharacterTextSplitter } from "../splitters/recursive-character-text-splitter.js";
import type { SegmentingTextSplitter } from "../splitters/segmenting-text-splitter.js";
import type { Chunk } from "../chunking/chunker.js";
import { PARSER_STREAM_LIMIT } from "../chunking/stream.js";
import type { Flags } from "./flags.js";
import type { Input } from "./input.js";

// An input that ends within these is split whole, so that its Documents can have `totalChunks`.
const LONGEST_COUNTED_TEXT = 1_000_000;
const LONGEST_WAIT_IN_MILLISECONDS = 250;

type Document = ReturnType<DocumentWriter["write"]>;

export interface SplitText {
  source: string;
  format: string | undefined;
  text: string;
  chunks: Chunk[];
}

interface Choice {
  splitter: SegmentingTextSplitter;
  format: NamedFormat | undefined;
}

async function choose(input: Input, flags: Flags): Promise<Choice> {
  if (flags.separators !== undefined) {
    const separators = [...flags.separators.filter((separator) => separator !== ""), ""];
    return {
      splitter: new RecursiveCharacterTextSplitter({ ...flags.splitter, separators }),
      format: undefined,
    };
  }
  if (flags.format === undefined || flags.format === "code") await input.gather(SAMPLE_LENGTH);
  const format = resolveFormat(input.text, flags.format, input.source);
  return {
    splitter: new AdaptiveTextSplitter({ ...flags.splitter, format: format.choice }),
    format,
  };
}

async function gatherAll(input: Input, needer: string, advice: string): Promise<void> {
  await input.gather(PARSER_STREAM_LIMIT + 1);
  if (!input.isComplete) {
    throw new Error(
      `has over ${PARSER_STREAM_LIMIT} characters, which is too many for ${needer}; ${advice}`,
    );
  }
}

export async function splitWhole(input: Input, flags: Flags): Promise<SplitText> {
  const { splitter, format } = await choose(input, flags);
  await gatherAll(input, "--html", "try a part of it");
  const { source, text } = input;
  return { source, format: format?.name, text, chunks: await splitter.splitChunks(text) };
}

/** Streams the input where it is long or slow, unless its format needs all of it. */
export async function* documentsOf(input: Input, flags: Flags): AsyncGenerator<Document> {
  const { splitter, format } = await choose(input, flags);
  if (format?.incisions !== undefined)
    await gatherAll(input, format.name, "--format plain streams it");
  else
    await input.gather(
      LONGEST_COUNTED_TEXT,
      input.isFile ? undefined : LONGEST_WAIT_IN_MILLISECONDS,
    );
  const metadata = { source: input.source };
  if (input.isComplete) return yield* await splitter.createDocuments([input.text], [metadata]);
  const writer = new DocumentWriter(metadata, {
    mode: flags.splitter.chunkMetadata,
    headers: ["", ""],
    alwaysFlagsSize: false,
    hasHeadings: format !== undefined,
    format: format?.name,
  });
  for await (const chunk of splitter.streamChunks(input.stream()))
    yield writer.write(chunk, undefined);
}
