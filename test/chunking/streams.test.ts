import { Readable } from "node:stream";
import fc from "fast-check";
import {
  CharacterTextSplitter,
  RecursiveCharacterTextSplitter,
  TokenTextSplitter,
} from "../../src";
import { check, collect } from "../support/check";
import { PIECES, budget, prose, textOf } from "../support/texts";

async function* inPieces(whole, lengths) {
  for (let start = 0, index = 0; start < whole.length; index++) {
    const end = start + lengths[index % lengths.length];
    yield whole.slice(start, end);
    start = end;
  }
}

// Long enough that the stream has to let go of text, with runs longer than any look-ahead.
const run = fc
  .tuple(fc.constantFrom("\n", " ", "\r\n", ",", "-", "a", "🇳🇴"), fc.nat(700))
  .map(([piece, count]) => piece.repeat(count));
const passage = fc
  .tuple(textOf(PIECES), fc.integer({ min: 1, max: 12 }))
  .map(([text, count]) => text.repeat(count));
const longText = fc
  .array(fc.oneof(passage, passage, run), { maxLength: 20, size: "max" })
  .map((parts) => parts.join(""));
const lengths = fc.array(
  fc.oneof(fc.integer({ min: 1, max: 5 }), fc.integer({ min: 1, max: 900 })),
  { minLength: 1 },
);

test.each([
  ["the prose ladder", RecursiveCharacterTextSplitter, {}],
  [
    "patterns",
    RecursiveCharacterTextSplitter,
    { separators: [{ pattern: "! ", hard: true }, /(?<=\d)\s+/, /^H/m, "\n\n", "---", ""] },
  ],
  ["a dropped separator", CharacterTextSplitter, { separator: "," }],
  ["token windows", TokenTextSplitter, {}],
  ["prose in tokens", RecursiveCharacterTextSplitter, { encodingName: "cl100k_base" }],
  [
    "a lengthFunction",
    RecursiveCharacterTextSplitter,
    { lengthFunction: async (text) => 2 + Math.ceil(Buffer.byteLength(text) / 3) },
  ],
])("with %s, a stream gives the chunks of the whole text", (_name, Splitter, fields) =>
  check(
    fc.asyncProperty(
      longText,
      budget(300),
      lengths,
      fc.boolean(),
      fc.boolean(),
      async (text, sizes, lengths, asBytes, stripWhitespace) => {
        const splitter = new Splitter({
          ...fields,
          ...sizes,
          chunkSize: sizes.chunkSize + 10,
          stripWhitespace,
        });
        const streamed = await collect(
          splitter.streamChunks(inPieces(asBytes ? Buffer.from(text) : text, lengths)),
        );
        expect(streamed).toEqual(await splitter.splitChunks(text));
      },
    ),
    40,
  ),
);

const splitter = new RecursiveCharacterTextSplitter();
const TEXT = prose(200);

test.each([
  ["a string", () => TEXT],
  ["a Node stream", () => Readable.from([Buffer.from(TEXT)])],
  ["a web stream", () => new Blob([TEXT]).stream()],
])("reads %s", async (_name, source) => {
  expect(await collect(splitter.streamChunks(source()))).toEqual(await splitter.splitChunks(TEXT));
});

test("reads little ahead, and stopping early releases the source", async () => {
  let read = 0;
  const cancel = jest.fn();
  const endless = new ReadableStream({
    pull: (controller) => controller.enqueue(`Line ${++read}.\n`.padEnd(100, "x ")),
    cancel,
  });
  for await (const chunk of splitter.streamChunks(endless)) if (chunk.index === 1) break;
  expect(read).toBeLessThan(40);
  expect(cancel).toHaveBeenCalled();
  expect(endless.locked).toBe(false);
});

test("a source's error reaches the caller", async () => {
  const error = new Error("disk gone");
  async function* failing() {
    yield TEXT;
    throw error;
  }
  await expect(collect(splitter.streamChunks(failing()))).rejects.toBe(error);
  await expect(
    collect(
      splitter.streamChunks(new ReadableStream({ pull: (controller) => controller.error(error) })),
    ),
  ).rejects.toBe(error);
});

test.each([
  [7, /source.*7/],
  [[7], /piece of source.*7/],
  [[Uint8Array.of(0x63, 0xe9, 0x20)], /UTF-8/],
  [[Uint8Array.of(0xe2, 0x82)], /UTF-8/],
])("rejects the source %p", (source, message) =>
  expect(collect(splitter.streamChunks(source))).rejects.toThrow(message),
);

test("streamDocuments gives the Documents of splitDocuments, one input at a time", async () => {
  const documents = [1, 2, 3].map((page) => ({ pageContent: prose(9, page), metadata: { page } }));
  expect(await collect(splitter.streamDocuments(documents))).toEqual(
    await splitter.splitDocuments(documents),
  );
  const source = documents.values();
  await splitter.streamDocuments(source).next();
  expect([...source]).toHaveLength(2);
});

describe("an AbortSignal", () => {
  const reason = new Error("enough");
  const abortingNextTurn = () => {
    const controller = new AbortController();
    setImmediate(() => controller.abort(reason));
    return { signal: controller.signal };
  };
  const tiny = new RecursiveCharacterTextSplitter({ chunkSize: 10 });
  const long = TEXT.repeat(100);

  // The abort can only fire if the work gives the event loop a turn.
  test.each([
    ["invoke", (options) => tiny.invoke([{ pageContent: long, metadata: {} }], options)],
    ["splitChunks", (options) => tiny.splitChunks(long, options)],
    ["streamChunks", (options) => collect(tiny.streamChunks(long, options))],
    [
      "many small documents",
      (options) => collect(tiny.streamDocuments(Array(1e6).fill({ pageContent: "" }), options)),
    ],
    [
      "a lengthFunction that hangs",
      (options) =>
        new CharacterTextSplitter({ lengthFunction: () => new Promise(() => {}) }).splitText(
          "oak",
          options,
        ),
    ],
  ])("stops %s", (_name, work) => expect(work(abortingNextTurn())).rejects.toBe(reason));

  test("ends a wait for input, and releases the source", async () => {
    const silent = new Readable({ read() {} });
    await expect(collect(tiny.streamChunks(silent, abortingNextTurn()))).rejects.toBe(reason);
    expect(silent.destroyed).toBe(true);
  });
});

test.each([{}, { encodingName: "cl100k_base" }, { separators: ["\n\n", ""] }])(
  "with %p, a step that pauses inside a long gap goes on correctly",
  async (fields) => {
    const text = ["Rain fell.", "Wind rose.", "We left."].join(" \n".repeat(1_100_000));
    const gapped = new RecursiveCharacterTextSplitter(fields);
    const chunks = await gapped.splitChunks(text);
    expect(chunks.map((chunk) => [chunk.text, chunk.lines.from])).toEqual([
      ["Rain fell.", 1],
      ["Wind rose.", 1_100_001],
      ["We left.", 2_200_001],
    ]);
    expect(await collect(gapped.streamChunks(inPieces(text, [70_000])))).toEqual(chunks);
  },
);

test("a stream judges wrapped text and records as the whole text does", async () => {
  const wrapped = prose(60).replace(/(.{1,72})(?: |$)/gm, "$1\n");
  const text = wrapped + prose(20).toLowerCase().replaceAll(". ", "\n") + wrapped;
  const small = new RecursiveCharacterTextSplitter({ chunkSize: 150, chunkOverlap: 50 });
  expect(await collect(small.streamChunks(text.match(/[^]{1,61}/g)))).toEqual(
    await small.splitChunks(text),
  );
});
