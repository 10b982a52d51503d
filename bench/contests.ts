import { FastChunker, RecursiveChunker } from "@chonkiejs/core";
import * as langchain from "@langchain/textsplitters";
import { encode } from "gpt-tokenizer/encoding/cl100k_base";
import { getEncoding } from "js-tiktoken";
import * as llmSplitter from "llm-splitter";
import MarkdownIt from "markdown-it";
import {
  AdaptiveTextSplitter,
  MarkdownTextSplitter,
  RecursiveCharacterTextSplitter,
  TokenTextSplitter,
} from "segmenting-text-splitters";
import { split } from "segmenting-text-splitters/functions";

type Split = (text: string) => unknown;
type Splitter = Pick<langchain.TextSplitter, "splitText" | "createDocuments" | "splitDocuments">;

export interface Contest {
  work: string;
  peer: string;
  /** Ours and the peer's. Each is made only when it is to run. */
  sides: [() => Split | Promise<Split>, () => Split | Promise<Split>];
  /** Whether a first pass, in a process that has not seen the text, is timed too. */
  hasCache?: boolean;
}

export const TOKENS = { encodingName: "cl100k_base", chunkSize: 512, chunkOverlap: 64 } as const;
export const CHARACTERS = { chunkSize: 1000, chunkOverlap: 200 };
const SMALL_DOCUMENT = /[^]{1,600}/g;

const textsOf =
  (splitter: Splitter): Split =>
  (text) =>
    splitter.splitText(text);
const documentsOf =
  (splitter: Splitter): Split =>
  (text) =>
    splitter.createDocuments([text], [{ source: "bench" }]);

function smallDocumentsOf(splitter: Splitter): Split {
  const parts = new Map<string, string[]>();
  return async (text) => {
    if (!parts.has(text)) parts.set(text, text.match(SMALL_DOCUMENT) ?? []);
    for (const pageContent of parts.get(text) ?? [])
      await splitter.splitDocuments([{ pageContent, metadata: { source: "bench" } }]);
  };
}

function manyDocumentsOf(splitter: Splitter): Split {
  const parts = new Map<string, string[]>();
  return (text) => {
    if (!parts.has(text)) parts.set(text, text.match(SMALL_DOCUMENT) ?? []);
    const all = parts.get(text) ?? [];
    return splitter.splitDocuments(
      all.map((pageContent) => ({ pageContent, metadata: { source: "bench" } })),
    );
  };
}

function inLanguage(language: "js" | "markdown"): Contest {
  return {
    work: `\`fromLanguage("${language}")\``,
    peer: "LangChain",
    sides: [
      () => textsOf(RecursiveCharacterTextSplitter.fromLanguage(language, CHARACTERS)),
      () => textsOf(langchain.RecursiveCharacterTextSplitter.fromLanguage(language, CHARACTERS)),
    ],
  };
}

function againstLangChain(work: string, use: (splitter: Splitter) => Split): Contest {
  return {
    work,
    peer: "LangChain",
    sides: [
      () => use(new RecursiveCharacterTextSplitter(CHARACTERS)),
      () => use(new langchain.RecursiveCharacterTextSplitter(CHARACTERS)),
    ],
  };
}

const disjoint = (): Split =>
  textsOf(new RecursiveCharacterTextSplitter({ chunkSize: 1000, chunkOverlap: 0 }));
const windows = (): Split => textsOf(new TokenTextSplitter(TOKENS));
const encodeOnce = (): Split => (text) => encode(text, { disallowedSpecial: new Set() });

function chonkie(Chunker: typeof FastChunker | typeof RecursiveChunker): () => Promise<Split> {
  return async () => {
    const chunker = await Chunker.create({ chunkSize: 1000 });
    return (text) => chunker.chunk(text);
  };
}

function blockParse(): Split {
  const parser = new MarkdownIt().disable([
    "inline",
    "linkify",
    "replacements",
    "smartquotes",
    "text_join",
  ]);
  return (text) => parser.parse(text, {});
}

function langChainWindows(): Split {
  const splitter = new langchain.TokenTextSplitter(TOKENS);
  // Left alone, it would download its ranks.
  Reflect.set(splitter, "tokenizer", getEncoding("cl100k_base"));
  return textsOf(splitter);
}

export const CONTESTS: Contest[] = [
  { ...againstLangChain("Recursive `splitText`", textsOf), hasCache: true },
  againstLangChain("Recursive `createDocuments`", documentsOf),
  againstLangChain("Documents of 600 characters, in one call", manyDocumentsOf),
  againstLangChain("Documents of 600 characters, a call each", smallDocumentsOf),
  inLanguage("markdown"),
  inLanguage("js"),
  {
    work: "Adaptive",
    peer: "LangChain",
    sides: [
      () => textsOf(new AdaptiveTextSplitter(CHARACTERS)),
      () => textsOf(new langchain.RecursiveCharacterTextSplitter(CHARACTERS)),
    ],
  },
  {
    work: "Recursive, no overlap",
    peer: "chonkie `FastChunker`",
    sides: [disjoint, chonkie(FastChunker)],
  },
  {
    work: "Recursive, no overlap",
    peer: "chonkie `RecursiveChunker`",
    sides: [disjoint, chonkie(RecursiveChunker)],
  },
  ...(["character", "paragraph"] as const).map((chunkStrategy): Contest => ({
    work: `\`split\`, ${chunkStrategy}`,
    peer: "llm-splitter",
    sides: [
      () => (text) => split(text, { chunkStrategy }),
      () => (text) => llmSplitter.split(text, { chunkStrategy }),
    ],
  })),
  {
    work: "Markdown",
    peer: "markdown-it's block parse",
    sides: [() => textsOf(new MarkdownTextSplitter()), blockParse],
  },
  { work: "Token", peer: "one encode", sides: [windows, encodeOnce], hasCache: true },
  {
    work: "Recursive in tokens",
    peer: "one encode",
    sides: [() => textsOf(new RecursiveCharacterTextSplitter(TOKENS)), encodeOnce],
    hasCache: true,
  },
  { work: "Token", peer: "LangChain", sides: [windows, langChainWindows] },
];
