import { Plan } from "../../src/chunking/plan";
import { cutNow } from "../../src/chunking/run";
import { FORMATS } from "../../src/formats/formats";
import { countWork } from "../support/count-work";
import { GAPS, OPENINGS, TOKENS } from "../support/format-tokens";

/**
 * A length, and the growth that is suspect at it. The short run finds suspects cheaply. A rule that
 * looks a bounded way ahead seems quadratic there too, so the longer runs decide.
 */
const STAGES = [
  [56, 1.05],
  [560, 1.2],
  [2400, 1.3],
];

/** The patterns and methods for which the third part of a run costs clearly more than the second. */
function superlinearIn(run: (length: number) => void): string[] {
  let suspects: string[] | undefined;
  for (const [length, growth] of STAGES) {
    const [once, twice, thrice] = [1, 2, 3].map((times) =>
      countWork(() => run(times * length), suspects),
    );
    suspects = (suspects ?? Object.keys(once)).filter(
      (name) => thrice[name] - twice[name] > growth * (twice[name] - once[name]) + length / 2,
    );
    if (suspects.length === 0) break;
  }
  return suspects;
}

test("the count tells quadratic work from linear work", () => {
  const searching = (pattern) => superlinearIn((length) => pattern.test("a".repeat(length / 4)));
  expect(searching(/^a+b/)).toEqual([]);
  expect(searching(/a{1,80}b/)).toEqual([]);
  expect(searching(/a+b/)).toEqual(["a+b"]);
  expect(searching(/^a+(?!.*a?$)/)).toHaveLength(1);
  const copying = (length) => Array.from({ length }).reduce((all: []) => [...all, 0], []);
  expect(superlinearIn((length) => copying(length / 8))).toHaveLength(1);
});

test("every format has its tokens listed", () => {
  const names = new Set(Object.values(FORMATS).map(({ name }) => name));
  expect(Object.keys(TOKENS).sort()).toEqual([...names].sort());
});

test.each(Object.keys(TOKENS))("the work of %s grows linearly on a run of any token", (name) => {
  const plan = new Plan({
    chunkSize: 48,
    chunkOverlap: 12,
    prependContext: true,
    skipFrontMatter: true,
    formats: { of: () => FORMATS[name] ?? FORMATS.js },
  });
  const runs = [
    ...TOKENS[name].flatMap((token) => GAPS.map((gap) => ["", token + gap])),
    ...(OPENINGS[name] ?? []).flatMap((opening) => TOKENS[name].map((token) => [opening, token])),
  ];
  const faults = runs.flatMap(([opening, unit]) =>
    superlinearIn((length) => {
      // The backtick makes a row of backticks fail as a fence, as late as possible.
      Array.from(cutNow(`${opening}${unit.repeat(Math.ceil(length / unit.length))}x\``, plan));
    }).map((culprit) => ({ opening, unit, culprit })),
  );
  expect(faults).toEqual([]);
});
