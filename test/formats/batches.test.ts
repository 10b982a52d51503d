import assert from "node:assert/strict";
import fc from "fast-check";
import { AdaptiveTextSplitter } from "../../src";
import { check } from "../support/check";

const PLAIN = ["SELECT oars FROM boats;", "", "SELECT 1; -- cost in $", "SELECT 'it''s (';"];
const TABLE = "CREATE TABLE N (\n  id int,\n  name text\n)";
const INSERT = "INSERT INTO boats VALUES (1, 'a')";

// Each dialect gives the lines that a routine may hold, and writes a unit of each kind. N stands for
// the unit's name. A command is no unit, so it may share a chunk with either neighbour.
const DIALECTS = {
  "T-SQL": {
    lines: [...PLAIN, "SELECT 1;;", "SELECT MAX([Order # ]) FROM #a;", "SELECT [Ann's (] FROM a;"],
    ends: ["\nGO", "\ngo 2", "\nGO-- done", "\n  GO /* done */", "\nGO;"],
    routine: (body, end, variant) => ({
      unit: `${["CREATE PROC N AS", "ALTER PROCEDURE\n    dbo.N\nAS", "CREATE OR ALTER\nPROC N AS"][variant % 3]}\n${body}${end}`,
    }),
    others: [`${TABLE}\nGO`, `${INSERT}\nGO`],
  },
  MySQL: {
    lines: [...PLAIN, "SELECT 'it\\'s';", "SELECT 1; #don't", "SELECT `Ann's`;", "SELECT a,\ngo;"],
    ends: ["$$", "//", ";;", "^", "|"],
    routine: (body, mark, variant) => ({
      before: `DELIMITER ${mark}\n`,
      unit: `CREATE PROCEDURE N()\nBEGIN\n${body}\nEND${["", " ", "\n"][variant % 3]}${mark}${variant % 2 ? " -- done" : ""}`,
      after: `${variant > 2 ? `\n${INSERT}${mark}` : ""}\nDELIMITER ;`,
    }),
    others: [`${TABLE};`, `${INSERT};`, "CREATE TRIGGER N BEFORE INSERT ON a SET NEW.x = 1;"],
  },
  Postgres: {
    lines: [...PLAIN, "SELECT 'a\\';", "SELECT 1 # (2\n);"],
    ends: ["$$"],
    routine: (body, quote) => ({
      unit: `CREATE FUNCTION N() RETURNS int AS ${quote}\n${body}\n${quote} LANGUAGE sql;`,
    }),
    others: [`${TABLE};`, `${INSERT};`, "SELECT id,\n  go\nFROM genes;"],
  },
  SQLite: {
    lines: [""],
    ends: [";"],
    routine: () => ({ unit: "CREATE TRIGGER N AFTER INSERT ON a BEGIN SELECT 1; END;" }),
    others: [`${TABLE};`, "SELECT id,\ngo\nFROM genes;", "SELECT a FROM b\nORDER BY\ngo\nLIMIT 1;"],
  },
};

/** Writes a script, and notes where each of its units lies. */
function write(dialect, parts, lineEnd) {
  let text = "";
  const add = (piece = "") => (text += piece.replaceAll("\n", lineEnd)).length;
  const units = parts.map(({ other, lines, end, variant }, index) => {
    const body = ["SELECT 0;", ...lines, "SELECT 9;"].join("\n");
    const { before, unit, after } = other ? { unit: other } : dialect.routine(body, end, variant);
    const name = `Boat${index}`;
    const start = add(before);
    const stop = add(unit.replace(/\bN\b/, name));
    add(`${after ?? ""}\n${variant % 2 ? "\n" : ""}`);
    return { start, end: stop, name: /\bN\b/.test(unit) ? name : undefined };
  });
  return { text, units };
}

test.each(Object.entries(DIALECTS))(
  "in %s, a routine or statement that fits stays whole, and has its own name and no other",
  (_, dialect) => {
    const part = fc.record({
      other: fc.option(fc.constantFrom(...dialect.others), { freq: 2 }),
      lines: fc.array(fc.constantFrom(...dialect.lines), { maxLength: 6 }),
      end: fc.constantFrom(...dialect.ends),
      variant: fc.nat(5),
    });
    return check(
      fc.asyncProperty(
        fc.array(part, { minLength: 1, maxLength: 6 }),
        fc.constantFrom("\n", "\r\n"),
        fc.integer({ min: 60, max: 250 }),
        async (parts, lineEnd, chunkSize) => {
          const { text, units } = write(dialect, parts, lineEnd);
          const splitter = new AdaptiveTextSplitter({ format: "sql", chunkSize, chunkOverlap: 0 });
          const chunks = await splitter.splitChunks(text);
          for (const { start, end } of units.filter((unit) => unit.end - unit.start <= chunkSize))
            assert.ok(!chunks.some((chunk) => start < chunk.end && chunk.end < end));
          for (const { text: own, end, headings } of chunks) {
            const first = end - own.trimStart().length;
            const unit = units.find((at) => at.start <= first && first < at.end);
            assert.deepEqual(headings.match(/Boat\d+/g) ?? [], unit?.name ? [unit.name] : []);
          }
        },
      ),
      300,
    );
  },
);
