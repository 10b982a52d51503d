// How often a unit that fits a chunk is cut, on real files. Units are found without our code.
import * as langchain from "@langchain/textsplitters";
import { AdaptiveTextSplitter, RecursiveCharacterTextSplitter } from "segmenting-text-splitters";
import { percent, printTable } from "./report.js";
import { matchesOf, spansOf, unitsCut } from "./spans.js";
import type { Span } from "./spans.js";
import { readFiles } from "./texts.js";
import { LAYOUTS, asRunningText } from "./treebanks.js";

interface Kind {
  name: string;
  files: RegExp;
  chunkSize: number;
  /** The text to split, and its units. */
  read: (content: string) => [string, Span[]];
  /** Whether the rate is that of the cuts inside a unit, not that of the units cut. */
  isPerCut?: boolean;
  /** For `fromLanguage`, where LangChain knows the format. */
  language?: langchain.SupportedTextSplitterLanguage;
}

const matching =
  (pattern: RegExp): Kind["read"] =>
  (text) => [text, matchesOf(text, pattern)];

const KINDS: Kind[] = [
  {
    name: "CSV rows",
    files: /\.[ct]sv$/,
    chunkSize: 1000,
    read: matching(/(?:"[^"]*"|[^\r\n])+/g),
  },
  { name: "Log and JSON lines", files: /\.(log|jsonl)$/, chunkSize: 1000, read: matching(/.+/g) },
  {
    name: "List items and table rows",
    files: /\.mdx?$/,
    chunkSize: 300,
    language: "markdown",
    read: matching(/^ *(?:[-*] |\d+\. |\|).+/gm),
  },
  {
    name: "Markdown containers",
    files: /\.mdx?$/,
    chunkSize: 1000,
    language: "markdown",
    read: matching(
      /^(:{3,}) *\w[^]*?^\1$|^!!! .*\n(?:\s*\n| {4}.*\n)+|^<(details|[A-Z]\w+)\b[^/\n]*>$[^]*?^<\/\2>/gm,
    ),
  },
  {
    name: "Subtitle cues",
    files: /\.(srt|vtt)$/,
    chunkSize: 1000,
    read: matching(/^\d+\r?\n.*-->.*(?:\r?\n.+)+/gm),
  },
  {
    name: "AsciiDoc listings",
    files: /\.(adoc|asc)$/,
    chunkSize: 1000,
    read: matching(/^\[source.*\n----\n[^]*?^----$/gm),
  },
  {
    name: "Paragraphs of code and docs, as plain text",
    files: /\.(py|rst|c|h|js)$/,
    chunkSize: 300,
    read: matching(/(?:^.*\S.*\n)+/gm),
  },
  {
    name: "Cuts inside a treebank's sentence",
    files: /-dev\.conllu$/,
    chunkSize: 300,
    isPerCut: true,
    read: asRunningText,
  },
  ...Object.entries(LAYOUTS).map(([name, read]) => ({
    name,
    files: /-dev\.conllu$/,
    chunkSize: 500,
    isPerCut: true,
    read,
  })),
];

async function cutsOf(kind: Kind, text: string, source: string): Promise<number[][]> {
  const sizes = { chunkSize: kind.chunkSize, chunkOverlap: 0 };
  const { language } = kind;
  const [ours, theirs] = language
    ? [
        RecursiveCharacterTextSplitter.fromLanguage(language, sizes),
        langchain.RecursiveCharacterTextSplitter.fromLanguage(language, sizes),
      ]
    : [
        new RecursiveCharacterTextSplitter(sizes),
        new langchain.RecursiveCharacterTextSplitter(sizes),
      ];
  const adaptive = await new AdaptiveTextSplitter(sizes).createDocuments([text], [{ source }]);
  return [
    (await ours.splitChunks(text)).map(({ end }) => end),
    adaptive.map(({ metadata }) => metadata.loc.chars.to as number),
    spansOf(text, await theirs.splitText(text), 0).map(({ end }) => end),
  ];
}

export async function reportCutRates(folders: string[], showsMisses: boolean): Promise<void> {
  const rows = [];
  for (const kind of KINDS) {
    const files = readFiles(folders, kind.files);
    const tallies = [0, 1, 2].map(() => ({ cut: 0, total: 0 }));
    for (const { name, text: content } of files) {
      const [text, all] = kind.read(content);
      if (text === "") continue;
      const units = all.filter(({ start, end }) => end - start <= kind.chunkSize);
      for (const [column, cuts] of (await cutsOf(kind, text, name)).entries()) {
        const cut = unitsCut(units, cuts);
        tallies[column].cut += kind.isPerCut ? cut.length : new Set(cut).size;
        tallies[column].total += kind.isPerCut ? cuts.length : units.length;
        for (const { start, end } of showsMisses && column < 2 ? cut : []) {
          const at = cuts.find((position) => position > start) ?? end;
          const around = `${text.slice(Math.max(0, at - 50), at)}│${text.slice(at, at + 40)}`;
          console.log(
            kind.name,
            column === 0 ? "Recursive" : "Adaptive",
            name,
            JSON.stringify(around),
          );
        }
      }
    }
    const cells = tallies.map(({ cut, total }) => `${percent(cut / total)} (${cut} of ${total})`);
    if (files.length > 0) rows.push([kind.name, files.length, `${kind.chunkSize}/0`, ...cells]);
  }
  if (rows.length > 0)
    printTable(
      "Units that fit, and are cut",
      ["Unit", "Files", "Size", "Recursive", "Adaptive", "LangChain"],
      rows,
    );
}
