import { Document } from "@langchain/core/documents";
import * as langchain from "@langchain/textsplitters";
import fc from "fast-check";
import { getEncoding } from "js-tiktoken";
import * as ours from "../../src";
import { check } from "../support/check";
import { budget, prose, textOf } from "../support/texts";

const word = fc.stringMatching(/^[a-z]{1,9}$/);

describe("side by side with LangChain", () => {
  beforeAll(() => jest.spyOn(console, "warn").mockImplementation());

  test("Character gives its chunks", () =>
    check(
      fc.asyncProperty(
        fc.array(word, { maxLength: 40, size: "max" }),
        fc.constantFrom(" ", "\n\n", ", ", "|", ""),
        fc.integer({ min: 1, max: 40 }),
        async (words, separator, chunkSize) => {
          const fields = { separator, chunkSize, chunkOverlap: 0 };
          const text = words.join(separator);
          expect(await new ours.CharacterTextSplitter(fields).splitText(text)).toEqual(
            await new langchain.CharacterTextSplitter(fields).splitText(text),
          );
        },
      ),
    ));

  test.each([
    ["oak elm ash fir yew", { separator: " ", chunkSize: 7, chunkOverlap: 3 }],
    ["oak elm a hornbeam b c", { separator: " ", chunkSize: 12, chunkOverlap: 5 }],
    ["abcdefghijklm", { separator: "", chunkSize: 5, chunkOverlap: 2 }],
    ["oak#elm#ash#fir", { separator: "#", chunkSize: 8, chunkOverlap: 0, keepSeparator: true }],
  ])("Character gives its chunks for %j with %j", async (text, fields) => {
    expect(await new ours.CharacterTextSplitter(fields).splitText(text)).toEqual(
      await new langchain.CharacterTextSplitter(fields).splitText(text),
    );
  });

  test.each(["gpt2", "cl100k_base"])("Token gives its windows in %s", async (encodingName) => {
    const tokenizer = getEncoding(encodingName);
    const text = prose(30);
    for (const [chunkSize, chunkOverlap] of [
      [10, 0],
      [10, 3],
      [10, 8],
      [64, 16],
      [512, 64],
    ]) {
      const fields = { encodingName, chunkSize, chunkOverlap };
      const theirs = Object.assign(new langchain.TokenTextSplitter(fields), { tokenizer });
      expect(await new ours.TokenTextSplitter(fields).splitText(text)).toEqual(
        await theirs.splitText(text),
      );
    }
  });

  test.each([
    {},
    { chunkHeader: "SOURCE: log\n" },
    { chunkHeader: "# ", appendChunkOverlapHeader: true },
    { chunkOverlapHeader: "… ", appendChunkOverlapHeader: true },
  ])('headers %j and "lines" give its Documents', async (headers) => {
    const fields = { chunkSize: 20, chunkOverlap: 0 };
    const documents = [
      new Document({
        pageContent: "\noak\nelm\n\nash and fir trees\n\nyew",
        metadata: { source: "a", loc: { pageNumber: 2 } },
      }),
      new Document({ pageContent: "alder" }),
      { pageContent: undefined, metadata: {} },
    ];
    expect(
      await new ours.CharacterTextSplitter({ ...fields, chunkMetadata: "lines" }).splitDocuments(
        documents,
        headers,
      ),
    ).toEqual(await new langchain.CharacterTextSplitter(fields).splitDocuments(documents, headers));
  });

  test.each([
    "CharacterTextSplitter",
    "RecursiveCharacterTextSplitter",
    "TokenTextSplitter",
    "MarkdownTextSplitter",
  ])("%s has its defaults", (name) => {
    const fieldsOf = ({
      chunkSize,
      chunkOverlap,
      keepSeparator,
      separator,
      separators,
      lc_id,
    }) => ({ chunkSize, chunkOverlap, keepSeparator, separator, separators, lc_id });
    expect(fieldsOf(new ours[name]())).toEqual(fieldsOf(new langchain[name]()));
    expect(new ours[name]()).toBeInstanceOf(langchain.TextSplitter);
  });
});

describe("with separators of the caller's", () => {
  beforeAll(() => jest.spyOn(console, "warn").mockImplementation());

  const SEPARATORS = ["\n\n", "\n", ". ", ", ", " ", "---", "#"];
  const lengthsOf = async (library, fields, text) =>
    (await new library.RecursiveCharacterTextSplitter(fields).splitText(text)).map(
      ({ length }) => length,
    );

  test("whenever all of LangChain's chunks fit, all ours do", () =>
    check(
      fc.asyncProperty(
        fc.shuffledSubarray([...SEPARATORS, ""], { minLength: 1 }),
        budget(60),
        fc.boolean(),
        textOf([...SEPARATORS, "tide", "Heron", "unpronounceableness", "潮", "e\u0301"]),
        async (separators, { chunkSize, chunkOverlap }, keepSeparator, text) => {
          const fields = { separators, chunkSize, chunkOverlap, keepSeparator };
          const fit = (lengths) => lengths.every((length) => length <= chunkSize);
          // Without keepSeparator, LangChain throws once it has used up the list.
          fc.pre(await lengthsOf(langchain, fields, text).then(fit, () => false));
          return fit(await lengthsOf(ours, fields, text));
        },
      ),
      1500,
    ));

  test("a piece stays whole only with allowFallback: false, and splitText then warns", async () => {
    const warn = jest.spyOn(console, "warn").mockImplementation().mockClear();
    const fields = { separators: ["\n"], chunkSize: 10 };
    expect(await lengthsOf(ours, fields, "Rain fell all day")).toEqual([9, 7]);
    expect(warn).not.toHaveBeenCalled();
    expect(await lengthsOf(ours, { ...fields, allowFallback: false }, "Rain fell all day")).toEqual(
      [17],
    );
    expect(warn.mock.calls).toEqual([
      ["Created a chunk of size 17, +\nwhich is longer than the specified 10"],
    ]);
  });

  test("every Document still has the key oversized", async () => {
    const splitter = new ours.RecursiveCharacterTextSplitter({ separators: ["\n"], chunkSize: 10 });
    const documents = await splitter.createDocuments(["Rain fell all day"]);
    expect(documents.map(({ metadata }) => metadata.oversized)).toEqual([false, false]);
  });
});
