import { AdaptiveTextSplitter } from "../../src";
import { collect } from "../support/check";

const rowsWith = (delimiter) =>
  Array.from({ length: 900 }, (_, index) =>
    [index, index % 3 ? '12" nail' : `"Old. Said ""dry""${delimiter}\n\nKeep it so"`, "ash"].join(
      delimiter,
    ),
  );

describe.each([",", ";", "\t"])("with %j", (delimiter) => {
  const header = ["id", "note", "wood"].join(delimiter);
  const rows = rowsWith(delimiter);
  const text = `\ufeff${header}\r\n${rows.join("\r\n")}\r\n`;
  const splitter = new AdaptiveTextSplitter({
    chunkSize: 120,
    chunkOverlap: 20,
    prependContext: true,
  });

  test("every chunk is the header and whole rows", async () => {
    const documents = await splitter.createDocuments([text]);
    const lines = documents.map(({ pageContent }) =>
      pageContent.replace(/\r?\n/, "\r\n").split("\r\n"),
    );
    expect(new Set(lines.map(([first]) => first))).toEqual(new Set([header]));
    expect(new Set(lines.flatMap((all) => all.slice(1)))).toEqual(new Set(rows));
    expect(documents[0].metadata.format).toBe("csv");
  });

  test("it streams", async () => {
    let read = 0;
    function* endless() {
      for (;;) yield (read++, text);
    }
    await splitter.streamChunks(endless()).next();
    expect(read).toBeLessThan(3);
    expect(await collect(splitter.streamChunks(text.match(/[^]{1,333}/g)))).toEqual(
      await splitter.splitChunks(text),
    );
  });
});

test("a first row of numbers is no header", async () => {
  const splitter = new AdaptiveTextSplitter({ format: "csv", chunkSize: 16, prependContext: true });
  expect(await splitter.splitText("1,2,3\n4,5,6\n7,8,9")).toEqual(["1,2,3\n4,5,6", "7,8,9"]);
});

test("a title above the header is no header", async () => {
  const splitter = new AdaptiveTextSplitter({
    format: "csv",
    chunkSize: 24,
    chunkOverlap: 0,
    prependContext: true,
  });
  expect((await splitter.splitText("Fleet,,\n,,\na,b,c\n1,2,3\n4,5,6")).at(-1)).toBe(
    "a,b,c\n4,5,6",
  );
});
