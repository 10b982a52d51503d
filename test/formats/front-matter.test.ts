import fc from "fast-check";
import * as library from "../../src";
import { check, collect } from "../support/check";
import { assertInvariants } from "../support/invariants";
import { budget, prose } from "../support/texts";

const { AdaptiveTextSplitter, MarkdownTextSplitter, RecursiveCharacterTextSplitter } = library;
const MATTER = "---\ntitle: Sails\ntags:\n  - cloth\n---";
const TEXT = "Dry them first. Then fold them along the seams. Keep them off the floor.";
const FENCE = "```";
const textsOf = (Splitter, text, fields) =>
  new Splitter({ chunkSize: 80, chunkOverlap: 0, ...fields }).splitText(text);

test.each([
  [MarkdownTextSplitter, TEXT],
  [MarkdownTextSplitter, `# Care\n\n${TEXT}`],
  [
    MarkdownTextSplitter,
    `<Note>\nDry them.\n\nFold them along the seams, and store them.\n</Note>`,
  ],
  [RecursiveCharacterTextSplitter, TEXT],
  [RecursiveCharacterTextSplitter, `# Care\n\n${TEXT}`],
])("in %p, front matter leads in to %j", async (Splitter, text) => {
  const [first] = await textsOf(Splitter, `${MATTER}\n\n${text}`);
  expect(first.slice(0, MATTER.length)).toBe(MATTER);
  expect(first).toContain("Dry them");
});

test("the front matter of a later page starts that page, and is no heading", async () => {
  const text = `# Oars\n\n## Care\n\nOil them.\n\n${MATTER}\n\n## Folding\n\nFold them.`;
  const chunks = await new MarkdownTextSplitter({ splitAtHeadings: 2 }).splitChunks(text);
  expect(chunks.map(({ headings, body }) => [headings, body.slice(0, 6)])).toEqual([
    ["Oars > Care", "# Oars"],
    ["Folding", "---\nti"],
  ]);
});

describe("skipFrontMatter", () => {
  const skipping = { skipFrontMatter: true, chunkSize: 1000 };

  test.each([
    "MarkdownTextSplitter",
    "RecursiveCharacterTextSplitter",
    "CharacterTextSplitter",
    "TokenTextSplitter",
    "SemanticTextSplitter",
    "AdaptiveTextSplitter",
  ])("leaves it out in %s, and still counts its offsets and lines", async (name) => {
    const text = `\ufeff${MATTER}\n\n${TEXT}`.replaceAll("\n", "\r\n");
    const documents = await new library[name](skipping).createDocuments([text]);
    expect(documents).toMatchObject([
      {
        pageContent: TEXT,
        metadata: { loc: { lines: { from: 7, to: 7 }, chars: { from: text.indexOf("Dry") } } },
      },
    ]);
  });

  test("takes TOML too, and gives no chunk for front matter alone", async () => {
    const toml = '+++\ntitle = "Sails"\n[extra]\nsize = 2\n+++\n';
    expect(await textsOf(MarkdownTextSplitter, toml + TEXT, skipping)).toEqual([TEXT]);
    expect(await textsOf(MarkdownTextSplitter, toml, skipping)).toEqual([]);
  });

  test.each([
    ["prose between rules", `---\nNote: it rained.\nWe stayed in, and read.\n---\n\n${TEXT}`],
    ["an example in a fence", `Write:\n\n${FENCE}md\n${MATTER}\n\n# Sails\n${FENCE}`],
    ["records between rules", "Stock\n\n---\nname: Oar\n---\n\nSold.\n\n---\ntitle: Map\n---"],
    ["the documents of a YAML file", "---\ntitle: Oar\nkind: Tool\n---\ntitle: Map\nkind: Paper"],
  ])("keeps %s", async (_name, text) => {
    for (const Splitter of [RecursiveCharacterTextSplitter, AdaptiveTextSplitter])
      expect(await textsOf(Splitter, text, skipping)).toEqual([text]);
  });

  test("leaves out every page's and nothing else, in a stream too", () =>
    check(
      fc.asyncProperty(
        fc.array(fc.integer({ min: 1, max: 12 }), { minLength: 1, maxLength: 6 }),
        fc.constantFrom(RecursiveCharacterTextSplitter, MarkdownTextSplitter),
        budget(400),
        async (pages, Splitter, given) => {
          const sizes = { ...given, chunkSize: given.chunkSize + 40 };
          const text = pages.map((length) => `${MATTER}\n${prose(length, length)}`).join("\n");
          const splitter = new Splitter({ ...sizes, skipFrontMatter: true });
          const chunks = await splitter.splitChunks(text);
          assertInvariants(text, chunks, { ...sizes, dropped: RegExp(`^\\s*(?:${MATTER})?\\s*$`) });
          expect(chunks.filter((chunk) => /---|Sails|cloth/.test(chunk.text))).toEqual([]);
          expect(await collect(splitter.streamChunks(text.match(/[^]{1,211}/g)))).toEqual(chunks);
        },
      ),
      60,
    ));
});
