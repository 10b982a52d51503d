import * as langchain from "@langchain/textsplitters";
import { countTokens } from "gpt-tokenizer/encoding/cl100k_base";
import { RecursiveCharacterTextSplitter, estimateTokens } from "segmenting-text-splitters";
import { CHARACTERS, CONTESTS } from "./contests.js";
import { figure, percent, printTable } from "./report.js";
import type { NamedText } from "./texts.js";
import { median, race } from "./timing.js";

function cellOf(text: string, [ourTime, theirTime]: number[]): string {
  return `${figure(theirTime / ourTime)}× (${figure(text.length / ourTime / 1000)})`;
}

export async function reportSpeed(texts: NamedText[], filter: string): Promise<void> {
  const rows: string[][] = [];
  for (const { work, peer, sides } of CONTESTS) {
    if (!`${work} ${peer}`.includes(filter)) continue;
    const [ours, theirs] = [await sides[0](), await sides[1]()];
    const cells = [];
    for (const { text } of texts)
      cells.push(
        cellOf(
          text,
          await race(
            () => ours(text),
            () => theirs(text),
          ),
        ),
      );
    rows.push([work, peer, ...cells]);
  }
  const header = ["Work", "Against", ...texts.map(({ name }) => name)];
  printTable("Once warm: times the peer's, and our M characters/s", header, rows);
}

export async function reportLengthCalls(texts: NamedText[]): Promise<void> {
  const tokensAndTwo = (text: string): number =>
    countTokens(text, { disallowedSpecial: new Set() }) + 2;
  const measures = [
    { name: "characters, 1000/200", sizes: CHARACTERS, measure: (text: string) => text.length },
    {
      name: "the same, `tailRate` 0.5",
      sizes: { ...CHARACTERS, tailRate: 0.5 },
      measure: (text: string) => text.length,
    },
    {
      name: "tokens + 2, 512/64",
      sizes: { chunkSize: 512, chunkOverlap: 64 },
      measure: tokensAndTwo,
    },
    {
      name: "tokens + 2, 128/25",
      sizes: { chunkSize: 128, chunkOverlap: 25 },
      measure: tokensAndTwo,
    },
  ];
  const rows: string[][] = [];
  for (const { name, sizes, measure } of measures) {
    for (const [who, Splitter] of [
      ["ours", RecursiveCharacterTextSplitter],
      ["LangChain", langchain.RecursiveCharacterTextSplitter],
    ] as const) {
      const row = [name, who];
      for (const { text } of texts) {
        const lengths: number[] = [];
        const lengthFunction = (part: string): number => (lengths.push(part.length), measure(part));
        const chunks = await new Splitter({ ...sizes, lengthFunction }).splitText(text);
        const measured = lengths.reduce((sum, length) => sum + length, 0);
        row.push(`${figure(lengths.length / chunks.length)} (${figure(measured / text.length)}×)`);
      }
      rows.push(row);
    }
  }
  const header = ["Function", "Splitter", ...texts.map(({ name }) => name)];
  printTable("lengthFunction: calls a chunk, and times the text measured", header, rows);
}

export function reportEstimate(texts: NamedText[]): void {
  const errorOn = (text: string): number =>
    estimateTokens(text) / countTokens(text, { disallowedSpecial: new Set() }) - 1;
  const rows = texts.map(({ name, text }) => {
    const passages = text.match(/[^]{1000}/gu) ?? [text];
    return [
      name,
      percent(errorOn(text)),
      percent(median(passages.map((passage) => Math.abs(errorOn(passage))))),
    ];
  });
  printTable(
    "estimateTokens against cl100k_base",
    ["Text", "Error on the whole", "Median error on 1,000 characters"],
    rows,
  );
}
