// How many chunks an edit changes, which is what has to be embedded again.
import { CacheBackedEmbeddings } from "@langchain/classic/embeddings/cache_backed";
import { MemoryVectorStore } from "@langchain/classic/vectorstores/memory";
import { InMemoryStore } from "@langchain/core/stores";
import * as langchain from "@langchain/textsplitters";
import { AdaptiveTextSplitter, RecursiveCharacterTextSplitter } from "segmenting-text-splitters";
import { PassageRetriever } from "segmenting-text-splitters/retriever";
import { printTable } from "./report.js";
import type { NamedText } from "./texts.js";

const EDITS = 40;
const LONGEST_TEXT = 100_000;
const SIZES = { chunkSize: 1000, chunkOverlap: 200 };
const SPLITTERS = {
  LangChain: new langchain.RecursiveCharacterTextSplitter(SIZES),
  Recursive: new RecursiveCharacterTextSplitter(SIZES),
  stableCuts: new RecursiveCharacterTextSplitter({ ...SIZES, stableCuts: true }),
};

/** The text with one more sentence, or one more line if it is a log, at evenly spread places. */
function editsOf(text: string, isLog: boolean): string[] {
  const places = [...text.matchAll(isLog ? /\n/g : /[a-z] ?\. /g)].map(
    (match) => match.index + match[0].length,
  );
  return Array.from({ length: EDITS }, (_, edit) => {
    const index = Math.floor(((edit + 0.5) * (places.length - 1)) / EDITS);
    const added = isLog
      ? text.slice(places[index], places[index + 1]).replace(/\r?\n/, " again$&")
      : "One more sentence was added here by an editor, long after the rest had been written. ";
    return text.slice(0, places[index]) + added + text.slice(places[index]);
  });
}

/** The bodies that `PassageRetriever` embeds for an edit, behind a cache. */
async function embeddedFor(text: string, edits: string[], stableCuts: boolean): Promise<string> {
  let count = 0;
  const model = {
    embedQuery: async () => [1],
    embedDocuments: async (texts: string[]) => texts.map(() => [++count]),
  };
  const embeddings = CacheBackedEmbeddings.fromBytesStore(model, new InMemoryStore<Uint8Array>());
  const retriever = new PassageRetriever({
    vectorstore: new MemoryVectorStore(embeddings),
    splitter: new AdaptiveTextSplitter({
      chunkSize: 300,
      chunkOverlap: 0,
      prependContext: true,
      stableCuts,
    }),
  });
  const add = (pageContent: string): Promise<unknown> =>
    retriever.addDocuments([{ id: "a", pageContent, metadata: {} }]);
  await add(text);
  const first = count;
  for (const edited of edits) await add(edited);
  return `${((count - first) / edits.length).toFixed(1)} of ${first}`;
}

export async function reportEdits(texts: NamedText[]): Promise<void> {
  const rows = [];
  for (const { name, text: whole } of texts) {
    const text = whole.slice(0, LONGEST_TEXT);
    const edits = editsOf(text, name.endsWith(".log"));
    const row = [name];
    for (const splitter of Object.values(SPLITTERS)) {
      const before = await splitter.splitText(text);
      const known = new Set(before);
      let changed = 0;
      for (const edited of edits)
        changed += (await splitter.splitText(edited)).filter((chunk) => !known.has(chunk)).length;
      row.push(`${(changed / EDITS).toFixed(1)} of ${before.length}`);
    }
    rows.push([
      ...row,
      await embeddedFor(text, edits, false),
      await embeddedFor(text, edits, true),
    ]);
  }
  if (rows.length > 0)
    printTable(
      "Chunks that one edit changes, at 1000/200",
      ["Text", ...Object.keys(SPLITTERS), "Retriever", "with stableCuts"],
      rows,
    );
}
