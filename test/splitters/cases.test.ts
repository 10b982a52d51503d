import * as library from "../../src";
import code from "../fixtures/cuts/code.json";
import detectedFormats from "../fixtures/cuts/detected-formats.json";
import frontMatter from "../fixtures/cuts/front-matter.json";
import markdown from "../fixtures/cuts/markdown.json";
import markup from "../fixtures/cuts/markup.json";
import prose from "../fixtures/cuts/prose.json";

const revive = (options) =>
  JSON.parse(JSON.stringify(options), (_key, value) =>
    value?.regexp ? new RegExp(value.regexp) : value,
  );

function create({ splitter, options }) {
  const [name, language] = splitter.split(":");
  if (language)
    return library.RecursiveCharacterTextSplitter.fromLanguage(language, revive(options));
  return new library[name](revive(options));
}

test.each([...prose, ...markdown, ...frontMatter, ...markup, ...code, ...detectedFormats])(
  "$name",
  async (example) => {
    const run = async () => create(example).createDocuments([example.text]);
    if (example.throws) return expect(run()).rejects.toThrow(example.throws);
    const documents = await run();
    const texts = documents.map((document) => document.pageContent);
    for (const { pageContent, metadata } of documents) {
      expect(pageContent.isWellFormed()).toBe(true);
      expect(pageContent).toBe(example.text.slice(metadata.loc.chars.from, metadata.loc.chars.to));
      expect(metadata.oversized).toBeFalsy();
    }
    if (example.chunks) expect(texts).toEqual(example.chunks);
    if (example.rejoins) expect(texts.join("")).toBe(example.text);
    if (example.metadata)
      expect(documents.map(({ metadata }) => metadata)).toMatchObject(example.metadata);
    if (example.lines)
      expect(documents.map(({ metadata: { loc } }) => [loc.lines.from, loc.lines.to])).toEqual(
        example.lines,
      );
    for (const part of example.together ?? [])
      expect(texts).toContainEqual(expect.stringContaining(part));
  },
);
