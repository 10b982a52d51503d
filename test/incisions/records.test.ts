import { AdaptiveTextSplitter, RecursiveCharacterTextSplitter } from "../../src";
import { assertWhole } from "../support/invariants";
import { expectCuts, prose } from "../support/texts";

const NOTES = [
  "Old. Dry it well",
  "Brass body. Needs oil",
  "Sold out! Ask at the dock",
  "Ash wood. Sold singly. Heavy",
];
const SHAPES = {
  commas: (note, index) => `boat${index},${note},ash`,
  semicolons: (note, index) => `boat;${index};${note}`,
  tabs: (note) => `boat\t${note}`,
  pipes: (note) => `| boat | ${note} |`,
  json: (note, index) => `{"id": ${index}, "note": "${note}"}`,
  log: (note, index) => `Jan ${index + 1} 10:00:01 pier: ${note}`,
  levels: (note) => `INFO [pump] ${note}`,
  bullets: (note) => `• ${note}`,
  numbers: (note, index) => `${index + 1}) ${note}`,
  leaders: (note, index) => `${note} . . . . . . ${index}`,
  letters: (note, index) => `${"abcdefghijklmnopqrstuvwx"[index]}. ${note}`,
  dashes: (note) => `– ${note}`,
  columns: (note) => `Boat    ${note}    ash`,
  "spaced commas": (note, index) => `Boat, ${note}, ${index}`,
  labels: (note, index) => `${["Name", "Last note"][index % 2]}: ${note}`,
};

describe.each(Object.entries(SHAPES))("rows of %s", (_name, rowOf) => {
  const rows = Array.from({ length: 24 }, (_, index) => rowOf(NOTES[index % 4], index));

  test.each(["\n", "\r\n"])("stay whole, in the overlap too, with %j", async (lineEnd) => {
    for (let chunkSize = 60; chunkSize < 200; chunkSize += 7) {
      const splitter = new RecursiveCharacterTextSplitter({
        chunkSize,
        chunkOverlap: 35,
        tailRate: 0.4,
      });
      const lines = (await splitter.splitText(rows.join(lineEnd))).flatMap((chunk) =>
        chunk.split(lineEnd),
      );
      expect(new Set(lines)).toEqual(new Set(rows));
    }
  });
});

test.each([
  // Wrapped prose
  "The ferry sails at noon.│ It was built for\nNorway and carries 1,200 people, with\nmany cars on two decks",
  "It was late.│ The pilot said that we must\n\n\fWait at the outer buoy for the night",
  "It was late.│ The boats that came in after us\n\nwaited at the buoy",
  "import Oars\n\nassert we are at home\n\n│def row(a): pass",
  `It was late.│ So ${"we rowed and ".repeat(20)}then we\nwent to bed`,
  "Rope is dry. Keep it so\n│Lamp is brass. Fill it weekly and trim the wick",
  "Handbook\nIt shuts at dusk.│\nLate boats must\n\fwait at the buoy",
  // Doubtful stops
  "Llegamos tarde.│ Nos recibió la Srta. Gómez en casa",
  "Es war dunkel.│ Am 21. Mai kam das Boot",
  "It sank there.│ See Rptr. 22 for more",
  "We met Bo.│ Then we left, and rowed",
  "Er kam spät.│ Sie rief: »Es regnet. Wir bleiben« und ging",
  "»Es regnet.«│ Wir blieben, und warteten",
  "It was built twice.[^pier][2]│ Then, it fell",
  "他来晚了。│她说「走吧。」と言った",
  "Fees are due.│ 4.2. Fuel is sold here",
  "Fees are due\n│II. Fuel is sold",
  // JSON dumps
  "It rained all day.\\n\\n│We left early. Nobody minded",
  '{"a": "One.\\n\\nTwo"}\n│{"a": "Three.\\n\\nFour"}',
  // Lead-ins
  "It is open.\n\n│Bring these:\n\nRope and oil",
  "Yes, at six.\n│Is there fuel?\nAt the dock",
  "It is open all year.\n│Fees\nEach boat pays by its length",
])("the prose ladder cuts %j", (marked) => {
  const sizes = { chunkSize: marked.length - 2, chunkOverlap: 0, minChunkSize: 0 };
  return expectCuts(new RecursiveCharacterTextSplitter(sizes), marked);
});

test("a title stays with its text in the plain format too", async () => {
  const text =
    "Each boat pays by the night.\n\nFuel\n\nIt is sold at the dock. Ask for it at the office.";
  const chunks = await new AdaptiveTextSplitter({ chunkSize: 50, chunkOverlap: 0 }).splitChunks(
    text,
  );
  assertWhole(chunks, text.indexOf("Fuel"), text.indexOf(" Ask"));
});

describe("a line end is real until the text proves to be wrapped", () => {
  const sentences = prose(30).split(/(?<=\.)\s+/);
  const records = sentences.flatMap((sentence, index) =>
    index % 2 === 1 ? `${sentences[index - 1]} ${sentence}`.slice(0, -1) : [],
  );
  const split = (text, chunkOverlap = 0) =>
    new RecursiveCharacterTextSplitter({ chunkSize: 500, chunkOverlap }).splitText(text);

  test.each([
    ["without a final stop", records],
    [
      "of like width",
      records.filter(({ length }) => length > 99).map((line) => line.slice(0, 99).trim()),
    ],
    ["in lower case", records.map((line) => line.toLowerCase())],
    ["under a rare bullet", records.map((line) => `\uf0b7 ${line}`)],
  ])("records %s stay whole, in the overlap too", async (_name, lines) => {
    const chunks = await split(lines.join("\n"), 200);
    expect(new Set(chunks.flatMap((chunk) => chunk.split("\n")))).toEqual(new Set(lines));
  });

  test.each([
    ["English", sentences.join(" ").replace(/(.{1,72})(?: |$)/g, "$1\n")],
    [
      "with capital nouns",
      sentences
        .join(" ")
        .replace(/ [hrt]/g, (start) => start.toUpperCase())
        .replace(/(.{1,72})(?: |$)/g, "$1\n"),
    ],
    ["Chinese", "今天早上港口起了大雾，所有的船都没有出海。".repeat(99).replace(/.{36}/g, "$&\n")],
  ])("wrapped prose is cut at its stops: %s", async (_name, text) => {
    expect((await split(text)).filter((chunk) => !/[.。]$/.test(chunk))).toEqual([]);
  });
});
