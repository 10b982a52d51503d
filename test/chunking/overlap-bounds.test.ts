import assert from "node:assert/strict";
import fc from "fast-check";
import MarkdownIt from "markdown-it";
import {
  AdaptiveTextSplitter,
  MarkdownTextSplitter,
  RecursiveCharacterTextSplitter,
  SemanticTextSplitter,
} from "../../src";
import { check, collect } from "../support/check";
import { assertInvariants } from "../support/invariants";
import { budget, prose } from "../support/texts";

const SENTENCES = prose(6).split(/(?<=\.)\s+/);
const some = (items, gap) =>
  fc.array(fc.constantFrom(...items), { minLength: 1, maxLength: 5 }).map((all) => all.join(gap));
const code = some(["row(north);", "wait(2); // Tide. Turns", "", "moor();"], "\n");
const block = fc.oneof(
  { weight: 3, arbitrary: some(SENTENCES, " ") },
  fc.constantFrom("# Harbour", "## Fees", "### Guests", "Fuel\n----", "## Oil\nIt is sold here."),
  fc
    .tuple(fc.constantFrom("```", "```js", "~~~sh"), code)
    .map(([opening, lines]) => `${opening}\n${lines}\n${opening.slice(0, 3)}`),
  some(["| Loft | 150 |", "| Single room | 60. Cheap |"], "\n").map(
    (rows) => `| Room | Night |\n| --- | --- |\n${rows}`,
  ),
  some(["- Oars, of ash.", "- A lamp."], "\n"),
);
const page = fc.array(block, { minLength: 2, maxLength: 16, size: "max" });

/** Where markdown-it finds headings, fences and tables, without the whitespace around them. */
function parse(text) {
  const starts = [0, ...[...text.matchAll(/\n/g)].map(({ index }) => index + 1), text.length];
  const spansOf = (...types) =>
    new MarkdownIt()
      .parse(text, {})
      .filter(({ type }) => types.includes(type))
      .map(({ map }) => [starts[map[0]], text.slice(0, starts[map[1]]).trimEnd().length]);
  return { headings: spansOf("heading_open"), solids: spansOf("fence", "table_open") };
}

function assertBounds(text, chunks) {
  const { headings, solids } = parse(text);
  const isInside = ([from, to], position) => from < position && position < to;
  for (const { head, tail, start, end, bodyStart, bodyEnd } of chunks) {
    for (const [from] of headings) {
      assert.ok(!head || from <= start || from > bodyStart, `head ${JSON.stringify(head)}`);
      assert.ok(!tail || from < bodyEnd || from >= end, `tail ${JSON.stringify(tail)}`);
    }
    for (const solid of solids) {
      assert.ok(!isInside(solid, start) || isInside(solid, bodyStart), JSON.stringify(head));
      assert.ok(!isInside(solid, end) || isInside(solid, bodyEnd), JSON.stringify(tail));
    }
  }
}

test.each([
  ["Markdown", (sizes) => new MarkdownTextSplitter(sizes)],
  ["Recursive", (sizes) => new RecursiveCharacterTextSplitter(sizes)],
  ["Semantic", (sizes) => new SemanticTextSplitter(sizes)],
  ["Adaptive", (sizes) => new AdaptiveTextSplitter({ ...sizes, format: "plain" })],
])("in %s, overlap crosses no heading and breaks no finished fence or table", (_name, create) =>
  check(
    fc.asyncProperty(page, budget(400), fc.boolean(), async (blocks, given, usesCrlf) => {
      const text = blocks.join("\n\n").replaceAll("\n", usesCrlf ? "\r\n" : "\n");
      const sizes = { ...given, chunkSize: given.chunkSize + 30 };
      const splitter = create(sizes);
      const chunks = await splitter.splitChunks(text);
      assertInvariants(text, chunks, sizes);
      assertBounds(text, chunks);
      assert.deepEqual(await collect(splitter.streamChunks(text.match(/[^]{1,53}/g))), chunks);
    }),
    500,
  ),
);

const BEFORE = "Adults take two spoons. They do so at night.";
const AFTER = "Give them half a spoon, and never more than that in a day.";
const headsOf = async (format, text, chunkSize) => {
  const splitter = new AdaptiveTextSplitter({ format, chunkSize, chunkOverlap: 30 });
  return (await splitter.splitChunks(text)).map(({ head }) => head.trim());
};

test.each(["plain", "markdown"])(
  "in %s, only a paragraph of the section lends a head",
  async (format) => {
    expect(await headsOf(format, `${BEFORE}\n\nChildren\n\n${AFTER}`, 100)).toEqual(["", ""]);
    expect(await headsOf(format, `${BEFORE}\n\n${AFTER}`, 100)).toEqual([
      "",
      "They do so at night.",
    ]);
  },
);

const LINES = "row north\nwait for the tide\nmoor at the pier";
test.each([
  ["html", `<pre>${LINES}</pre>`, `<p>${AFTER}</p>`],
  ["latex", `\\begin{verbatim}\n${LINES}\n\\end{verbatim}`, AFTER],
  ["asciidoc", `----\n${LINES}\n----`, AFTER],
  ["mediawiki", `{|\n|-\n| ${LINES}\n|}`, AFTER],
  ["rst", `::\n\n  ${LINES.replaceAll("\n", "\n  ")}`, AFTER],
])("in %s, a head takes no part of a finished block", async (format, solid, after) =>
  expect(await headsOf(format, `${solid}\n\n${after}`, 100)).toEqual(["", ""]),
);
