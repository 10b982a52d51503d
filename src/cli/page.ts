import type { Chunk } from "../chunking/chunk.js";
import type { Budget } from "../core/sequence.js";
import type { Flags } from "./flags.js";
import { SCRIPT, STYLE } from "./page-assets.js";
import type { SplitText } from "./split-input.js";
import { counted } from "./terminal.js";

const BINS = 20;
const FIELDS = ["size", "lines", "pages", "headings", "head", "tail"];

/** HTML cannot hold NUL, and reads a bare carriage return as a line feed. */
function escape(text: string): string {
  return text.replace(/[&<>"']|[^\P{Cc}\t\n]/gu, (character) =>
    character === "\0" ? "␀" : `&#${character.charCodeAt(0)};`,
  );
}

function* bodyOf(text: string, chunks: Chunk[], index: number, unit: string): Generator<string> {
  const chunk = chunks[index];
  const data = {
    title: `Chunk ${index + 1} of ${chunks.length}`,
    start: String(chunk.start),
    end: String(chunk.end),
    size: counted(chunk.size, unit) + (chunk.oversized ? ", over the size" : ""),
    lines: `${chunk.lines.from} to ${chunk.lines.to}`,
    pages: chunk.pages ? [...new Set([chunk.pages.from, chunk.pages.to])].join(" to ") : "",
    headings: chunk.headings ?? "",
    head: chunk.head,
    tail: chunk.tail,
  };
  const classes = `body${index % 2 === 1 ? " odd" : ""}${chunk.oversized ? " oversized" : ""}`;
  const attributes = Object.entries(data).map(([name, value]) => `data-${name}="${escape(value)}"`);
  yield `<span class="${classes}" tabindex="0" ${attributes.join(" ")}>`;
  // The start of a body may be the tail of the chunk before, and its end the head of the next.
  const { bodyStart, bodyEnd } = chunk;
  const ownStart = Math.min(bodyEnd, Math.max(bodyStart, chunks[index - 1]?.end ?? 0));
  const ownEnd = Math.max(ownStart, Math.min(bodyEnd, chunks[index + 1]?.start ?? bodyEnd));
  const shared = (start: number, end: number): string =>
    start < end ? `<mark data-start="${start}">${escape(text.slice(start, end))}</mark>` : "";
  yield `${shared(bodyStart, ownStart)}${escape(text.slice(ownStart, ownEnd))}${shared(ownEnd, bodyEnd)}</span>`;
}

export function* sectionOf(
  { source, format, text, chunks }: SplitText,
  unit: string,
): Generator<string> {
  const facts = [format, counted(chunks.length, "chunk")].filter((fact) => fact !== undefined);
  yield `<h2>${escape(source)} <small>${facts.join(", ")}</small></h2><div class="text">`;
  let position = 0;
  for (const { index, bodyStart, bodyEnd } of chunks) {
    yield escape(text.slice(position, bodyStart));
    yield* bodyOf(text, chunks, index, unit);
    position = bodyEnd;
  }
  yield `${escape(text.slice(position))}</div>`;
}

export function histogramOf(sizes: number[], chunkSize: number): string {
  const width = Math.ceil(chunkSize / BINS);
  const last = Math.ceil(chunkSize / width);
  const counts = Array<number>(last + 1).fill(0);
  for (const size of sizes)
    counts[size > chunkSize ? last : Math.max(0, Math.ceil(size / width) - 1)]++;
  const tallest = Math.max(1, ...counts);
  const bars = counts.map((count, bin) => {
    if (bin === last && count === 0) return "";
    const range =
      bin === last
        ? `over ${chunkSize}`
        : `${bin * width + 1} to ${Math.min(chunkSize, (bin + 1) * width)}`;
    const label = `${range}: ${counted(count, "chunk")}`;
    const height = count === 0 ? 0 : Math.max(2, (100 * count) / tallest);
    return `<div class="bar${bin === last ? " over" : ""}" role="img" title="${label}" aria-label="${label}" style="height: ${height.toFixed(1)}%"></div>`;
  });
  return `<div class="histogram">${bars.join("")}</div><div class="axis"><span>0</span><span>${chunkSize}</span></div>`;
}

function asideOf(
  texts: SplitText[],
  { size: chunkSize, overlap: chunkOverlap }: Budget,
  unit: string,
): string {
  const sizes = texts.flatMap(({ chunks }) => chunks.map(({ size }) => size)).sort((a, b) => a - b);
  const spread =
    sizes.length === 0
      ? ""
      : `Smallest ${sizes[0]}, median ${sizes[sizes.length >> 1]}, largest ${sizes.at(-1)}.`;
  const hasPages = texts.some(({ chunks }) => chunks[0]?.pages !== undefined);
  const rows = FIELDS.filter((field) => hasPages || field !== "pages").map(
    (field) =>
      `<dt>${field}</dt><dd data-field="${field}"${field === "head" || field === "tail" ? ' class="part"' : ""}></dd>`,
  );
  return `<aside><h1>${counted(sizes.length, "chunk")} <small>of up to ${counted(chunkSize, unit)}, overlap ${chunkOverlap}</small></h1>
${histogramOf(sizes, chunkSize)}<p>${spread}</p>
<p><span class="sample">Bodies</span> <span class="sample odd">alternate</span>, and <mark>overlap</mark> is underlined.</p>
<div aria-live="polite"><h2 data-field="title">Point at a chunk, or press Tab</h2><dl style="display: none">${rows.join("")}</dl></div></aside>`;
}

/** One self-contained page that shows how the texts were cut, in parts. */
export function* renderPage(texts: SplitText[], { plan, unit }: Flags): Generator<string> {
  yield `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>Chunks of ${escape(texts[0].source)}</title><style>${STYLE}</style></head><body><main>`;
  for (const text of texts) yield* sectionOf(text, unit);
  yield `</main>${asideOf(texts, plan.budget, unit)}<script>${SCRIPT}</script></body></html>\n`;
}
