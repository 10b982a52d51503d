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

const contextsOf = async (text, chunkSize) => {
  const fields = { format: "csv", chunkSize, chunkOverlap: 0, prependContext: true };
  const chunks = await new AdaptiveTextSplitter(fields).splitChunks(text);
  return chunks.map(({ context, body }) => [context.trim(), body.split(/\r?\n/)[0]]);
};
const rowsLike = (row) => `${row}\n`.repeat(12);

test.each([
  ["a name", "\nStaff:\nrole,shift,hours\n", "cook,early,30", "role,shift,hours"],
  ["a blank line", "\nrole,shift,hours\n", "cook,early,30", "role,shift,hours"],
  ["a name alone", "Staff\nrole,hours\n", "cook,30", "role,hours"],
  ["a row of empty cells", ",,\nrole,shift,hours\n", "cook,early,30", "role,shift,hours"],
  ["a blank line inside the table", "\n", "elm,45,19", "kind,age,height"],
  ["a name, with no header", "\nYoung trees\n", "elm,45,19", ""],
])("after %s, rows get the header that heads them", async (_name, between, row, header) => {
  const text = `kind,age,height\n${rowsLike("oak,80,24")}${between}${rowsLike(row)}`;
  for (const lineEnd of ["\n", "\r\n"])
    for (let chunkSize = 40; chunkSize < 90; chunkSize += 7) {
      const contexts = await contextsOf(text.replaceAll("\n", lineEnd), chunkSize);
      const above = (first) => contexts.filter(([, line]) => line === first).map(([top]) => top);
      expect(new Set(above(row))).toEqual(new Set([header]));
      expect(new Set(above("oak,80,24"))).toEqual(new Set(["kind,age,height"]));
      expect(contexts.filter(([top, line]) => top !== "" && !/\d/.test(line))).toEqual([]);
    }
});

test.each([
  ["a row of group names", `Details,Values,,\nid,kind,age,height\n${rowsLike("1,oak,80,24")}`],
  ["a note", `Exported,today\nid,kind,age,height\n${rowsLike("1,oak,80,24")}`],
  ["blank lines after every row", `id,kind,age,height\n\n${rowsLike("a,oak,old,tall\n")}`],
])("the names of the columns are repeated in spite of %s", async (_name, text) =>
  expect((await contextsOf(text, 60)).at(-1)[0]).toBe("id,kind,age,height"),
);
