// How the definitions of real source files fare: whether they stay whole, whether a chunk names the
// one that it starts in, and whether overlap holds a piece of one. tree-sitter is the judge.
import * as langchain from "@langchain/textsplitters";
import { AdaptiveTextSplitter } from "segmenting-text-splitters";
import { GRAMMARS, loadGrammar } from "./grammars.js";
import type { Definition, Grammar } from "./grammars.js";
import { printTable } from "./report.js";
import { spansOf } from "./spans.js";
import type { Span } from "./spans.js";
import { readFiles } from "./texts.js";
import type { NamedText } from "./texts.js";

const CHUNK_SIZE = 1000;
const OVERLAP = 200;

interface Placed extends Span {
  path: string;
}

type Splitter = (file: NamedText, grammar: Grammar, chunkOverlap: number) => Promise<Placed[]>;

const SPLITTERS: Record<string, Splitter> = {
  async Ours({ name, text }, _, chunkOverlap) {
    const splitter = new AdaptiveTextSplitter({ chunkSize: CHUNK_SIZE, chunkOverlap });
    const documents = await splitter.createDocuments([text], [{ source: name }]);
    return documents.map(({ pageContent, metadata }) => ({
      start: metadata.loc.chars.to - pageContent.trimStart().length,
      end: metadata.loc.chars.to,
      path: metadata.headings,
    }));
  },
  async LangChain({ text }, grammar, chunkOverlap) {
    const splitter = langchain.RecursiveCharacterTextSplitter.fromLanguage(grammar.langchain, {
      chunkSize: CHUNK_SIZE,
      chunkOverlap,
    });
    const spans = spansOf(text, await splitter.splitText(text), chunkOverlap);
    return spans.map((span) => ({ ...span, path: "" }));
  },
};

/** A place that was judged. `name` is that of the definition concerned. */
interface Verdict {
  position: number;
  name: string | undefined;
  isMiss: boolean;
}

interface Question {
  title: string;
  overlap: number;
  judge: (chunks: Placed[], definitions: Definition[]) => Verdict[];
}

const isInside = (position: number, { start, end }: Span): boolean =>
  start < position && position < end;

const functionAround = (position: number, definitions: Definition[]): Definition | undefined =>
  definitions.findLast((definition) => definition.isFunction && isInside(position, definition));

/** Judges each chunk that starts in a definition, by the innermost one. */
function judgeNames(isShown: (chunk: Placed, at: Definition) => boolean): Question["judge"] {
  return (chunks, definitions) =>
    chunks.flatMap((chunk) => {
      const position = chunk.start;
      const inner = definitions.findLast(({ start, end }) => start <= position && position < end);
      if (inner === undefined) return [];
      const isInPath = chunk.path.split(/ |::|\./).includes(inner.name.split(" ")[0]);
      return { position, name: inner.name, isMiss: !isInPath && !isShown(chunk, inner) };
    });
}

/** Each cut, with the start of the chunk after it. */
const cutsOf = (chunks: Placed[]): { position: number; head: number }[] =>
  chunks.slice(1).map(({ start }, index) => ({ position: chunks[index].end, head: start }));

const QUESTIONS: Question[] = [
  {
    title: "Definitions that fit, and are cut",
    overlap: 0,
    judge: (chunks, definitions) =>
      definitions
        .filter(({ start, end }) => end - start <= CHUNK_SIZE)
        .map((definition) => {
          const cut = chunks.find(({ end }) => isInside(end, definition));
          return { position: cut?.end ?? 0, name: definition.name, isMiss: cut !== undefined };
        }),
  },
  {
    title: "Chunks whose path lacks the definition that they start in",
    overlap: 0,
    judge: judgeNames(() => false),
  },
  {
    title: "Chunks that show that name neither in their path nor in their text",
    overlap: 0,
    judge: judgeNames(({ start, end }, { nameStart }) => start <= nameStart && nameStart < end),
  },
  {
    title: "Cuts outside functions, after which a chunk opens with a piece of a function",
    overlap: OVERLAP,
    judge: (chunks, definitions) =>
      cutsOf(chunks)
        .filter(({ position }) => functionAround(position, definitions) === undefined)
        .map(({ position, head }) => {
          const name = head < position ? functionAround(head, definitions)?.name : undefined;
          return { position: head, name, isMiss: name !== undefined };
        }),
  },
  {
    title: "Cuts inside a function that have no overlap",
    overlap: OVERLAP,
    judge: (chunks, definitions) =>
      cutsOf(chunks).flatMap(({ position, head }) => {
        const name = functionAround(position, definitions)?.name;
        return name === undefined ? [] : { position, name, isMiss: head >= position };
      }),
  },
];

const ALL = "All";

export async function reportDefinitions(folders: string[], showsMisses: boolean): Promise<void> {
  const tallies = new Map<string, { misses: number; total: number }>();
  const count = (key: string, verdicts: Verdict[]): void => {
    const { misses, total } = tallies.get(key) ?? { misses: 0, total: 0 };
    const added = verdicts.filter(({ isMiss }) => isMiss).length;
    tallies.set(key, { misses: misses + added, total: total + verdicts.length });
  };
  const languages = new Set<string>();
  for (const grammar of GRAMMARS) {
    const definitionsOf = await loadGrammar(grammar);
    for (const file of readFiles(folders, grammar.files)) {
      languages.add(grammar.language);
      const definitions = definitionsOf(file.text);
      for (const [column, split] of Object.entries(SPLITTERS)) {
        const [bare, overlapping] = [
          await split(file, grammar, 0),
          await split(file, grammar, OVERLAP),
        ];
        for (const { title, overlap, judge } of QUESTIONS) {
          const verdicts = judge(overlap === 0 ? bare : overlapping, definitions);
          for (const row of [grammar.language, ALL]) count(title + row + column, verdicts);
          if (showsMisses && column === "Ours") printMisses(title, file, verdicts);
        }
      }
    }
  }
  if (languages.size === 0) return;
  const columns = Object.keys(SPLITTERS);
  for (const { title, overlap } of QUESTIONS) {
    const rows = [...languages, ALL].map((row) => [
      row,
      ...columns.map((column) => {
        const { misses, total } = tallies.get(title + row + column) ?? { misses: 0, total: 0 };
        return `${((100 * misses) / (total || 1)).toFixed(2)}% (${misses} of ${total})`;
      }),
    ]);
    printTable(`${title}, at ${CHUNK_SIZE}/${overlap}`, ["Language", ...columns], rows);
  }
}

function printMisses(title: string, { name: source, text }: NamedText, verdicts: Verdict[]): void {
  for (const { position: at, name } of verdicts.filter(({ isMiss }) => isMiss)) {
    const around = `${text.slice(Math.max(0, at - 50), at)}│${text.slice(at, at + 90)}`;
    console.log(title, source, name, JSON.stringify(around));
  }
}
