import { FastChunker, RecursiveChunker } from "@chonkiejs/core";
import * as langchain from "@langchain/textsplitters";
import * as llmSplitter from "llm-splitter";
import { AdaptiveTextSplitter, RecursiveCharacterTextSplitter } from "segmenting-text-splitters";
import { split } from "segmenting-text-splitters/functions";

type Split = (text: string) => unknown;
type Splitter = Pick<langchain.TextSplitter, "splitText" | "createDocuments" | "splitDocuments">;

export interface Contest {
  work: string;
  peer: string;
  /** Ours and the peer's. Each is made only when it is to run. */
  sides: [() => Split | Promise<Split>, () => Split | Promise<Split>];
}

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

function chonkie(Chunker: typeof FastChunker | typeof RecursiveChunker): () => Promise<Split> {
  return async () => {
    const chunker = await Chunker.create({ chunkSize: 1000 });
    return (text) => chunker.chunk(text);
  };
}

export const CONTESTS: Contest[] = [
  againstLangChain("Recursive `splitText`", textsOf),
  againstLangChain("Recursive `createDocuments`", documentsOf),
  againstLangChain("Documents of 600 characters, a call each", smallDocumentsOf),
  {
    work: '`fromLanguage("js")`',
    peer: "LangChain",
    sides: [
      () => textsOf(RecursiveCharacterTextSplitter.fromLanguage("js", CHARACTERS)),
      () => textsOf(langchain.RecursiveCharacterTextSplitter.fromLanguage("js", CHARACTERS)),
    ],
  },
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
];
