import { RecordManager, index } from "@langchain/core/indexing";
import * as langchain from "@langchain/textsplitters";
import * as ours from "../../src";
import { prose } from "../support/texts";

// Some of these chunks are oversized on purpose, and each would print a warning.
beforeEach(() => void jest.spyOn(console, "warn").mockImplementation());
afterEach(() => void jest.restoreAllMocks());

const { RecursiveCharacterTextSplitter: Recursive } = ours;
const TEXT = prose(12);
const SIZES = { chunkSize: 200, chunkOverlap: 20 };
const CLASSES = ["Character", "RecursiveCharacter", "Token", "Markdown", "Adaptive"].map(
  (name) => ours[`${name}TextSplitter`],
);

describe.each(CLASSES)("%p", (Splitter) => {
  const documentsOf = (fields) => new Splitter(fields).createDocuments([TEXT]);

  test("works inside a Proxy, even one that wraps each method", async () => {
    const get = (target, key, proxy) =>
      typeof target[key] === "function" && key !== "constructor"
        ? (...args) => target[key].apply(proxy, args)
        : target[key];
    for (const handler of [{}, { get }])
      expect(await new Proxy(new Splitter(SIZES), handler).createDocuments([TEXT])).toEqual(
        await documentsOf(SIZES),
      );
  });

  test("rounds sizes down, and reads them from strings", async () => {
    const expected = await documentsOf({ chunkSize: 1000, chunkOverlap: 51 });
    expect(await documentsOf({ chunkSize: 1000.9, chunkOverlap: 512 * 0.1 })).toEqual(expected);
    expect(await documentsOf({ chunkSize: "1000", chunkOverlap: "51" })).toEqual(expected);
    const changed = Object.assign(new Splitter(), { chunkSize: "1000", chunkOverlap: 51.2 });
    expect(await changed.createDocuments([TEXT])).toEqual(expected);
  });

  test.each([{}, { lengthFunction: (text) => text.length }, { tailRate: 0.5 }])(
    "takes an endless size with %p",
    async (fields) => {
      const splitter = new Splitter({ ...fields, chunkSize: Infinity });
      expect([splitter.chunkSize, await splitter.splitText(TEXT)]).toEqual([Infinity, [TEXT]]);
    },
  );
});

test("one metadata object goes to every text", async () => {
  const documents = await new Recursive().createDocuments(["oak", "elm"], { source: "wood" });
  expect(documents.map(({ metadata }) => metadata.source)).toEqual(["wood", "wood"]);
});

test("an empty list of separators still cuts", async () => {
  const splitter = new Recursive({ separators: [], chunkSize: 7, chunkOverlap: 0 });
  expect(await splitter.splitText("oak elm ash")).toEqual(["oak elm", "ash"]);
});

const OVERRIDES = {
  mergeSplits: (Base) =>
    class extends Base {
      async mergeSplits(splits, separator) {
        return (await super.mergeSplits(splits, separator)).slice(1);
      }
    },
  splitOnSeparator: (Base) =>
    class extends Base {
      splitOnSeparator(text) {
        return text.split(/(?<=a )/);
      }
    },
  joinDocs: (Base) =>
    class extends Base {
      joinDocs(parts, separator) {
        return super.joinDocs(parts, separator)?.toUpperCase() ?? null;
      }
    },
  _splitText: (Base) =>
    class extends Base {
      _splitText(text, separators) {
        return super._splitText(text, separators.length > 3 ? [". ", ""] : separators);
      }
    },
};

describe.each(Object.keys(OVERRIDES))("an override of %s", (step) => {
  const names = ["RecursiveCharacter", "Markdown", ...(step === "_splitText" ? [] : ["Character"])];
  test.each(names)("gives LangChain's chunks in %s", async (name) => {
    jest.spyOn(console, "warn").mockImplementation();
    const [mine, theirs] = [ours, langchain].map(
      (library) => new (OVERRIDES[step](library[`${name}TextSplitter`]))(SIZES),
    );
    const expected = await theirs.splitText(TEXT);
    expect(await mine.splitText(TEXT)).toEqual(expected);
    const documents = await mine.createDocuments([TEXT]);
    expect(documents.map(({ pageContent }) => pageContent)).toEqual(expected);
    for (const { pageContent, metadata } of documents.filter(({ metadata }) => metadata.loc.chars))
      expect(TEXT.slice(metadata.loc.chars.from, metadata.loc.chars.to)).toBe(pageContent);
  });
});

test("overridden steps measure in the encoding", async () => {
  const Splitter = OVERRIDES.mergeSplits(ours.CharacterTextSplitter);
  const splitter = new Splitter({
    separator: " ",
    keepSeparator: true,
    chunkSize: 2,
    encodingName: "gpt2",
  });
  expect(await splitter.splitText("one two three four")).toEqual(["three four"]);
});

test("a subclass may use the names that it likes for its own members", async () => {
  class Own extends Recursive {
    tokenizer = { sentences: () => [] };
    recipe = "soup";
    formats = ["pdf"];
    addDocuments() {}
  }
  expect(await new Own(SIZES).createDocuments([TEXT])).toEqual(
    await new Recursive(SIZES).createDocuments([TEXT]),
  );
});

test('"langchain" writes its keys alone, and warns of an oversized chunk', async () => {
  const warn = jest.spyOn(console, "warn").mockImplementation().mockClear();
  const create = (library) =>
    new library.CharacterTextSplitter({
      chunkSize: 5,
      chunkOverlap: 0,
      chunkMetadata: "langchain",
    }).createDocuments(["hornbeam\n\noak"], [{ loc: "Bergen", body: "mail" }]);
  expect(await create(ours)).toEqual(await create(langchain));
  expect(warn.mock.calls).toEqual([warn.mock.calls[1], warn.mock.calls[1]]);
});

test.each([
  ["full", {}, true],
  ["full", { from: "ann", to: "bo" }, false],
  ["lines", { from: "ann", to: "bo" }, true],
  ["langchain", { from: "ann", to: "bo" }, true],
])(
  "index() in mode %s with %j embeds only what changed: %p",
  async (chunkMetadata, metadata, isSparing) => {
    const keys = new Set();
    const recordManager = Object.assign(Object.create(RecordManager.prototype), {
      getTime: async () => 0,
      exists: async (asked) => asked.map((key) => keys.has(key)),
      update: async (added) => added.forEach((key) => keys.add(key)),
    });
    const add = async (text) => {
      const docsSource = await new Recursive({ ...SIZES, chunkMetadata }).createDocuments(
        [text],
        metadata,
      );
      return index({ docsSource, recordManager, vectorStore: { addDocuments: async () => {} } });
    };
    await add(TEXT);
    const { numAdded, numSkipped } = await add(`So ${TEXT}`);
    expect(numAdded < numSkipped / 4).toBe(isSparing);
  },
);
