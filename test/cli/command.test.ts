import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { linkSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { AdaptiveTextSplitter } from "../../src";
import { version } from "../../package.json";
import { prose } from "../support/texts";

const COMMAND = ["--import", "tsx", "src/cli/main.ts"];
const folder = mkdtempSync(join(tmpdir(), "segment-text-"));
afterAll(() => rmSync(folder, { recursive: true }));

function file(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

const run = (args, input = "") =>
  spawnSync(process.execPath, [...COMMAND, ...args], { input, encoding: "utf8", maxBuffer: 1e8 });
const parse = (lines) =>
  lines
    .split("\n")
    .slice(0, -1)
    .map((line) => JSON.parse(line));
const texts = (lines) => parse(lines).map((document) => document.pageContent);

test("writes the library's Documents for each file", async () => {
  const contents = [`# Tides\n\n${prose(5)}`, prose(4)];
  const sources = [file("a.md", contents[0]), file("b.txt", contents[1])];
  const flags =
    "--chunk-size 60 --chunk-overlap 10 --tail-rate 0.5 --tokens cl100k_base --metadata flat --prepend-context";
  const { status, stdout, stderr } = run([...flags.split(" "), ...sources]);
  const splitter = new AdaptiveTextSplitter({
    chunkSize: 60,
    chunkOverlap: 10,
    tailRate: 0.5,
    encodingName: "cl100k_base",
    chunkMetadata: "flat",
    prependContext: true,
  });
  expect(parse(stdout)).toEqual(
    await splitter.createDocuments(
      contents,
      sources.map((source) => ({ source })),
    ),
  );
  expect([status, stderr]).toEqual([0, ""]);
});

test("a long text is streamed to the same Documents, without their total", async () => {
  const text = prose(2500);
  const expected = await new AdaptiveTextSplitter().createDocuments([text], [{ source: "stdin" }]);
  for (const { metadata } of expected) delete metadata.loc.totalChunks;
  expect(parse(run([], text).stdout)).toEqual(expected);
});

test("separators may be repeated, start with a dash and hold escapes", () => {
  const { stdout } = run(
    ["--separator", "--", "--separator", "\\t", "--chunk-size", "7", "--chunk-overlap", "0"],
    "a--b\tc d\te f g",
  );
  expect(texts(stdout)).toEqual(["a--b", "c d", "e f g"]);
});

test("writes before its input ends, and ends quietly on a closed pipe", async () => {
  const child = spawn(process.execPath, [...COMMAND, "--format", "logs"]);
  let stderr = "";
  child.stderr.on("data", (data) => (stderr += data));
  child.stdin.on("error", () => {});
  const entries = "10:00:01 INFO up\n".repeat(2000);
  child.stdin.write(entries);
  await once(child.stdout, "data");
  child.stdout.destroy();
  child.stdin.write(entries.repeat(20));
  expect([(await once(child, "close"))[0], stderr]).toEqual([0, ""]);
});

test("a bad file gets one line, and the others are still split", () => {
  const { status, stdout, stderr } = run([
    join(folder, "gone\x1b[2J\n"),
    file("c.bin", Buffer.alloc(9)),
    folder,
    file("d.txt", "Rain\x9b."),
  ]);
  expect(stderr.trimEnd().split("\n")).toEqual(
    [/gone\\u001b\[2J\\u000a: no such file/, /c\.bin: is a binary/, /is a directory/].map(
      expect.stringMatching,
    ),
  );
  expect([status, texts(stdout), stdout.includes("\x9b")]).toEqual([1, ["Rain\x9b."], false]);
});

test.each([
  ["--chunk-size -5", /--chunk-size.*-5/],
  ["--chunk-overlap ten", /--chunk-overlap.*"ten"/],
  ["--tokens gpt9", /--tokens.*"gpt9"/],
  ["--format word", /--format.*"word"/],
  ["--encoding runes", /--encoding.*"runes"/],
  ["--output --html", /--output/],
  ["--colour", /--colour/],
])("%s gets one line", (args, message) => {
  const { status, stdout, stderr } = run(args.split(" "));
  expect([status, stdout, ...stderr.trimEnd().split("\n")]).toEqual([
    2,
    "",
    expect.stringMatching(message),
  ]);
});

test("--output replaces a file only when the run succeeds, and never an input", () => {
  const input = file("in.txt", "Rain.");
  const output = file("out.jsonl", "old");
  linkSync(input, join(folder, "alias.txt"));
  expect(run([input, "--output", join(folder, "alias.txt")]).stderr).toMatch(
    /would overwrite the input/,
  );
  expect(run([input, join(folder, "gone"), "--output", output]).status).toBe(1);
  expect([readFileSync(input, "utf8"), readFileSync(output, "utf8")]).toEqual(["Rain.", "old"]);
  expect(run([input, "--output", output]).stdout).toBe("");
  expect(texts(readFileSync(output, "utf8"))).toEqual(["Rain."]);
  expect(readdirSync(folder).filter((name) => name.startsWith("."))).toEqual([]);
});

test("--help and --version", () => {
  expect(run(["--help"]).stdout).toMatch(/^Usage: segment-text/);
  expect(run(["--version"]).stdout).toBe(`${version}\n`);
});
