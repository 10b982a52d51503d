// A subclass whose override only calls `super` gives exactly the chunks of its parent.
import fc from "fast-check";
import {
  AdaptiveTextSplitter,
  CharacterTextSplitter,
  HtmlTextSplitter,
  LatexTextSplitter,
  MarkdownTextSplitter,
  RecursiveCharacterTextSplitter,
  SemanticTextSplitter,
  TokenTextSplitter,
} from "../../src";
import { FORMAT_CHOICES } from "../../src/formats/formats";
import { check, collect } from "../support/check";
import { FORMAT_PIECES, budget, textOf } from "../support/texts";

const SUBCLASSES = [
  (Parent) =>
    class extends Parent {
      getIncisions(text, source) {
        return super.getIncisions(text, source);
      }
    },
  (Parent) =>
    class extends Parent {
      getIncisions = (text) => super.getIncisions(text);
    },
  (Parent) =>
    class extends Parent {
      *getIncisions(text, source) {
        for (const incision of super.getIncisions(text, source) ?? []) yield { ...incision };
      }
    },
];
const PARENTS = fc.oneof(
  fc.constant([AdaptiveTextSplitter, {}]),
  fc.constantFrom(...FORMAT_CHOICES).map((format) => [AdaptiveTextSplitter, { format }]),
  fc.constantFrom(
    ...[
      CharacterTextSplitter,
      HtmlTextSplitter,
      LatexTextSplitter,
      MarkdownTextSplitter,
      RecursiveCharacterTextSplitter,
      SemanticTextSplitter,
      TokenTextSplitter,
    ].map((Parent) => [Parent, {}]),
    [RecursiveCharacterTextSplitter, { separators: [] }],
  ),
);
const METADATA = [
  {},
  { source: "a.md" },
  { source: "a.py" },
  { source: "a.pdf" },
  { source: "a.csv", line: 3 },
  { loc: { pageNumber: 2 } },
  { source: "a.html", loc: { pages: { from: 1, to: 1 } } },
];
const PAGE = "# of boats: 3\nRow out.\n# of oars: 6\nRow back.\n## spare\nMoor at dusk.";
const documents = fc.array(
  fc.record({
    pageContent: fc.oneof(textOf([...FORMAT_PIECES, "§", "§"]), fc.constant(PAGE)),
    metadata: fc.constantFrom(...METADATA),
  }),
  { minLength: 1, maxLength: 3 },
);
const options = fc.record({
  prependContext: fc.boolean(),
  splitAtHeadings: fc.nat(2),
  headingKeys: fc.constantFrom([], ["h1", "h2"]),
});

/** Runs all calls at once, so that one text's format cannot leak into another's. */
function resultsOf(splitter, inputs, header) {
  return Promise.all(
    inputs.flatMap((input) => [
      splitter.splitDocuments([input], { chunkHeader: () => header }),
      splitter.splitText(input.pageContent),
      collect(splitter.streamChunks(input.pageContent.match(/[^]{1,50}/g) ?? [])),
    ]),
  );
}

beforeAll(() => void jest.spyOn(console, "warn").mockImplementation(() => undefined));
afterAll(() => void jest.restoreAllMocks());

test("getIncisions gives the parent's chunks, in any class and for any Document", () =>
  check(
    fc.asyncProperty(
      PARENTS,
      fc.constantFrom(...SUBCLASSES),
      fc.tuple(budget(80), options),
      fc.record({ addsSeparator: fc.boolean(), header: fc.constantFrom("", "Log\n") }),
      documents,
      async ([Parent, own], subclassOf, [sizes, fields], { addsSeparator, header }, given) => {
        const parents = await new MarkdownTextSplitter({ prependContext: true }).splitDocuments(
          given.slice(0, 1),
        );
        const [expected, actual] = await Promise.all(
          [Parent, subclassOf(Parent)].map((Splitter) => {
            const splitter = new Splitter({ ...sizes, ...fields, ...own });
            if (addsSeparator) splitter.separators = splitter.separators?.toSpliced(0, 0, "§");
            return resultsOf(splitter, [...given, ...parents], header);
          }),
        );
        expect(actual).toEqual(expected);
      },
    ),
  ));

test.each(METADATA)(
  "splitText cuts a Document with %j in the parent's format",
  async (metadata) => {
    class Passing extends AdaptiveTextSplitter {
      splitText(text) {
        return super.splitText(text);
      }
    }
    class Trimming extends AdaptiveTextSplitter {
      splitText(text) {
        return super.splitText(text.trim());
      }
    }
    const fields = { chunkSize: 50, chunkOverlap: 0, splitAtHeadings: 2 };
    for (const Subclass of [Passing, Trimming])
      expect(await new Subclass(fields).createDocuments([`${PAGE}\n`], metadata)).toEqual(
        await new AdaptiveTextSplitter(fields).createDocuments([`${PAGE}\n`], metadata),
      );
  },
);

test("another source asks super for another format", async () => {
  class AsMarkdown extends AdaptiveTextSplitter {
    getIncisions(text) {
      return super.getIncisions(text, "any.md");
    }
  }
  const splitter = new AsMarkdown({ splitAtHeadings: 2 });
  expect(await splitter.createDocuments([PAGE], { source: "a.pdf" })).toHaveLength(3);
});

test("a parser of one's own ranks above a separator in front of the default list", async () => {
  class AtOars extends MarkdownTextSplitter {
    getIncisions(text) {
      return [{ position: text.indexOf("oars"), level: 0 }];
    }
  }
  const splitter = new AtOars({ chunkSize: 20, chunkOverlap: 0 });
  splitter.separators.unshift("§");
  expect(await splitter.splitText("Two boats, oars § and a net")).toEqual([
    "Two boats,",
    "oars § and a net",
  ]);
});
