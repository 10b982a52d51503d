import { AdaptiveTextSplitter, detectFormat } from "../../src";
import { prose } from "../support/texts";

const SCRIPT = "# Set up\nimport os\n\n# Row the boat\ndef row():\n    return os.name\n";

const EXAMPLES = [
  ["plain", ""],
  ["plain", prose(5)],
  ["plain", "The class met at noon, and its function was to import tea.\nIt cost $3 or $4; a < b."],
  ["plain", "Note: the tide turns at noon.\nWarning: the pier is wet."],
  [
    "plain",
    "We sailed early and came home late.\n10:30 was when the rain began to fall.\nNobody minded it much at all.",
  ],
  [
    "plain",
    '#: a.md\nmsgid "Run `moor` or see [fees](fees.md)"\nmsgstr "Kjør `moor`"\n\n'.repeat(9),
  ],
  ["plain", "1.1\tWho makes it\n1.2\tWhat it costs\n\n".repeat(9)],
  ["csv", "boat,year\n\nTern,1998\n\nAuk,2010\n\nGull,2011\n\nSkua,2012\n\nLoon,2013"],
  ["code", "type Boat {\n  id: ID!\n  name: String!\n  crew: Int!\n}\n\n".repeat(4)],
  ["markdown", `Tides\n-----\n\n${prose(12)}\n\nFees\n----\n\n${prose(12)}`],
  ["code", SCRIPT],
  ["code", '# Clean up\nrm -rf build\n\n# Build it\nmake all\necho "done"\n'],
  ["code", "#!/bin/sh\n# Tides\nls"],
  ["code", "function row(a) {\n  return `<p>${a}</p>`;\n}"],
  ["code", '{"boat": "tern", "oars": 2}'],
  ["code", "# Boats\nname: tern\ncrew:\n  - ann\n  - bo\nport: 8080"],
  ["code", "SELECT name\nFROM boats\nWHERE oars > 2;"],
  ["markdown", "# Tides\n\nThe sea rises twice a day."],
  ["markdown", `Run this:\n\n\`\`\`py\n${SCRIPT}\`\`\``],
  ["markdown", "| Bird | Count |\n|---|---|\n| tern | 14 |"],
  ["markdown", "Tides\n=====\n\nThe sea rises twice a day.\n\n- high\n- low"],
  ["html", "<p>Otters float.</p><p>Herons wade.</p>"],
  ["html", "<!DOCTYPE html>\n<script>\nrow();\nmoor();\n</script>"],
  ["latex", "\\section{Tides}\nThe sea rises by $h$ twice a day."],
  ["dialogue", "Ann: Shall we sail?\nBo: Not yet."],
  ["dialogue", "Q: When?\nA: At dawn.\nIf the wind drops.\nQ: Where?\nA: North."],
  ["dialogue", "[10:01] Ann: Shall we sail?\n[10:02] Bo: Not yet.\n[10:03] Ann: Fine."],
  [
    "logs",
    "2026-01-02 10:00:01 INFO: up\n2026-01-02 10:00:02 ERROR: down\n  at row (a.js:1)\n  at main (a.js:9)",
  ],
  [
    "logs",
    "Jan  2 10:00:01 pier sshd: Session opened.\nJan  2 10:00:02 pier cron: Job started.\nJan  2 10:00:03 pier sshd: Session closed.",
  ],
  ["logs", '{"level":"info","msg":"up"}\n{"level":"warn","msg":"down"}'],
  ["logs", "081109 203615 INFO up\n081109 203616 WARN down"],
  ["logs", "[10.30 16:49:06] pump open\n[10.30 16:49:07] pump shut"],
  ["csv", "boat;year\nTern;1998\nAuk;2010"],
  ["csv", "at,level,note\n2026-01-02 10:00:01,INFO,up\n2026-01-02 10:00:02,WARN,down"],
  [
    "plain",
    "We rowed, we rested, we ate.\nIt rained, it hailed, it cleared.\nSo, in the end, we left.",
  ],
  ["subtitles", "WEBVTT\n\n00:01.000 --> 00:02.000\nRow."],
  ["asciidoc", "= Tides\n\n== Spring\n\nThe sea rises twice a day."],
  ["mediawiki", "The sea rises.\n\n== Spring ==\nTwice a month."],
  ["rst", "Tides\n=====\n\n.. note::\n\n   Mind the steps."],
  [
    "email",
    "Lähettäjä: a@sea.example\nAika: 2.1.2026 10:15\nSaaja: b@sea.example\n\nPurjehditaanko?",
  ],
  ["email", "Ja.\n\nAm 2. Januar 2026 schrieb Ann:\n> Segeln wir?"],
  ["email", "From: Ann\nTo: Bo\nSubject: Tides\n\nShall we sail?"],
  ["email", "Yes, at dawn.\n\nOn Monday, Ann wrote:\n> Shall we sail?"],
];

test.each(EXAMPLES)("finds %s (%#)", (format, text) => {
  expect(detectFormat(text)).toBe(format);
  expect(detectFormat(`\ufeff${text.replaceAll("\n", "\r\n")}`)).toBe(format);
});

const metadataOf = async (text, metadata, fields = {}) =>
  (await new AdaptiveTextSplitter(fields).createDocuments([text], [metadata]))[0].metadata;

test.each([
  ["notes.MD", prose(1), "markdown"],
  ["a.py", "# Rows", "code"],
  ["https://example.com/a.md?b=c.html", "Tides", "markdown"],
  ["https://example.sh", "Tides", "plain"],
  ["page.html", prose(1), "plain"],
  ["rows.json", prose(1), "plain"],
  ["a.md", "<!DOCTYPE html><p>Tides</p>", "html"],
  ["paper.pdf", SCRIPT, "plain"],
  ["page.html", "Pass the <name> of a boat.", "plain"],
  ["boats.csv", "boat: Tern\nnote: Sound. Dry\nyear: 1998", "plain"],
  ["boats.tsv", "Tern", "csv"],
  ["film.vtt", "NOTE empty", "subtitles"],
  ["guide.adoc", "Tides", "asciidoc"],
  ["a.txt", SCRIPT, "code"],
])("the source %s with its content gives the right format", async (source, text, format) => {
  expect((await metadataOf(text, { source })).format).toBe(format);
});

test.each([{ loc: { pageNumber: 2 } }, { source: "a.csv", line: 1 }])(
  "a loader's output %j is plain",
  async (metadata) => {
    expect((await metadataOf(SCRIPT, metadata)).format).toBe("plain");
  },
);

test("the format option wins, and the caller's format is kept", async () => {
  expect(
    await metadataOf("# A", { source: "a.md", format: "pdf" }, { format: "logs" }),
  ).toMatchObject({ format: "pdf", chunkFormat: "logs", headings: "" });
  expect(() => new AdaptiveTextSplitter({ format: "word" })).toThrow(/format.*"word"/);
});
