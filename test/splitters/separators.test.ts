import * as library from "../../src";
import { expectCuts, prose } from "../support/texts";

const { MarkdownTextSplitter: Markdown, RecursiveCharacterTextSplitter: Recursive } = library;
const SIZES = { chunkSize: 120, chunkOverlap: 20 };
const TEXT = `# Fees\n\n${prose(4)}\n\n\`\`\`sh\n# no heading\n\nmoor\n\`\`\`\n\n## Fuel\n\n${prose(3)}`;

describe.each([Recursive, Markdown])("the default list of %p stands for the ladder", (Splitter) => {
  const withGetSeparators = (change) =>
    new (class extends Splitter {
      getSeparators() {
        return change(super.getSeparators(), this.separators);
      }
    })(SIZES);
  const withField = (change) => {
    const splitter = new Splitter(SIZES);
    return Object.assign(splitter, { separators: change(splitter.separators) });
  };

  test.each([
    ["in a copy", () => withField((list) => [...list])],
    ["behind another separator", () => withField((list) => ["§", ...list])],
    ["before another separator", () => withField((list) => [...list, "§"])],
    ["as a hook gives it", () => withGetSeparators((_, list) => ["§", ...list])],
    [
      "in a copy of its entry",
      () => withGetSeparators((entries) => entries.map((entry) => ({ ...entry }))),
    ],
  ])("%s", async (_name, create) =>
    expect(await create().createDocuments([TEXT])).toEqual(
      await new Splitter(SIZES).createDocuments([TEXT]),
    ),
  );

  test("and a separator before it ranks above it", () =>
    expectCuts(
      Object.assign(
        withField((list) => ["§", ...list]),
        { chunkSize: 34, chunkOverlap: 0, minChunkSize: 0 },
      ),
      "We pay at six.│§ Row out.\n\n# Fuel\n\nAt noon.",
    ));
});

test("LangChain's list, written out, is the ladder, and a part of it is not", async () => {
  const sizes = { chunkSize: 18, chunkOverlap: 0 };
  await expectCuts(
    new Recursive({ ...sizes, separators: ["\n\n", "\n", " ", ""] }),
    "Rain fell.│ We rowed back.",
  );
  await expectCuts(
    new Recursive({ ...sizes, separators: ["\n\n", " ", ""] }),
    "Rain fell. We│ rowed back.",
  );
});

test("a list that replaces the default turns the format off", async () => {
  const splitter = Object.assign(new Markdown(), { separators: ["\n\n", ""] });
  expect((await splitter.createDocuments([TEXT]))[0].metadata).not.toHaveProperty("headings");
});

describe("an option that can have no effect", () => {
  const warn = jest.spyOn(console, "warn").mockImplementation();
  beforeEach(() => warn.mockClear());

  test.each([
    ["RecursiveCharacter", { headingKeys: ["h1"] }, "Markdown"],
    ["RecursiveCharacter", { splitAtHeadings: 2 }, "Markdown"],
    ["Token", { prependContext: true }, "Markdown"],
    ["Token", { overlapAcrossParagraphs: false }, "RecursiveCharacter"],
    ["RecursiveCharacter", { separator: "," }, "Character"],
    ["Markdown", { separators: [","] }, "RecursiveCharacter"],
    ["Markdown", { format: "html" }, "Adaptive"],
  ])("is warned of once by %s: %j", async (name, fields, advised) => {
    const splitter = new library[`${name}TextSplitter`](fields);
    await splitter.splitText("oak");
    await splitter.createDocuments(["oak"], [], { chunkHeader: "# " });
    const message = new RegExp(
      `${Object.keys(fields)[0]} has no effect.*Use ${advised}TextSplitter`,
    );
    expect(warn.mock.calls).toEqual([[expect.stringMatching(message)]]);
  });

  test("is none where a format, a parser or the input has headings", async () => {
    const fields = { headingKeys: ["h1"], prependContext: true };
    class Parsing extends Recursive {
      getIncisions() {
        return [];
      }
    }
    const chunks = await new Markdown(fields).createDocuments([TEXT]);
    await new Recursive(fields).splitDocuments(chunks);
    await new Parsing({ ...fields, format: "mine" }).splitText(TEXT);
    expect(warn).not.toHaveBeenCalled();
  });
});
