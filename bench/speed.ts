import { FastChunker, RecursiveChunker } from "@chonkiejs/core";
import * as langchain from "@langchain/textsplitters";
import { countTokens, encode } from "gpt-tokenizer/encoding/cl100k_base";
import { getEncoding } from "js-tiktoken";
import * as llmSplitter from "llm-splitter";
import MarkdownIt from "markdown-it";
import {
  MarkdownTextSplitter,
  RecursiveCharacterTextSplitter,
  TokenTextSplitter,
  estimateTokens,
} from "segmenting-text-splitters";
import { split } from "segmenting-text-splitters/functions";
import { figure, percent, printTable } from "./report.js";
import type { NamedText } from "./texts.js";
import { median, race } from "./timing.js";

type Split = (text: string) => unknown;
type Contest = [work: string, ours: Split, peer: string, theirs: Split];

const TOKENS = { encodingName: "cl100k_base", chunkSize: 512, chunkOverlap: 64 } as const;
const CHARACTERS = { chunkSize: 1000, chunkOverlap: 200 };

async function contests(): Promise<Contest[]> {
  const recursive = new RecursiveCharacterTextSplitter(CHARACTERS);
  const theirRecursive = new langchain.RecursiveCharacterTextSplitter(CHARACTERS);
  const explicit = new RecursiveCharacterTextSplitter({
    ...CHARACTERS,
    separators: theirRecursive.separators,
  });
  const disjoint = new RecursiveCharacterTextSplitter({ chunkSize: 1000, chunkOverlap: 0 });
  const fast = await FastChunker.create({ chunkSize: 1000 });
  const chonkie = await RecursiveChunker.create({ chunkSize: 1000 });
  const token = new TokenTextSplitter(TOKENS);
  const inTokens = new RecursiveCharacterTextSplitter(TOKENS);
  // Left alone, LangChain would download its ranks.
  const theirToken = new langchain.TokenTextSplitter(TOKENS);
  Reflect.set(theirToken, "tokenizer", getEncoding("cl100k_base"));
  const textsOf =
    (splitter: Pick<langchain.TextSplitter, "splitText" | "createDocuments">): Split =>
    (text) =>
      splitter.splitText(text);
  const documentsOf =
    (splitter: Pick<langchain.TextSplitter, "splitText" | "createDocuments">): Split =>
    (text) =>
      splitter.createDocuments([text], [{ source: "bench" }]);
  const blockParser = new MarkdownIt().disable([
    "inline",
    "linkify",
    "replacements",
    "smartquotes",
    "text_join",
  ]);
  const encodeOnce: Split = (text) => encode(text, { disallowedSpecial: new Set() });
  return [
    ["Recursive `splitText`", textsOf(recursive), "LangChain", textsOf(theirRecursive)],
    [
      "Recursive `createDocuments`",
      documentsOf(recursive),
      "LangChain",
      documentsOf(theirRecursive),
    ],
    ["Recursive, LangChain's separators", textsOf(explicit), "LangChain", textsOf(theirRecursive)],
    [
      "Recursive, no overlap",
      textsOf(disjoint),
      "chonkie `FastChunker`",
      (text) => fast.chunk(text),
    ],
    [
      "Recursive, no overlap",
      textsOf(disjoint),
      "chonkie `RecursiveChunker`",
      (text) => chonkie.chunk(text),
    ],
    [
      "Recursive `splitText`",
      textsOf(recursive),
      "llm-splitter",
      (text) => llmSplitter.split(text, CHARACTERS),
    ],
    ...(["character", "paragraph"] as const).map((chunkStrategy): Contest => [
      `\`split\`, ${chunkStrategy}`,
      (text) => split(text, { chunkStrategy }),
      "llm-splitter",
      (text) => llmSplitter.split(text, { chunkStrategy }),
    ]),
    [
      "Markdown",
      textsOf(new MarkdownTextSplitter()),
      "markdown-it's block parse",
      (text) => blockParser.parse(text, {}),
    ],
    ["Token", textsOf(token), "one encode", encodeOnce],
    ["Recursive in tokens", textsOf(inTokens), "one encode", encodeOnce],
    ["Token", textsOf(token), "LangChain", textsOf(theirToken)],
  ];
}

export async function reportSpeed(texts: NamedText[]): Promise<void> {
  const rows: string[][] = [];
  for (const [work, ours, peer, theirs] of await contests()) {
    const row = [work, peer];
    for (const { text } of texts) {
      const [ourTime, theirTime] = await race(
        () => ours(text),
        () => theirs(text),
      );
      row.push(`${figure(theirTime / ourTime)}× (${figure(text.length / ourTime / 1000)})`);
    }
    rows.push(row);
  }
  const header = ["Work", "Against", ...texts.map(({ name }) => name)];
  printTable("Speed: times the peer's, and our M characters/s", header, rows);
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
