// Running lines and sentences in real PDFs. Needs pdftotext, which tells where each line stands.
import { execFileSync } from "node:child_process";
import { basename } from "node:path";
import { PDFLoader } from "@langchain/community/document_loaders/fs/pdf";
import type { Document } from "@langchain/core/documents";
import * as langchain from "@langchain/textsplitters";
import { RecursiveCharacterTextSplitter, joinPages } from "segmenting-text-splitters";
import { percent, printTable } from "./report.js";
import { findFiles } from "./texts.js";
import { median } from "./timing.js";

const EDGE_LINES = 3;
/** A running line stands at one height on many pages, this many points or more from the text. */
const LEAST_MARGIN = 20;
const SIZES = { chunkSize: 1000, chunkOverlap: 0 };

const squeeze = (text: string): string => [...text.replace(/&\w+;|[^a-z\d]/gi, "")].sort().join("");

/** The squeezed running lines of each page, judged by their position alone. */
function runningLinesOf(file: string): string[][] {
  const layout = execFileSync("pdftotext", ["-bbox", file, "-"], {
    encoding: "utf8",
    maxBuffer: 1e9,
  });
  const pages = layout
    .split("<page ")
    .slice(1)
    .map((page) => {
      const rows: { y: number; text: string }[] = [];
      const words = [...page.matchAll(/yMax="([\d.]+)">([^<]*)</g)].sort(
        (a, b) => Number(a[1]) - Number(b[1]),
      );
      for (const [, y, word] of words) {
        if (rows.length > 0 && Number(y) - rows[rows.length - 1].y < 4)
          rows[rows.length - 1].text += word;
        else rows.push({ y: Number(y), text: word });
      }
      return rows;
    });
  const heights = [pages, pages.map((rows) => rows.toReversed())].map((side) => {
    const usual = median(side.map((rows) => rows[0]?.y ?? 0));
    const margins = side
      .filter((rows) => rows.length > 1 && Math.abs(rows[0].y - usual) < 3)
      .map((rows) => Math.abs(rows[1].y - rows[0].y));
    return margins.length > pages.length / 2 && median(margins) >= LEAST_MARGIN ? usual : NaN;
  });
  return pages.map((rows) =>
    rows
      .filter(({ y }) => heights.some((height) => Math.abs(y - height) < 3))
      .map(({ text }) => squeeze(text)),
  );
}

/** Cuts, page ends among them, that fall between a word or a comma and a word in lower case. */
function brokenSentences(chunks: Document[]): number {
  return chunks.filter(
    ({ pageContent }, index) =>
      /(?:[a-z]+,? ){3}[a-z]+[,-]?$/.test(pageContent.slice(-80)) &&
      /^[a-z]+,? [a-z]/.test(chunks[index + 1]?.pageContent ?? ""),
  ).length;
}

export async function reportPages(folders: string[], showsMisses: boolean): Promise<void> {
  const rows = [];
  const totals = Array<number>(9).fill(0);
  for (const file of findFiles(folders, /\.pdf$/)) {
    const pages = await new PDFLoader(file).load();
    const [joined] = joinPages(pages);
    const cleaned = joined.pageContent.split("\f");
    const running = runningLinesOf(file);
    const counts = { running: [0, 0], other: [0, 0] };
    for (const { pageContent, metadata } of pages) {
      const lines = pageContent.split("\n").filter((line) => line.trim() !== "");
      const kept = (cleaned[metadata.loc.pageNumber - joined.metadata.loc.pages.from] ?? "")
        .split("\n")
        .map((line) => line.trim());
      for (const line of new Set([...lines.slice(0, EDGE_LINES), ...lines.slice(-EDGE_LINES)])) {
        const copies = (all: string[]): number =>
          all.filter((other) => other.trim() === line.trim()).length;
        const kind = running[metadata.loc.pageNumber - 1].includes(squeeze(line))
          ? "running"
          : "other";
        const isRemoved = copies(kept) < copies(lines);
        counts[kind][0] += isRemoved ? 1 : 0;
        counts[kind][1]++;
        if (showsMisses && isRemoved !== (kind === "running"))
          console.log(
            basename(file),
            metadata.loc.pageNumber,
            isRemoved ? "removed" : "kept",
            JSON.stringify(line),
          );
      }
    }
    const ours = await new RecursiveCharacterTextSplitter(SIZES).splitDocuments([joined]);
    const theirs = await new langchain.RecursiveCharacterTextSplitter(SIZES).splitDocuments(pages);
    const figures = [
      pages.length,
      ...counts.running,
      ...counts.other,
      brokenSentences(ours),
      ours.length,
      brokenSentences(theirs),
      theirs.length,
    ];
    figures.forEach((figure, index) => (totals[index] += figure));
    rows.push({ name: basename(file), figures });
  }
  if (rows.length === 0) return;
  const share = (part: number, all: number): string =>
    `${all > 0 ? percent(part / all) : "-"} (${part} of ${all})`;
  printTable(
    "PDF pages, at 1000/0",
    [
      "File",
      "Pages",
      "Running lines removed",
      "Other edge lines removed",
      "Cuts inside a sentence",
      "LangChain's",
    ],
    [...rows, { name: "all", figures: totals }].map(({ name, figures }) => [
      name,
      figures[0],
      ...[1, 3, 5, 7].map((index) => share(figures[index], figures[index + 1])),
    ]),
  );
}
