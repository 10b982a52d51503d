// A guess about a title or a format must never break a block that fits.
import assert from "node:assert/strict";
import fc from "fast-check";
import {
  AdaptiveTextSplitter,
  MarkdownTextSplitter,
  RecursiveCharacterTextSplitter,
} from "../../src";
import { check, collect } from "../support/check";
import { prose } from "../support/texts";

// A sentence that ends in "a." reads as if it went on after an initial.
const SENTENCES = prose(12)
  .split(/(?<=\.)\s+/)
  .filter((sentence) => !sentence.endsWith(" a."));
const sentences = fc
  .array(fc.constantFrom(...SENTENCES), { minLength: 1, maxLength: 3 })
  .map((some) => some.join(" "));

/** Lines that a rule could take for a title or a lead-in. */
const OPENERS = ["Fees", "4", "12 EUR", "**Answer: B**", "__Fuel__", "Bring these:", "Is it open?"];
const HEADINGS = ["# Harbour", "## Berths", "Tides\n-----", "Winds\n=====", "====\nFUEL\n===="];
const ROWS = ["-----", "=====", "---------------"];
const part = fc.oneof(
  fc.constantFrom(...OPENERS, ...HEADINGS, ...ROWS),
  fc.constantFrom("- Oars\n- Two lamps", "1. Cast off.\n2. Row out.", "* Version 2\n- Reads tides"),
  sentences,
  sentences.map((text) => text.replace(/(.{1,50})(?: |$)/g, "$1\n").trim()),
);
const blocks = fc.array(
  fc.array(part, { minLength: 1, maxLength: 4 }).map((parts) => parts.join("\n")),
  { minLength: 2, maxLength: 14, size: "max" },
);
const sizes = fc.record({
  chunkSize: fc.integer({ min: 200, max: 700 }),
  chunkOverlap: fc.constantFrom(0, 60),
  tailRate: fc.constantFrom(0, 0.5),
});

const TITLE_LINES = new Set([...OPENERS, ...HEADINGS, ...ROWS].flatMap((text) => text.split("\n")));
// A line that ends in a colon or a question mark is a title only if it is underlined.
const isIntroduction = (block) =>
  OPENERS.includes(block) ||
  (block.split("\n").every((line) => TITLE_LINES.has(line)) && !/[:?]$(?!\n[-=]{3})/m.test(block));
const endsInSubheading = (block) => block.endsWith("## Berths");

/** The blocks that fit, but that no body holds whole, each with the titles that stand above it. */
function brokenBlocks(all, gap, chunks, chunkSize, endsInHeading = endsInSubheading) {
  let end = -gap.length;
  let introductionStart = 0;
  return all.flatMap((block, index) => {
    const start = end + gap.length;
    end = start + block.length;
    const above = all[index - 1] ?? "";
    if (!isIntroduction(above) && !endsInHeading(above)) introductionStart = start;
    const isWhole = chunks.some(({ bodyStart, bodyEnd }) => bodyStart <= start && end <= bodyEnd);
    return isWhole || end - introductionStart > chunkSize ? [] : [block];
  });
}

test.each(["\n\n", "\r\n\r\n", "\n\f"])("a block that fits stays whole before %j", (gap) =>
  check(
    fc.asyncProperty(blocks, sizes, async (all, fields) => {
      const splitter = new RecursiveCharacterTextSplitter(fields);
      const text = all.join(gap);
      const chunks = await splitter.splitChunks(text);
      const broken = brokenBlocks(all, gap, chunks, fields.chunkSize);
      assert.deepEqual(
        broken.filter((block) => !endsInSubheading(block)),
        [],
      );
      assert.deepEqual(await collect(splitter.streamChunks(text.match(/[^]{1,97}/g))), chunks);
    }),
    1500,
  ),
);

test("an underlined question stays with its underline", async () => {
  const splitter = new RecursiveCharacterTextSplitter({ chunkSize: 50, chunkOverlap: 0 });
  const text = "Is it open?\n===========\n\nThe office opens at six every day. It shuts at ten.";
  const [first] = await splitter.splitText(text);
  expect(first).toBe("Is it open?\n===========");
});

test("in Markdown, a block without a heading that fits stays whole", () =>
  check(
    fc.asyncProperty(blocks, sizes, async (all, fields) => {
      const chunks = await new MarkdownTextSplitter(fields).splitChunks(all.join("\n\n"));
      // Any row may underline a heading, which takes the start of the block below it along.
      const mayEndInHeading = (block) => /(?:^#.*|^[-=]+)$(?![^])/m.test(block);
      const broken = brokenBlocks(all, "\n\n", chunks, fields.chunkSize, mayEndInHeading).filter(
        (block) => !/^#|.\n[-=]{3,}$/m.test(block),
      );
      assert.deepEqual(broken, []);
    }),
    1500,
  ));

/** Each of these looks like the start of a turn, a log entry, a mail or a row to some format. */
const FIELDS = [
  "Name: Oak stool",
  "Price: 45 EUR",
  "Sizes: 40,50,60",
  "Question: Is it oiled?",
  "Answer: Yes, by hand.",
  "Updated: 2024-03-04 09:12:40",
  "ERROR: the lid is missing",
  "From: north@example.com",
  "To: south@example.com",
  "Subject: Stools",
  "Description: It has three legs. The seat is round.",
];
const records = fc.array(
  fc.shuffledSubarray(FIELDS, { minLength: 2, maxLength: 6 }).map((fields) => fields.join("\n")),
  { minLength: 2, maxLength: 12, size: "max" },
);

test.each(["plain", "dialogue", "logs", "email", "csv", "subtitles"])(
  "a record that fits stays whole when it is read as %s",
  (format) =>
    check(
      fc.asyncProperty(records, sizes, fc.boolean(), async (given, fields, usesCrlf) => {
        const lineEnd = usesCrlf ? "\r\n" : "\n";
        const all = given.map((record) => record.replaceAll("\n", lineEnd));
        const gap = lineEnd.repeat(2);
        const splitter = new AdaptiveTextSplitter({ format, ...fields });
        const chunks = await splitter.splitChunks(all.join(gap));
        assert.deepEqual(brokenBlocks(all, gap, chunks, fields.chunkSize), []);
      }),
    ),
);
