// Rewrites a long document chunk by chunk. The model sees head and tail, and rewrites the body.
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { RecursiveCharacterTextSplitter, type Chunk } from "segmenting-text-splitters";

/** A local stand-in for a model. It needs the head to know whether the body starts mid-line. */
async function capitalizeLines({
  head,
  body,
  tail,
}: Pick<Chunk, "head" | "body" | "tail">): Promise<string> {
  const rewritten = (head + body + tail).replace(/^[a-z]/gm, (letter) => letter.toUpperCase());
  return rewritten.slice(head.length, head.length + body.length);
}

const text = await readFile("docs/cuts.md", "utf8");

// With whitespace kept, the bodies concatenate to the input.
const splitter = new RecursiveCharacterTextSplitter({
  chunkSize: 400,
  chunkOverlap: 120,
  tailRate: 0.5,
  stripWhitespace: false,
});

let result = "";
for await (const chunk of splitter.streamChunks(text)) result += await capitalizeLines(chunk);

assert.equal(result, await capitalizeLines({ head: "", body: text, tail: "" }));
console.log(`Rewrote ${result.length} characters, with nothing doubled or lost.`);
