// The sentences of a treebank, laid out as the texts that people split.
import type { Span } from "./spans.js";

type Layout = (treebank: string) => [string, Span[]];

const BULLETS = ["\uf0b7", "·", "➤", "🔹", "①"];
const LIKE_WIDTH = 100;

function sentencesOf(treebank: string): { sentences: string[]; gap: string } {
  const sentences = [...treebank.matchAll(/^# text = (.+)/gm)].map((match) => match[1].trim());
  return { sentences, gap: /。$/.test(sentences[0]) ? "" : " " };
}

function joined(units: string[], gap: string): [string, Span[]] {
  let end = -gap.length;
  const spans = units.map(({ length }) => ({
    start: end + gap.length,
    end: (end += gap.length + length),
  }));
  return [units.join(gap), spans];
}

/** Two sentences to a line, with no final stop. */
function recordsOf(treebank: string): string[] {
  const { sentences, gap } = sentencesOf(treebank);
  return sentences.flatMap((sentence, index) =>
    index % 2 === 1 ? (sentences[index - 1] + gap + sentence).replace(/[\s.!?。！？]+$/, "") : [],
  );
}

export const asRunningText: Layout = (treebank) => {
  const { sentences, gap } = sentencesOf(treebank);
  return joined(sentences, gap);
};

const wrapped: Layout = (treebank) => {
  const { sentences, gap } = sentencesOf(treebank);
  // A Chinese or Japanese character takes two columns.
  const wrap = (text: string): string =>
    gap === "" ? text.replace(/.{36}/gu, "$&\n") : text.replace(/(.{1,72})(?: |$)/g, "$1\n");
  const [text, spans] = joined(sentences, gap);
  const shift = (position: number): number => (gap === "" ? Math.floor(position / 36) : 0);
  return [
    wrap(text),
    spans.map(({ start, end }) => ({ start: start + shift(start), end: end + shift(end - 1) })),
  ];
};

export const LAYOUTS: Record<string, Layout> = {
  "Cuts inside a record, one a line": (treebank) => joined(recordsOf(treebank), "\n"),
  "The same, in lines of like width and with letter case": (treebank) => {
    const long = sentencesOf(treebank).gap === "" ? [] : recordsOf(treebank);
    const clipped = long
      .filter(({ length }) => length > LIKE_WIDTH)
      .map((line) => line.slice(0, line.lastIndexOf(" ", LIKE_WIDTH)).replace(/\P{L}+$/u, ""));
    return joined(
      clipped.filter((line) => /\p{Ll}/u.test(line)),
      "\n",
    );
  },
  "The same, under rare bullets": (treebank) => {
    const bulletAt = (index: number): string => BULLETS[Math.floor(index / 20) % BULLETS.length];
    return joined(
      recordsOf(treebank).map((line, index) => `${bulletAt(index)} ${line}`),
      "\n",
    );
  },
  "Cuts inside a sentence, wrapped at 72 columns": wrapped,
};
