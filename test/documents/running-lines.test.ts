import fc from "fast-check";
import { joinPages } from "../../src";
import cases from "../fixtures/page-cases.json";
import { check } from "../support/check";
import { prose } from "../support/texts";

function join(texts, options = {}) {
  const removed = [];
  const pages = texts.map((pageContent, index) => ({
    pageContent,
    metadata: { source: "a.pdf", loc: { pageNumber: index + 1 } },
  }));
  const onRemoved = (line, number) => removed.push([line, number]);
  return { text: joinPages(pages, { onRemoved, ...options })[0].pageContent, removed };
}

const BODIES = prose(24)
  .split("\n\n")
  .map((text) => text.replace(/(.{50,}?) /g, "$1\n"));
const laidOut = (textOf, count = 12) =>
  BODIES.slice(0, count).map((body, index) => textOf(body, index + 1));
const ROMAN = "i ii iii iv v vi vii viii ix x xi xii".split(" ");

test.each(cases)("$name", ({ pages, keeps, drops = [] }) => {
  const { text } = join(pages);
  for (const part of keeps) expect(text).toContain(part);
  for (const part of drops) expect(text).not.toContain(part);
});

test.each([
  ["a head and a number", (body, n) => `Handbook\n${body}\n${n + 10}`, ["Handbook"]],
  ["Roman numerals", (body, n) => `${body}\n\n- ${ROMAN[n - 1]} -`, []],
  ["a marked number far ahead", (body, n) => `${body}\nPage ${n + 400}`, []],
  [
    "odd and even heads",
    (body, n) => `${n % 2 ? `Fees ${n}` : `${n} Handbook`}\n${body}`,
    ["Fees 1", "2 Handbook"],
  ],
  [
    "chapter heads",
    (body, n) => `${["Fees", "Fuel", "Dogs", "Tides"][Math.ceil(n / 3) - 1]}\n${body}`,
    ["Fees", "Fuel", "Dogs", "Tides"],
  ],
  [
    "a foot of two lines",
    (body, n) => `${body}\r\nAll rights reserved.\r\nPage ${n} of 12`,
    ["All rights reserved."],
  ],
  ["a table's header", (body) => `Fleet\nBoat Year Berth\n${body}`, ["Fleet", "Boat Year Berth"]],
])("only first copies stay of %s", (_name, textOf, staying) => {
  const own = new Set(BODIES.join("\n").split("\n"));
  const lines = join(laidOut(textOf)).text.split(/[\r\n\f]+/);
  expect(lines.filter((line) => !own.has(line))).toEqual(staying);
  expect(lines.filter((line) => own.has(line))).toEqual(BODIES.slice(0, 12).join("\n").split("\n"));
});

test("no copy stays of a head that repeats a title", () => {
  const textOf = (body, n) => (n === 1 ? `Part one\nUpkeep\n${body}` : `Upkeep\n${body}`);
  expect(join(laidOut(textOf, 5)).text.match(/Upkeep/g)).toHaveLength(1);
});

test("a section's title goes from beside a page number", () => {
  const textOf = (body, n) => `${body}\n1.${n}. Dock\nText.\n${n % 2 ? `1.${n}. Dock ` : ""}${n}`;
  expect(join(laidOut(textOf, 20)).removed).toContainEqual(["1.3. Dock 3", 3]);
});

