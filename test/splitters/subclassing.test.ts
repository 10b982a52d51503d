import { Document } from "@langchain/core/documents";
import {
  AdaptiveTextSplitter,
  CharacterTextSplitter,
  RecursiveCharacterTextSplitter,
  SegmentingTextSplitter,
} from "../../src";
import { expectCuts } from "../support/texts";

const SMALL = { chunkSize: 30, chunkOverlap: 0 };

test("a subclass keeps its own separators in the text", async () => {
  class ClauseSplitter extends SegmentingTextSplitter {
    getSeparators() {
      return [/\nArticle \d+/, "\n\n", " ", ""];
    }
  }
  await expectCuts(new ClauseSplitter(SMALL), "Article 1 Pay.│\nArticle 2 Row.\n\nMoor at dusk.");
});

test("a subclass can add to the prose ladder", async () => {
  class SceneSplitter extends RecursiveCharacterTextSplitter {
    getSeparators() {
      return [{ pattern: "§", hard: true }, ...super.getSeparators()];
    }
  }
  await expectCuts(new SceneSplitter(SMALL), "Hi │§ Rain fell all day.│ We sat in the boat.");
});

const withIncisions = (incisions) =>
  new (class extends RecursiveCharacterTextSplitter {
    getIncisions() {
      return incisions;
    }
  })({ chunkSize: 12, chunkOverlap: 0 });

test("a parser's incisions rank above the separators, in any order", async () => {
  await expectCuts(
    withIncisions([
      { position: 9, level: 0 },
      { position: 4, level: 1 },
    ]),
    "oaks│elm\n\nfir yew",
  );
  await expectCuts(withIncisions([{ position: 1, level: 0, hard: true }]), "a│b");
  await expectCuts(withIncisions([{ position: 4, level: -1, wholeUntil: 15 }]), "oak │(elm a yew)");
  await expect(withIncisions([{ position: 99, level: 0 }]).splitText("oak")).rejects.toThrow(
    /position.*99/,
  );
});

const overriding = (change) =>
  new (class extends RecursiveCharacterTextSplitter {
    async splitText(text) {
      return change(await super.splitText(text), text);
    }
  })({ chunkSize: 9, chunkOverlap: 0 });
const places = async (splitter, pageContent) =>
  (await splitter.splitDocuments([new Document({ pageContent })])).map(
    ({ pageContent, metadata: { loc } }) => [pageContent, loc.chars?.from, loc.lines.from],
  );

test("splitDocuments obeys an overridden splitText", async () => {
  const text = "tick tock\n\ntock\n\ntick tock";
  expect(
    await places(
      overriding((chunks) => chunks.slice(1)),
      text,
    ),
  ).toEqual([
    ["tock", 11, 3],
    ["tick tock", 17, 5],
  ]);
  expect(
    await places(
      overriding((_, whole) => whole.split(/\s+/).slice(1, 4)),
      text,
    ),
  ).toEqual([
    ["tock", 5, 1],
    ["tock", 11, 3],
    ["tick", 17, 5],
  ]);
  expect(
    await places(
      overriding((chunks) => [chunks[1].toUpperCase()]),
      text,
    ),
  ).toEqual([["TOCK", undefined, 1]]);
});

test("fields changed after construction take effect", async () => {
  const splitter = new RecursiveCharacterTextSplitter();
  splitter.chunkSize = 4;
  await expectCuts(splitter, "oak│ elm");
  splitter.chunkSize = 8;
  splitter.chunkOverlap = 0;
  splitter.separators.unshift("|");
  await expectCuts(splitter, "oak│|elm fir");
  splitter.lengthFunction = () => 1;
  await expectCuts(splitter, "oak|elm fir");
  splitter.chunkSize = -1;
  await expect(splitter.splitText("oak")).rejects.toThrow(/chunkSize.*-1/);
  const character = Object.assign(new CharacterTextSplitter({ chunkSize: 3 }), { separator: "," });
  expect(await character.splitText("oak,elm")).toEqual(["oak", "elm"]);
});

test("a separator that is changed in place takes effect", async () => {
  const separator = { pattern: "," };
  const splitter = new RecursiveCharacterTextSplitter({ chunkSize: 4, separators: [separator] });
  await expectCuts(splitter, "a;b,│c");
  separator.pattern = ";";
  await expectCuts(splitter, "a;│b,c");
});

test.each([
  ["ts", "// Rows.\n@fast\nfunction row() {\n  pull();\n}\n\n".repeat(9)],
  ["html", `<h1>Dock</h1><p>Open.</p><script>\n${"// Rows.\nrow();\n\n".repeat(9)}</script>`],
  ["markdown", "# Dock\n\n:::tip\n\nRow out.\n\nRow back.\n\n:::\n\n".repeat(9)],
])("copies of the incisions of %s give the same chunks", async (format, text) => {
  class Copying extends AdaptiveTextSplitter {
    *getIncisions(given, source) {
      for (const incision of super.getIncisions(given, source)) yield { ...incision };
    }
  }
  const fields = { format, chunkSize: 60, chunkOverlap: 15 };
  expect(await new Copying(fields).splitChunks(text)).toEqual(
    await new AdaptiveTextSplitter(fields).splitChunks(text),
  );
});
