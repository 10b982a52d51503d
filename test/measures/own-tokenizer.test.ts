import fc from "fast-check";
import * as gptTokenizer from "gpt-tokenizer/encoding/cl100k_base";
import { getEncoding } from "js-tiktoken";
import { RecursiveCharacterTextSplitter, TokenTextSplitter } from "../../src";
import { check, collect } from "../support/check";
import { assertInvariants } from "../support/invariants";
import { anyText, budget, prose } from "../support/texts";

const tiktoken = getEncoding("cl100k_base");
const words = ["[CLS]"];
/** Like BERT's: it adds a start token, and loses case and spaces. */
const lossy = {
  encode: (text) => [
    0,
    ...(text.toLowerCase().match(/\w{1,4}|\S/gu) ?? []).map((word) => words.push(word) - 1),
  ],
  decode: (tokens) => tokens.map((token) => words[token]).join(" "),
};
const mute = { encode: lossy.encode, decode: () => "" };

describe.each([
  ["js-tiktoken", tiktoken, (text) => tiktoken.encode(text, [], []).length],
  [
    "gpt-tokenizer",
    gptTokenizer,
    (text) => gptTokenizer.countTokens(text, { disallowedSpecial: new Set() }),
  ],
  ["a lossy tokenizer", lossy, (text) => lossy.encode(text).length],
  ["one that cannot decode", mute, (text) => lossy.encode(text).length],
])("with %s", (_name, tokenizer, measure) => {
  test.each([RecursiveCharacterTextSplitter, TokenTextSplitter])("%p is exact", (Splitter) =>
    check(
      fc.asyncProperty(anyText, budget(30), async (text, sizes) => {
        assertInvariants(text, await new Splitter({ ...sizes, tokenizer }).splitChunks(text), {
          ...sizes,
          measure,
        });
      }),
      80,
    ),
  );

  test("without token windows, it cuts as its count does as a lengthFunction, in a stream too", () =>
    check(
      fc.asyncProperty(anyText, budget(30), async (text, sizes) => {
        const splitter = new RecursiveCharacterTextSplitter({ ...sizes, tokenizer });
        const counting = new RecursiveCharacterTextSplitter({ ...sizes, lengthFunction: measure });
        const expected = await counting.splitChunks(text);
        expect(await splitter.splitChunks(text)).toEqual(expected);
        expect(await collect(splitter.streamChunks(text.match(/[^]{1,7}/g) ?? []))).toEqual(
          expected,
        );
      }),
      80,
    ));

  test("chunks are nearly full", async () => {
    const text = prose(30);
    const chunks = await new TokenTextSplitter({
      chunkSize: 100,
      chunkOverlap: 0,
      tokenizer,
    }).splitText(text);
    expect(chunks.length).toBeLessThan(measure(text) / 85);
  });
});

test.each([tiktoken, gptTokenizer])(
  "as a field, it wins over encodingName (%#)",
  async (tokenizer) => {
    const text = `${prose(20)} 潮が満ちる<|endoftext|>🦦 ${prose(2)}`;
    const fields = { chunkSize: 20, chunkOverlap: 5, allowedSpecial: "all" };
    expect(
      await Object.assign(new TokenTextSplitter(fields), { tokenizer }).splitChunks(text),
    ).toEqual(
      await new TokenTextSplitter({ ...fields, encodingName: "cl100k_base" }).splitChunks(text),
    );
    await expect(
      new TokenTextSplitter({ tokenizer, allowedSpecial: [] }).splitText(text),
    ).rejects.toThrow("<|endoftext|>");
  },
);

test("without token windows, it encodes no more than a lengthFunction, and decodes nothing", async () => {
  const sizes = { chunkSize: 100, chunkOverlap: 20 };
  const [encode, decode] = [jest.fn(lossy.encode), jest.fn(lossy.decode)];
  const lengthFunction = jest.fn((text) => lossy.encode(text).length);
  for (const fields of [{ tokenizer: { encode, decode } }, { lengthFunction }])
    await new RecursiveCharacterTextSplitter({ ...sizes, ...fields }).splitText(prose(30));
  expect(encode.mock.calls).toEqual(lengthFunction.mock.calls);
  expect(decode).not.toHaveBeenCalled();
});

test("a subclass can put its separators above the token windows", async () => {
  class Lines extends TokenTextSplitter {
    getSeparators() {
      return ["\n", ...super.getSeparators()];
    }
  }
  const splitter = new Lines({ chunkSize: 3, chunkOverlap: 0, tokenizer: lossy });
  expect(await splitter.splitText("oak\nharbourmaster")).toEqual(["oak", "harbourm", "aster"]);
});

test.each([tiktoken, gptTokenizer])("special tokens hold with separators too (%#)", (tokenizer) =>
  check(
    fc.asyncProperty(fc.nat(60), fc.integer({ min: 2, max: 6 }), async (length, chunkSize) => {
      const split = (fields, text) =>
        new TokenTextSplitter({ tokenizer, chunkSize, separators: [" "], ...fields }).splitChunks(
          text,
        );
      const text = `${"潮".repeat(length)}<|endoftext|>${"潮".repeat(20)}`;
      await expect(split({ disallowedSpecial: "all" }, text)).rejects.toThrow("<|endoftext|>");
      const fields = { allowedSpecial: ["<|endoftext|>"], disallowedSpecial: [] };
      expect(await split(fields, "<|endoftext|>")).toMatchObject([{ size: 1 }]);
    }),
    60,
  ),
);

test("a counted header that fills the size together with the start mark is an error", () =>
  expect(
    new RecursiveCharacterTextSplitter({
      tokenizer: lossy,
      chunkSize: 3,
      countChunkHeader: true,
    }).createDocuments(["We lay in the bay all day."], [], { chunkHeader: "Log: " }),
  ).rejects.toThrow(/counted chunkHeader.*smaller than chunkSize/));

test("a bad tokenizer is named", async () => {
  expect(() => new TokenTextSplitter({ tokenizer: "bert" })).toThrow(/tokenizer.*"bert"/);
  const tokenizer = { encode: () => 7, decode: String };
  for (const Splitter of [TokenTextSplitter, RecursiveCharacterTextSplitter])
    await expect(new Splitter({ tokenizer }).splitText("oak")).rejects.toThrow(
      /tokenizer.encode.*7/,
    );
});

describe("tokenizers as they come", () => {
  const TEXT = "L’été, le bateau déjà amarré reçoit ☂ des élèves âgés. ".repeat(60);
  const pieces = ["[CLS]", "[UNK]", "[SEP]"];
  const idOf = (piece) => (piece === "☂" ? 1 : pieces.push(piece) - 1);
  /** Drops accents too, and does not know every character. */
  const encode = (text) => [
    0,
    ...(
      text
        .normalize("NFD")
        .replace(/\p{M}/gu, "")
        .toLowerCase()
        .match(/\w{1,3}|\S/gu) ?? []
    ).map(idOf),
    2,
  ];
  const decode = (ids) => ids.map((id) => pieces[id]).join(" ");

  test.each([
    ["gives ids", (text) => ({ ids: encode(text) })],
    ["drops its marks if it gets options", (text, options) => encode(text).slice(options ? 2 : 0)],
  ])("one that %s fills its chunks, and no more", async (_name, own) => {
    const splitter = new TokenTextSplitter({
      chunkSize: 128,
      chunkOverlap: 0,
      tokenizer: { encode: own, decode },
    });
    const sizes = (await splitter.splitText(TEXT))
      .slice(0, -1)
      .map((chunk) => encode(chunk).length);
    expect(sizes.filter((size) => size < 122 || size > 128)).toEqual([]);
  });
});
