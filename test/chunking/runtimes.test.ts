import { RecursiveCharacterTextSplitter } from "../../src";
import { assertInvariants } from "../support/invariants";
import { prose } from "../support/texts";

const TEXT = prose(150);
const splitter = new RecursiveCharacterTextSplitter({ chunkSize: 60 });

async function withGlobals(replacements, work) {
  const before = Object.getOwnPropertyDescriptors(globalThis);
  for (const [name, value] of Object.entries(replacements))
    Object.defineProperty(globalThis, name, { value, configurable: true });
  try {
    return await work();
  } finally {
    for (const name of Object.keys(replacements))
      Object.defineProperty(globalThis, name, before[name]);
  }
}

function throwing() {
  throw new Error("not in this runtime");
}

function silent() {
  return { port1: { close() {} }, port2: { postMessage() {} } };
}

test.each([
  ["missing", undefined],
  ["throwing", throwing],
  ["silent", silent],
])("%s timers cost only the pause", async (_name, timer) => {
  let time = 0;
  const globals = {
    setImmediate: timer,
    setTimeout: timer,
    MessageChannel: timer,
    performance: { now: () => (time += 100) },
  };
  expect(await withGlobals(globals, () => splitter.splitText(TEXT))).toEqual(
    await splitter.splitText(TEXT),
  );
  expect(time).toBeGreaterThan(1000);
});

test("without Intl.Segmenter, CJK and emoji are still cut between characters", async () => {
  const text = `${"今天早上下雨了我们没有出海".repeat(3)}${"👩‍👩‍👧".repeat(3)}नाव्चली`;
  const sizes = { chunkSize: 9, chunkOverlap: 0 };
  const chunks = await withGlobals({ Intl: {} }, () =>
    new RecursiveCharacterTextSplitter(sizes).splitChunks(text),
  );
  assertInvariants(text, chunks, sizes);
  expect(chunks.filter((chunk) => chunk.text.includes("👩‍👩‍👧"))).toHaveLength(3);
});
