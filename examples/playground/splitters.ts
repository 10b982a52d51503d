// Runs our splitter or LangChain's, and finds each Document's place in the text.
import type { Document } from "@langchain/core/documents";
import * as langchain from "@langchain/textsplitters";
import { countTokens } from "gpt-tokenizer/encoding/cl100k_base";
import { Tiktoken } from "js-tiktoken/lite";
import ranks from "js-tiktoken/ranks/cl100k_base";
import * as ours from "segmenting-text-splitters";
import { PieceFinder } from "../../src/splitters/overrides/piece-finder.js";
import { isClass, ourOptionsOf } from "./settings.js";
import type { Settings } from "./settings.js";

export type Side = "ours" | "langchain";

export type Place = Pick<ours.Chunk, "start" | "end" | "bodyStart" | "bodyEnd">;

export interface Result {
  /** What the page calls the splitter. */
  name: string;
  documents: Document[];
  /** The place of each Document, unless LangChain has altered its text beyond recognition. */
  places: (Place | undefined)[];
}

let tokenizer: Tiktoken | undefined;

export function sizeOf(text: string, unit: Settings["unit"]): number {
  return unit === "token" ? countTokens(text, { disallowedSpecial: new Set() }) : text.length;
}

function ourSplitter(settings: Settings): [string, ours.TextSplitter] {
  const { kind } = settings;
  const options = ourOptionsOf(settings);
  if (isClass(kind)) return [kind, new ours[kind as "AdaptiveTextSplitter"](options)];
  const splitter = ours.RecursiveCharacterTextSplitter.fromLanguage(kind as ours.Language, options);
  return [`fromLanguage("${kind}")`, splitter];
}

/** LangChain checks few values, and can loop for ever on a bad one. So ours checks them first. */
function checkedSizes(settings: Settings): Record<"chunkSize" | "chunkOverlap", number> {
  try {
    return ourSplitter(settings)[1];
  } catch (cause) {
    throw new Error("Correct the marked setting.", { cause });
  }
}

function theirSplitter(settings: Settings): [string, ours.TextSplitter] {
  const { chunkSize, chunkOverlap } = checkedSizes(settings);
  const { kind, unit } = settings;
  const options = { chunkSize, chunkOverlap, lengthFunction: (text: string) => sizeOf(text, unit) };
  if (kind === "TokenTextSplitter") {
    const splitter = new langchain.TokenTextSplitter({ chunkSize, chunkOverlap });
    // Left alone, it would download its ranks.
    return [kind, Object.assign(splitter, { tokenizer: (tokenizer ??= new Tiktoken(ranks)) })];
  }
  if (isClass(kind) && kind !== "HtmlTextSplitter") {
    const name = kind in langchain ? kind : "RecursiveCharacterTextSplitter";
    return [name, new langchain[name as "CharacterTextSplitter"](options)];
  }
  const language = (isClass(kind) ? "html" : kind) as langchain.SupportedTextSplitterLanguage;
  const splitter = langchain.RecursiveCharacterTextSplitter.fromLanguage(language, options);
  return [`fromLanguage("${language}")`, splitter];
}

/** LangChain gives no offsets. A chunk's head is what it shares with the one before, and it has no tail. */
function findPlaces(text: string, documents: Document[]): Result["places"] {
  const finder = new PieceFinder(text);
  let covered = 0;
  return documents.map(({ pageContent }) => {
    const span = finder.findLoosely(pageContent);
    if (span === undefined) return undefined;
    const [start, end] = span;
    const bodyStart = Math.max(start, covered);
    covered = Math.max(covered, end);
    return { start, end, bodyStart, bodyEnd: covered };
  });
}

export async function split(side: Side, input: Document, settings: Settings): Promise<Result> {
  const [name, splitter] = side === "ours" ? ourSplitter(settings) : theirSplitter(settings);
  const documents = await splitter.splitDocuments([input]);
  const places =
    side === "ours" ? documents.map(ours.chunkOf) : findPlaces(input.pageContent, documents);
  return { name, documents, places };
}
