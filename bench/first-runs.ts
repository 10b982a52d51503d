// What a user waits for: each file is split once, in a new process.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import * as langchain from "@langchain/textsplitters";
import * as ours from "segmenting-text-splitters";
import { figure, printTable } from "./report.js";
import { findFiles } from "./texts.js";
import { median } from "./timing.js";

type Splitter = {
  splitDocuments(documents: { pageContent: string; metadata: object }[]): unknown;
};
type Side = () => Splitter | Promise<Splitter>;

const WORKER = fileURLToPath(new URL("first-run-worker.ts", import.meta.url));
const PROCESSES = 5;
const SIZES = { chunkSize: 512, chunkOverlap: 64 };
const TOKENS = { ...SIZES, encodingName: "cl100k_base" } as const;
const PLAIN_TEXT = { disallowedSpecial: new Set<string>() };

// The ranks are imported here, so that each side pays for loading its own.
async function jsTiktoken(): Promise<{ encode(text: string, special: "all"): number[] }> {
  const { Tiktoken } = await import("js-tiktoken/lite");
  return new Tiktoken((await import("js-tiktoken/ranks/cl100k_base")).default);
}

const inTokens: Side = () => new ours.RecursiveCharacterTextSplitter(TOKENS);
const theirRecursive: Side = () => new langchain.RecursiveCharacterTextSplitter();

/** For a peer that splits only strings, which spares it the metadata that we write. */
function ofTexts(peer: { splitText(text: string): string[] }): Splitter {
  return { splitDocuments: ([{ pageContent }]) => peer.splitText(pageContent) };
}

const importChunkdown = () => import("chunkdown");
const importLlamaIndex = () => import("@llamaindex/core/node-parser");

async function sentenceSplitter(encode: (text: string) => number[]): Promise<Splitter> {
  const { SentenceSplitter } = await importLlamaIndex();
  // It only counts tokens, and never decodes them.
  const tokenizer = { encode: (text: string) => Uint32Array.from(encode(text)), decode: String };
  return ofTexts(new SentenceSplitter({ ...SIZES, tokenizer }));
}

interface Contest {
  work: string;
  sides: [ours: Side, peer: Side];
  /** Imports the peer before the clock starts, as we and LangChain are. */
  preload?: () => Promise<unknown>;
}

export const FIRST_RUNS: Contest[] = [
  { work: "Recursive", sides: [() => new ours.RecursiveCharacterTextSplitter(), theirRecursive] },
  {
    work: "Markdown",
    sides: [() => new ours.MarkdownTextSplitter(), () => new langchain.MarkdownTextSplitter()],
  },
  {
    work: "Adaptive, against its Recursive",
    sides: [() => new ours.AdaptiveTextSplitter(), theirRecursive],
  },
  {
    work: "Token",
    sides: [
      () => new ours.TokenTextSplitter(TOKENS),
      // Left alone, it would download its ranks.
      async () =>
        Object.assign<Splitter, object>(
          new langchain.TokenTextSplitter({ ...TOKENS, allowedSpecial: "all" }),
          { tokenizer: await jsTiktoken() },
        ),
    ],
  },
  {
    work: "Recursive in tokens, against `js-tiktoken`",
    sides: [
      inTokens,
      async () => {
        const tokenizer = await jsTiktoken();
        const lengthFunction = (text: string): number => tokenizer.encode(text, "all").length;
        return new langchain.RecursiveCharacterTextSplitter({ ...SIZES, lengthFunction });
      },
    ],
  },
  {
    work: "Recursive in tokens, against `gpt-tokenizer`",
    sides: [
      inTokens,
      async () => {
        const { countTokens } = await import("gpt-tokenizer/encoding/cl100k_base");
        const lengthFunction = (text: string): number => countTokens(text, PLAIN_TEXT);
        return new langchain.RecursiveCharacterTextSplitter({ ...SIZES, lengthFunction });
      },
    ],
  },
  {
    work: "Markdown without overlap, against `chunkdown`",
    preload: importChunkdown,
    sides: [
      () => new ours.MarkdownTextSplitter({ chunkOverlap: 0 }),
      async () => ofTexts((await importChunkdown()).chunkdown({ chunkSize: 1000 })),
    ],
  },
  {
    work: "Recursive in tokens, against LlamaIndex's `SentenceSplitter` with `js-tiktoken`",
    preload: importLlamaIndex,
    sides: [
      inTokens,
      async () => {
        const tokenizer = await jsTiktoken();
        return sentenceSplitter((text) => tokenizer.encode(text, "all"));
      },
    ],
  },
  {
    work: "Recursive in tokens, against `SentenceSplitter` with `gpt-tokenizer`",
    preload: importLlamaIndex,
    sides: [
      inTokens,
      async () => {
        const { encode } = await import("gpt-tokenizer/encoding/cl100k_base");
        return sentenceSplitter((text) => encode(text, PLAIN_TEXT));
      },
    ],
  },
];

export function reportFirstRuns(folders: string[], filter: string): void {
  const files = findFiles(folders, /\.(?:mdx?|txt)$/);
  const characters = files.reduce((sum, file) => sum + readFileSync(file, "utf8").length, 0);
  const input = JSON.stringify(files);
  const rows = [...FIRST_RUNS.entries()]
    .filter(([, { work }]) => work.includes(filter))
    .map(([contest, { work }]) => {
      const timeOf = (side: number): number =>
        Number(
          execFileSync(process.execPath, [...process.execArgv, WORKER, `${contest}`, `${side}`], {
            input,
          }),
        );
      // The two sides take turns, so that drift hits both alike.
      const times = Array.from({ length: PROCESSES }, () => [timeOf(0), timeOf(1)]);
      const [own, theirs] = [0, 1].map((side) => median(times.map((pair) => pair[side])) / 1000);
      return [work, `${own.toFixed(2)} s`, `${theirs.toFixed(2)} s`, `${figure(theirs / own)}×`];
    });
  printTable(
    `A first run: ${files.length} files of ${figure(characters / 1e6)} million characters`,
    ["Work", "Ours", "Peer (LangChain unless named)", "Our speed"],
    rows,
  );
}
