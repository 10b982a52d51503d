// npm run eval:detection -- [--draw N] [--misses] FOLDER...
import { readFileSync } from "node:fs";
import { extname } from "node:path";
import { parseArgs } from "node:util";
import { detectFormat } from "segmenting-text-splitters";
import type { FormatName } from "segmenting-text-splitters";
import { percent, printTable } from "./report.js";
import { findFiles, hashOf } from "./texts.js";

const SMALLEST_FILE = 200;

/** The extensions, and how many files of each are drawn. */
const SAMPLES: [FormatName, string, number][] = [
  ["markdown", "md", 100],
  ["html", "html xml", 30],
  ["latex", "tex", 30],
  ["code", "js ts py c h cpp rs java sh sql json yml", 15],
  ["csv", "csv", 60],
  ["subtitles", "srt vtt", 30],
  ["asciidoc", "adoc", 30],
  ["rst", "rst", 30],
  ["logs", "log", 16],
  ["email", "eml", 100],
  // Transcripts have no extension of their own, and are renamed for this.
  ["dialogue", "dialogue", 30],
  ["plain", "txt", 30],
];

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { draw: { type: "string", default: "0" }, misses: { type: "boolean" } },
});

const paths = findFiles(positionals, /./);

/** Distinct texts in an arbitrary but fixed order. Each draw takes the next `count` of them. */
function draw(extension: string, count: number): [path: string, text: string][] {
  const texts = new Map<string, string>();
  const shuffled = paths
    .filter((path) => extname(path) === `.${extension}`)
    .map((path) => [hashOf(path), path])
    .sort();
  const skipped = count * Number(values.draw);
  for (const [, path] of shuffled) {
    if (texts.size === skipped + count) break;
    const text = readFileSync(path, "utf8");
    if (text.length >= SMALLEST_FILE && !text.includes("\0")) texts.set(text, path);
  }
  return [...texts].slice(skipped).map(([text, path]) => [path, text]);
}

let right = 0;
let total = 0;
const rows = SAMPLES.map(([format, extensions, count]) => {
  const found = extensions
    .split(" ")
    .flatMap((extension) => draw(extension, count))
    .map(([path, text]) => {
      const name = detectFormat(text);
      if (values.misses && name !== format) console.log(name, path);
      return name;
    });
  // A .txt file may be anything, so its row is shown but gives no answer.
  if (format !== "plain") {
    total += found.length;
    right += found.filter((name) => name === format).length;
  }
  const others = [...new Set(found)].filter((name) => name !== format);
  const countOf = (wanted: FormatName): number => found.filter((name) => name === wanted).length;
  return [
    format,
    found.length,
    countOf(format),
    others.map((name) => `${countOf(name)} ${name}`).join(", "),
  ];
});
printTable(
  `Detection: ${right} of ${total} right (${percent(right / total)})`,
  ["Format", "Files", "Right", "Taken for"],
  rows,
);
