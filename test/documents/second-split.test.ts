// Chunks that are split again, as ParentDocumentRetriever does.
import { HtmlTextSplitter, MarkdownTextSplitter, RecursiveCharacterTextSplitter } from "../../src";
import { prose } from "../support/texts";

const TABLE = `| Room | Night |\n| --- | --- |\n${"| A single room | 60 |\n".repeat(40)}`;
const TEXT = `# Dock\n\n${prose(2)}\n\n## Fees\n\n${prose(3, 2)}\n\n### Rooms\n\n${TABLE}`;
const parentsOf = (options) =>
  new MarkdownTextSplitter({
    chunkSize: 500,
    chunkOverlap: 0,
    prependContext: true,
  }).createDocuments([TEXT], [{}], options);
const SIZES = { chunkSize: 150, chunkOverlap: 0 };

test.each([MarkdownTextSplitter, RecursiveCharacterTextSplitter])(
  "with %p, each child shows the header and its path once, above text of its own",
  async (Splitter) => {
    for (const options of [{}, { chunkHeader: "Guide\n" }])
      for (const parent of await parentsOf(options))
        for (const childOptions of [{}, options]) {
          const splitter = new Splitter({ ...SIZES, prependContext: true });
          for (const child of await splitter.splitDocuments([parent], childOptions)) {
            const { from, to } = child.metadata.loc.chars;
            const slice = parent.pageContent.slice(from, to);
            const prefix = `${options.chunkHeader ?? ""}${child.metadata.headings}\n\n`;
            expect(child.pageContent.slice(0, prefix.length)).toBe(prefix);
            expect(child.pageContent.endsWith(slice)).toBe(true);
            expect(slice).not.toMatch(/Guide|^Dock/);
            expect(slice).toMatch(/Then|[a-z]\.|60|tide|boat/);
          }
        }
  },
);

test.each([
  new MarkdownTextSplitter({ ...SIZES, splitAtHeadings: 3 }),
  new RecursiveCharacterTextSplitter(SIZES),
])("without context of its own, no child is the parent's header alone (%#)", async (splitter) => {
  for (const parent of await parentsOf({ chunkHeader: "Guide\n\n" })) {
    const [first] = await splitter.splitDocuments([parent]);
    const { from, to } = parent.metadata.loc.chars;
    expect(first.pageContent.length).toBeGreaterThan(parent.pageContent.length - (to - from));
  }
});

test("the depths of headings survive a copy of the metadata", async () => {
  const text = `## A\n\n${"Row out. ".repeat(20)}\n\n## B\n\nMoor.`;
  const [, parent] = await new MarkdownTextSplitter({
    chunkSize: 130,
    chunkOverlap: 0,
    minChunkSize: 130,
  }).createDocuments([text]);
  const copy = { ...parent, metadata: { ...parent.metadata, tenant: "gull" } };
  const children = await new MarkdownTextSplitter({ splitAtHeadings: 2 }).splitDocuments([copy]);
  expect(children.map(({ metadata }) => metadata.headings)).toEqual(["A", "B"]);
});

test("the headings of a nav end with it", async () => {
  const text =
    "<h1>Otters</h1><nav><h2>Menu</h2><h3>More</h3></nav><p>They swim.</p><h3>Food</h3><p>Fish.</p>";
  const chunks = await new HtmlTextSplitter({ splitAtHeadings: 3 }).splitChunks(text);
  expect(chunks.map(({ headings }) => headings)).toEqual(["Otters", "Otters > Food"]);
});
