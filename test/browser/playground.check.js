// Needs Chromium and a build: npm run test:browser
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { after, test } from "node:test";
import * as langchain from "@langchain/textsplitters";
import { getEncoding } from "js-tiktoken";
import * as ours from "segmenting-text-splitters";
import { launchChromium } from "./chromium.js";
import { buildPlayground, settled } from "./playground.js";

const address = buildPlayground();
const browser = await launchChromium();
after(() => browser.close());

/** Runs `use` on a new page, and then asserts that the page made no request and threw no error. */
function playgroundTest(name, use, options = {}) {
  test(name, async () => {
    const context = await browser.newContext({ offline: true, ...options });
    const problems = [];
    // The workers are started from blobs, which are in the page's own memory.
    const isOwn = (url) => url === address || url.startsWith("blob:");
    context.on("request", (request) => isOwn(request.url()) || problems.push(request.url()));
    const page = await context.newPage();
    page.on("pageerror", (error) => problems.push(error.message));
    // A request that the page's policy blocks shows only in the console.
    page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
    await page.goto(address);
    await use(page);
    assert.deepEqual(problems, []);
    await context.close();
  });
}

async function chunksOn(page, side) {
  await settled(page);
  return page
    .locator(`#${side} .body`)
    .evaluateAll((bodies) => bodies.map(({ dataset }) => dataset.content));
}

async function figuresOn(page, side) {
  await settled(page);
  return page.locator(`#${side} [data-figure]`).allTextContents();
}

/** Runs the code that the page shows as a module of its own, with `text` in the place that it marks. */
async function runCodeOn(page, text) {
  const code = await page.locator("#code").textContent();
  const input = `${code.replace('"Your text"', () => JSON.stringify(text))}
    console.log(JSON.stringify(chunks.map(({ pageContent }) => pageContent)));`;
  return JSON.parse(execFileSync(process.execPath, ["--input-type=module"], { input }));
}

const openFile = (page, name, content) =>
  page.locator("#file").setInputFiles({ name, mimeType: "text/plain", buffer: content });

playgroundTest(
  "each sample is cut as the library cuts it, after a change of size",
  async (page) => {
    const sizes = { chunkSize: 180, chunkOverlap: 40 };
    await page.locator("[data-for=chunkSize]").fill("180");
    await page.locator("#chunkOverlap").fill("40");
    const pair = (name) => [ours, langchain].map((library) => new library[name](sizes));
    for (const [sample, splitters] of Object.entries({
      Prose: pair("RecursiveCharacterTextSplitter"),
      Markdown: pair("MarkdownTextSplitter"),
      "Wrapped text": pair("RecursiveCharacterTextSplitter"),
      Code: [ours, langchain].map((library) =>
        library.RecursiveCharacterTextSplitter.fromLanguage("js", sizes),
      ),
      CSV: [
        new ours.AdaptiveTextSplitter(sizes),
        new langchain.RecursiveCharacterTextSplitter(sizes),
      ],
    })) {
      await page.getByRole("button", { name: sample, exact: true }).click();
      const text = await page.locator("textarea").inputValue();
      assert.deepEqual(await chunksOn(page, "ours"), await splitters[0].splitText(text));
      assert.deepEqual(await chunksOn(page, "langchain"), await splitters[1].splitText(text));
    }
  },
);

playgroundTest("LangChain's Token splitter gets local ranks", async (page) => {
  const options = { chunkSize: 60, chunkOverlap: 50, encodingName: "cl100k_base" };
  await page.locator("#kind").selectOption("TokenTextSplitter");
  await page.locator("#chunkSize").fill("60");
  const text = await page.locator("textarea").inputValue();
  const theirs = new langchain.TokenTextSplitter(options);
  theirs.tokenizer = getEncoding("cl100k_base");
  assert.deepEqual(await chunksOn(page, "langchain"), await theirs.splitText(text));
  assert.deepEqual(
    await chunksOn(page, "ours"),
    await new ours.TokenTextSplitter(options).splitText(text),
  );
});

