import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import { test } from "node:test";
import { buildSync } from "esbuild";
import { RecursiveCharacterTextSplitter } from "segmenting-text-splitters";
import { HERE, QUIET, TEXT, binary, freePort, postText, workFile } from "./support.js";

const NAME = "segmenting-text-splitters";
// Small chunks make the work long enough for pauses.
const SIZES = { chunkSize: 40, chunkOverlap: 10 };
const expected = await new RecursiveCharacterTextSplitter(SIZES).createDocuments([TEXT]);
const textFile = workFile("text.md", TEXT);

const importing = (entry) => `import { RecursiveCharacterTextSplitter } from "${entry}";`;
const SPLIT = `const split = async (text) => JSON.stringify(
  await new RecursiveCharacterTextSplitter(${JSON.stringify(SIZES)}).createDocuments([text]));`;
const SCRIPT = `${importing(NAME)} import { readFileSync } from "node:fs"; ${SPLIT}
  console.log(await split(readFileSync(${JSON.stringify(textFile)}, "utf8")));`;

const run = (command, args, options) =>
  execFileSync(command, args, {
    cwd: HERE,
    env: QUIET,
    encoding: "utf8",
    maxBuffer: 1e8,
    ...options,
  });

function assertSplit(output) {
  assert.ok(TEXT.length === 300_000 && expected.length > 5000);
  assert.ok(output.trim() === JSON.stringify(expected), output.slice(0, 500));
}

// The packages of Node's binaries link their own `node`, which npm puts first on a script's path.
// That is why this folder's test script names the Node that runs npm.
test("the current Node, by import and by require", () => {
  const node = join(HERE, "node_modules/.bin/node");
  assert.match(run(node, ["--version"]), /^v26\./);
  assertSplit(run(node, [workFile("node.mjs", SCRIPT)]));
  const required = `const { RecursiveCharacterTextSplitter } = require("${NAME}"); ${SPLIT}
    split(require("node:fs").readFileSync(${JSON.stringify(textFile)}, "utf8")).then(console.log);`;
  assertSplit(run(node, [workFile("node.cjs", required)]));
});

test("Bun", () =>
  assertSplit(run(binary("@oven", "bin/bun"), ["--no-install", workFile("bun.mjs", SCRIPT)])));

const DENO_FLAGS =
  "run --no-lock --cached-only --node-modules-dir=manual --allow-read --allow-env".split(" ");

test("Deno", () =>
  assertSplit(run(binary("@deno", "deno"), [...DENO_FLAGS, workFile("deno.mjs", SCRIPT)])));

test("LangChain 0.3", () => {
  const check = `import { TextSplitter } from "@langchain/textsplitters";
    import core from "@langchain/core/package.json" with { type: "json" };
    if (!core.version.startsWith("0.3.") || !(new RecursiveCharacterTextSplitter() instanceof TextSplitter))
      throw new Error("These are not the peers.");`;
  const cwd = join(HERE, "langchain-0.3");
  assertSplit(run(process.execPath, ["--input-type=module", "-e", SCRIPT + check], { cwd }));
});

// An arrow field that drops the run manager keeps its filter only through AsyncLocalStorage.
const CUSTOMERS = `import { PassageRetriever } from "${NAME}/retriever";
  class Arrow extends PassageRetriever {
    _getRelevantDocuments = async (query) => (await null, super._getRelevantDocuments(query));
  }
  const rows = [];
  const retriever = new Arrow({ vectorstore: {
    addDocuments: async (added) => void rows.push(...added), similaritySearch: async () => rows } });
  const names = ["gull", "tern"];
  await retriever.addDocuments(names.map((name) => ({ pageContent: name, metadata: { name } })));
  const views = [...names.map((name) => retriever.withFilter({ name })), retriever];
  const answers = await Promise.all(views.map((view) => view.invoke("Who?")));
  console.log(answers.map((passages) => passages.map(({ pageContent }) => pageContent)).join(" "));`;

test("a subclass keeps customers apart in Node, Bun and Deno, and with LangChain 0.3", () => {
  const file = workFile("customers.mjs", CUSTOMERS);
  const cwd = join(HERE, "langchain-0.3");
  for (const output of [
    run(join(HERE, "node_modules/.bin/node"), [file]),
    run(binary("@oven", "bin/bun"), ["--no-install", file]),
    run(binary("@deno", "deno"), [...DENO_FLAGS, file]),
    run(process.execPath, ["--input-type=module", "-e", CUSTOMERS], { cwd }),
  ])
    assert.equal(output.trim(), "gull tern gull,tern");
});

for (const entry of [NAME, `${NAME}/lite`]) {
  test(`workerd, with ${entry}`, async () => {
    const contents = `${importing(entry)} ${SPLIT}
      export default { fetch: async (request) => new Response(await split(await request.text())) };`;
    const stdin = { contents, resolveDir: HERE };
    const options = { stdin, tsconfigRaw: {}, bundle: true, format: "esm", write: false };
    workFile("worker.js", buildSync(options).outputFiles[0].text);
    const port = await freePort();
    const config = `using Workerd = import "/workerd/workerd.capnp";
      const config :Workerd.Config = (
        services = [(name = "main", worker = (
          modules = [(name = "worker", esModule = embed "worker.js")], compatibilityDate = "2026-01-01"))],
        sockets = [(name = "http", address = "127.0.0.1:${port}", http = (), service = "main")]);`;
    const args = ["serve", workFile("worker.capnp", config)];
    assertSplit(await postText(binary("@cloudflare", "bin/workerd"), args, port));
  });
}

test("a Next.js edge route", async () => {
  const app = join(
    workFile("next/next.config.mjs", "export default { eslint: { ignoreDuringBuilds: true } };"),
    "..",
  );
  workFile("next/jsconfig.json", "{}");
  workFile(
    "next/app/split/route.js",
    `${importing(`${NAME}/lite`)} ${SPLIT} export const runtime = "edge";
    export async function POST(request) { return new Response(await split(await request.text())); }`,
  );
  const next = join(HERE, "node_modules/next/dist/bin/next");
  const build = spawnSync(process.execPath, [next, "build", app], { env: QUIET, encoding: "utf8" });
  assert.equal(build.status, 0, build.stdout + build.stderr);
  assert.doesNotMatch(build.stdout + build.stderr, /segmenting-text-splitters\/dist/);
  const port = await freePort();
  const args = [next, "start", app, "-H", "127.0.0.1", "-p", String(port)];
  assertSplit(await postText(process.execPath, args, port, "/split"));
});

test("jest with jsdom, with real and fake timers", () => {
  workFile("jest/expected.json", JSON.stringify(expected));
  const file = workFile(
    "jest/split.test.cjs",
    `// LangChain itself needs these, which jsdom lacks.
    const { TextEncoder, TextDecoder } = require("node:util");
    Object.assign(globalThis, { TextEncoder, TextDecoder, ReadableStream: require("node:stream/web").ReadableStream });
    const { RecursiveCharacterTextSplitter } = require("${NAME}"); ${SPLIT}
    const read = (path) => require("node:fs").readFileSync(path, "utf8");
    test.each([false, true])("fake timers: %p", async (isFake) => {
      if (isFake) jest.useFakeTimers({ doNotFake: ["performance"] });
      const output = await split(read(${JSON.stringify(textFile)}));
      expect(output === read(__dirname + "/expected.json")).toBe(true);
    }, 60000);`,
  );
  const config = { rootDir: join(file, ".."), testEnvironment: "jsdom", transform: {} };
  run(process.execPath, ["node_modules/jest/bin/jest.js", "--config", JSON.stringify(config)], {
    stdio: "pipe",
  });
});
