// How many chunks an edit changes, which is what has to be embedded again.
import * as langchain from "@langchain/textsplitters";
import { RecursiveCharacterTextSplitter } from "segmenting-text-splitters";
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
export function editsOf(text: string, isLog: boolean): string[] {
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

export async function reportEdits(texts: NamedText[]): Promise<void> {
  const rows = [];
  for (const { name, text: whole } of texts) {
    const text = whole.slice(0, LONGEST_TEXT);
    const row = [name];
    for (const splitter of Object.values(SPLITTERS)) {
      const before = await splitter.splitText(text);
      const known = new Set(before);
      let changed = 0;
      for (const edited of editsOf(text, name.endsWith(".log")))
        changed += (await splitter.splitText(edited)).filter((chunk) => !known.has(chunk)).length;
      row.push(`${(changed / EDITS).toFixed(1)} of ${before.length}`);
    }
    rows.push(row);
  }
  if (rows.length > 0)
    printTable(
      "Chunks that one edit changes, at 1000/200",
      ["Text", ...Object.keys(SPLITTERS)],
      rows,
    );
}