test.each([
  ["a closing bracket", (body) => `${body}\n}`],
  ["numbers that do not advance", (body, n) => `${body}\n${(n * n * 7) % 100}`],
  ["a sentence with the number", (body, n) => `This is berth ${n}.\n${body}`],
  ["years", (body, n) => `Results ${2010 + n}\n${body}\n${1990 + n}`],
  ["months", (body, n) => `${n}/2021\n${body}`],
  ["a number that is named", (body, n) => `Invoice No. ${n}\n${body}`],
  ["pages that are all alike", () => "Sign here\nand here"],
  ["an amount", (body) => `${body}\nTotal 30.00`],
  ["a label", (body) => `Name:\n${body}`],
  ["a value with one exception", (body, n) => `${n === 7 ? "Overdue" : "Paid"}\n${body}`],
  ["a field that changes once", (body, n) => `Allergies: ${n < 7 ? "none" : "nuts"}\n${body}`],
  ["a sorted value", (body, n) => `${body}\n${n < 7 ? "Paid" : "Overdue"}`],
  ["a value inside the pages too", (body) => `${body}\nPaid\n${body}\nPaid`],
])("content stays: %s", (_name, textOf) => {
  expect(join(laidOut(textOf)).text).toBe(laidOut(textOf).join("\n\f"));
});

test("onRemoved is told of each line in order, and of none if all stay", () => {
  const pages = laidOut((body, n) => `  Handbook\n${body}\n${n}`, 3);
  expect(join(pages).removed.map(String)).toEqual([
    "1,1",
    "Handbook,2",
    "2,2",
    "Handbook,3",
    "3,3",
  ]);
  expect(join(pages, { removeRunningLines: false })).toEqual({
    text: pages.join("\n\f"),
    removed: [],
  });
});

describe("on generated files", () => {
  const pick = (words) => fc.constantFrom(...words.split(","));
  const name = pick("Ann,Bob,Cy,Di,Ed,Fay,Gus,Hal,Ida,Jo,Kai,Liv");
  const thing = pick("rope,lamp,oar,net,sail,buoy,mast,keel");
  const status = pick("Paid,Overdue");
  const quantity = fc.integer({ min: 1, max: 20 });
  const spaced = (gap, ...parts) => fc.tuple(...parts).map((cells) => cells.join(gap));
  const lines = (line) => fc.array(line, { minLength: 4, maxLength: 8 });
  const sentence = spaced(
    " ",
    name,
    pick("mends the,sells a,needs no"),
    thing,
    pick("today.,now."),
  );
  const PAGES = {
    manuals: lines(sentence),
    tables: lines(spaced(" ", name, thing, quantity)),
    "tables, a cell a line": lines(spaced("\n", fc.uuid(), status, quantity)),
    forms: fc.tuple(spaced(" ", pick("Name:"), name), sentence, pick("Diet: none,Diet: fish")),
    slides: fc.tuple(pick("Plans,Costs,Results 2021"), spaced(" ", pick("•"), sentence), sentence),
  };
  const wordsOf = (text) => text.match(/\S+/g) ?? [];
  const frame = fc.record({
    head: pick(",Gull Marine Handbook\n"),
    foot: pick(",\n#,\nPage # of 99,\nUpkeep #,\n[Page #]"),
  });

  test.each(Object.entries(PAGES))("%s keep every word, page numbers aside", (_kind, page) =>
    check(
      fc.property(fc.array(page, { minLength: 2, maxLength: 14 }), frame, (own, { head, foot }) => {
        const bodies = own.map((lines) => lines.join("\n"));
        const pages = bodies.map((body, index) => head + body + foot.replace("#", index + 1));
        const kept = new Set(wordsOf(join(pages).text));
        const wanted = wordsOf(
          [head, ...bodies, foot.includes("Upkeep") ? "Upkeep" : ""].join(" "),
        );
        expect(wanted.filter((word) => !kept.has(word))).toEqual([]);
      }),
    ),
  );

  test.each(["tables", "tables, a cell a line"])("%s keep every row", (kind) =>
    check(
      fc.property(fc.array(PAGES[kind], { minLength: 2, maxLength: 14 }), (own) => {
        expect(join(own.map((rows) => rows.join("\n"))).removed).toEqual([]);
      }),
    ),
  );
});

test("a huge row and very many pages come through", () => {
  const row = "1".repeat(80_000);
  expect(join([1, 2, 3].map((n) => `Fleet list\n${row} ${n}`)).removed).toHaveLength(2);
  expect(join(Array(50_000).fill("a")).text).toHaveLength(3 * 50_000 - 2);
});