playgroundTest("the code that is shown gives the chunks that are shown", async (page) => {
  await page.getByRole("button", { name: "Markdown" }).click();
  await page.locator("#unit").selectOption("token");
  await page.locator("#chunkSize").fill("70");
  await page.locator("#tailRate").fill("0.5");
  await page.getByLabel("prependContext").check();
  const text = await page.locator("textarea").inputValue();
  assert.deepEqual(await chunksOn(page, "ours"), await runCodeOn(page, text));
});

playgroundTest("Infinity is a size", async (page) => {
  await page.locator("#chunkSize").fill("Infinity");
  const text = await page.locator("textarea").inputValue();
  for (const side of ["ours", "langchain"])
    assert.deepEqual(await chunksOn(page, side), [text.trim()]);
  assert.match(await page.locator("#code").textContent(), /chunkSize: Infinity,/);
  assert.deepEqual(await runCodeOn(page, text), [text.trim()]);
  await page.locator("#chunkSize").fill("-Infinity");
  assert.deepEqual(await chunksOn(page, "ours"), []);
});

playgroundTest("nothing of the last text stays after another file", async (page) => {
  const pointAtChunk = async () => {
    await settled(page);
    await page.locator("#ours .body").first().focus();
    assert.match(await page.locator("#details").textContent(), /Ours, chunk 1 of/);
  };
  await pointAtChunk();
  await openFile(page, "tide.txt", Buffer.from("The tide turned."));
  await page.locator("#ours .text", { hasText: "The tide turned." }).waitFor();
  assert.doesNotMatch(await page.locator("main").textContent(), /ferry|chunk 1 of/);
  await pointAtChunk();
  await openFile(page, "chart.png", Buffer.from([0x89, 0x50, 0, 0, 0, 1, 2, 3, 0, 4]));
  await page.getByText("chart.png is not text").waitFor();
  await settled(page);
  assert.doesNotMatch(await page.locator("main").textContent(), /tide|chunk 1 of/);
  assert.equal(await page.locator(".result:visible").count(), 0);
  assert.equal(await page.locator("textarea").inputValue(), "");
});

playgroundTest("files are read in the encodings that the command reads", async (page) => {
  const russian = "Прилив начинается в полдень, и лодки выходят из гавани в открытое море.";
  const inCyrillic = (letter) => letter.charCodeAt(0) - (letter > "z" ? 0x350 : 0);
  for (const [text, bytes, note] of [
    ["Café “Möwe”: 5 €", Buffer.from("Caf\xe9 \x93M\xf6we\x94: 5 \x80", "latin1"), /windows-1252/],
    [russian, Buffer.from([...russian].map(inCyrillic)), /windows-1251/],
    ["潮 🦦", Buffer.from("\ufeff潮 🦦", "utf16le"), /^$/],
    ["Möwe 🦦", Buffer.from("\ufeffMöwe 🦦"), /^$/],
  ]) {
    await openFile(page, "note.txt", bytes);
    await page.locator("#ours .text", { hasText: text }).waitFor();
    assert.deepEqual(await chunksOn(page, "ours"), [text]);
    assert.match(await page.locator("#text-note").textContent(), note);
  }
});

playgroundTest("both sides are counted in the same way", async (page) => {
  await page.locator("textarea").fill("Rain fell. We stayed in the boat.");
  await page.locator("#chunkOverlap").fill("0");
  await page.locator("#chunkSize").fill("25");
  assert.deepEqual(await figuresOn(page, "ours"), ["2", "10 / 22 / 22", "32", "0", "0", "0"]);
  assert.deepEqual(await figuresOn(page, "langchain"), ["2", "9 / 23 / 23", "32", "0", "1", "1"]);
  await page.locator("textarea").fill("We stayed in the boat all day and all night.");
  await page.locator("#chunkOverlap").fill("10");
  for (const side of ["ours", "langchain"]) {
    const [chunks, , , , starts, ends] = (await figuresOn(page, side)).map(Number);
    assert.deepEqual([starts, ends], [chunks - 1, chunks - 1]);
  }
  await page.locator("textarea").fill("Rain fell. We stayed in the boat.");
  await page.locator("#kind").selectOption("CharacterTextSplitter");
  for (const side of ["ours", "langchain"])
    assert.deepEqual(await figuresOn(page, side), ["1", "33 / 33 / 33", "33", "1", "0", "0"]);
});

