import {
  CharacterTextSplitter,
  RecursiveCharacterTextSplitter,
  TokenTextSplitter,
} from "../../src";

describe.each([CharacterTextSplitter, RecursiveCharacterTextSplitter, TokenTextSplitter])(
  "%p",
  (Splitter) => {
    test.each([
      ["chunkSize", [0, -1, 0.5, NaN, -Infinity, "two"]],
      ["chunkOverlap", [-1, -0.5, NaN, "two", Infinity, 1000]],
      ["minChunkSize", [-1, 2.5, NaN, "9", 1001]],
      ["tailRate", [-0.1, 1.5, NaN, "0.5"]],
      ["encodingName", ["gpt9", "toString", 7]],
      ["keepSeparator", ["both"]],
      ["chunkMetadata", ["all"]],
      ["allowFallback", ["no"]],
      ["lengthFunction", [7]],
    ])("names %s and its value", (option, values) => {
      for (const value of values) {
        expect(() => new Splitter({ [option]: value })).toThrow(new RegExp(`${option}.*${value}`));
      }
    });

    test.each([7, null, undefined])("rejects the text %p", async (text) => {
      await expect(new Splitter().splitText(text)).rejects.toThrow(
        `text must be a string, but is ${text}.`,
      );
      await expect(new Splitter().createDocuments(["oak", text])).rejects.toThrow("texts[1]");
    });

    test.each(["", " \n\r\n\t", "\ufeff"])("gives no chunks for %j", async (text) => {
      expect(await new Splitter().createDocuments([text])).toEqual([]);
    });
  },
);

test.each([NaN, -1, "3", undefined, Infinity])("rejects the length %p", async (length) => {
  for (const lengthFunction of [() => length, async () => length]) {
    await expect(
      new RecursiveCharacterTextSplitter({ lengthFunction }).splitText("oak"),
    ).rejects.toThrow(new RegExp(`lengthFunction.*${length}`));
  }
});

test("names a bad separator", () => {
  expect(() => new RecursiveCharacterTextSplitter({ separators: [" ", 7] })).toThrow(
    /separators\[1\].*7/,
  );
  expect(() => new RecursiveCharacterTextSplitter({ separators: " " })).toThrow(
    /separators must be an array/,
  );
  expect(() => new CharacterTextSplitter({ separator: { pattern: " ", level: "high" } })).toThrow(
    /separator\.level.*high/,
  );
});

test("names what is no Document", async () => {
  await expect(new CharacterTextSplitter().splitDocuments(["oak"])).rejects.toThrow(
    /documents\[0\].*"oak"/,
  );
});