playgroundTest("the library's errors and warnings stand beside their controls", async (page) => {
  const noteAfter = async (name, value) => {
    await page.locator(`#${name}`).fill(value);
    await settled(page);
    return page.locator(`#${name}-note`).textContent();
  };
  assert.equal(
    await noteAfter("tailRate", "2"),
    "tailRate must be a number from 0 to 1, but is 2.",
  );
  assert.equal(await page.locator(".body:visible").count(), 0);
  assert.equal(await noteAfter("tailRate", "0"), "");
  assert.match(
    await noteAfter("splitAtHeadings", "2"),
    /^splitAtHeadings has no effect on this RecursiveCharacterTextSplitter\./,
  );
  assert.match(await noteAfter("chunkOverlap", "900"), /^Cannot have chunkOverlap >= chunkSize/);
  assert.match(await noteAfter("chunkSize", "big"), /^chunkSize must be .* but is "big"/);
});

playgroundTest(
  "pointing at a chunk, or reaching it by keyboard, shows its metadata",
  async (page) => {
    await settled(page);
    const field = (name) => page.locator(`[data-field=${name}]`).textContent();
    await page.locator("#copy").focus();
    await page.keyboard.press("Tab");
    assert.match(await field("title"), /^Ours, chunk 1 of/);
    assert.match(await field("metadata"), /^body: "The night ferry/m);
    await page.locator("#langchain .body").first().hover();
    assert.equal(await field("metadata"), 'source: "ferry.txt"\nloc: {"lines":{"from":1,"to":1}}');
  },
);

playgroundTest("a dropped file stays text, and so does its name", async (page) => {
  const markup = `</script><img src=x onerror="globalThis.ran = 1">\r\n"><!-- &amp; 🦦`;
  const text = `# ${markup}\n\n${markup.repeat(8)}`;
  const dataTransfer = await page.evaluateHandle((content) => {
    const transfer = new globalThis.DataTransfer();
    transfer.items.add(new globalThis.File([content], "<img src=x>.md"));
    return transfer;
  }, text);
  await page.dispatchEvent("body", "drop", { dataTransfer });
  await page.locator("#ours .text", { hasText: "onerror" }).waitFor();
  await settled(page);
  for (const body of await page.locator(".body").all()) await body.focus();
  assert.deepEqual(await page.locator(".text").allTextContents(), [text, text]);
  assert.equal(await page.locator("img").count(), 0);
  await openFile(page, "<b>scan</b>.pdf", Buffer.from("%PDF-1.7"));
  await page.getByText("<b>scan</b>.pdf is not text").waitFor();
});

playgroundTest(
  "a megabyte is counted whole and drawn in parts, also on a narrow screen",
  async (page) => {
    const lines = Array.from(
      { length: 32_000 },
      (_, day) => `On day ${day} the tide came in late.`,
    );
    const text = lines.join(" ");
    await openFile(page, "tides.txt", Buffer.from(text));
    await page.locator("nav").waitFor();
    const splitter = new ours.RecursiveCharacterTextSplitter({ chunkSize: 250, chunkOverlap: 50 });
    const expected = await splitter.splitText(text);
    assert.equal((await figuresOn(page, "ours"))[0], expected.length.toLocaleString("en"));
    assert.ok((await page.locator("main *").count()) < 1000);
    await page.locator("#position").press("End");
    assert.equal((await chunksOn(page, "ours")).at(-1), expected.at(-1));
    assert.ok(await page.evaluate(() => globalThis.document.documentElement.scrollWidth <= 360));
  },
  { viewport: { width: 360, height: 700 } },
);
