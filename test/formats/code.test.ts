import * as langchain from "@langchain/textsplitters";
import * as ours from "../../src";
import { expectCuts, expectFormatCuts } from "../support/texts";

const { fromLanguage, getSeparatorsForLanguage } = ours.RecursiveCharacterTextSplitter;

const C_LIKE = '/* Rows. */\nint row(int a)\n{\n  say("}");\n\n  return a;\n}';

// Each definition follows a short statement, and the two together are one character too long.
test.each([
  ["c", "int a;", `static\n${C_LIKE.slice(12)}`],
  ["cpp", "#include <map>", `template <class T>\n${C_LIKE}`],
  ["csharp", "using A;", `[Test]\n${C_LIKE}`],
  ["java", "import a;", "@Test(\n  a = 1\n)\nvoid row() {\n  char c = '}';\n\n  go();\n}"],
  ["kotlin", "val a = 1", '@Test\nfun row() {\n  say("""\n}\n""")\n}'],
  ["scala", "val a = 1", "// Rows.\ndef row() =\n  go()\n\n  stop()"],
  ["swift", "let a = 1", "@objc\nfunc row() {\n  go()\n\n  stop()\n}"],
  ["js", "a()", "function row() {\nif (/[}]/.test(a)) go(`\n}`)\n\nstop()\n}"],
  ["ts", "a();", "// Rows.\n// Fast.\n@Boat()\nclass Row {\n  a = 1;\n}"],
  ["go", "package a", "// Row rows.\nfunc Row() {\n\tgo(`\n}`)\n}"],
  ["rust", "use a;", "/// Rows.\n#[test]\nfn row<'a>(a: &'a A) {\n    go();\n}"],
  ["php", "<?php a();", "#[Route]\nfunction row() {\n  echo '}';\n}"],
  [
    "proto",
    'syntax = "proto3";',
    "// A boat.\nmessage Boat {\n  int32 a = 1;\n\n  int32 b = 2;\n}",
  ],
  ["sol", "import a;", "contract Boat {\n  uint a;\n\n  uint b;\n}"],
  ["python", "import a", '# Rows.\n@cache\ndef row():\n    """\nDocs.\n"""\n# old\n    return 1'],
  ["python", "import a", "try:\n    row()\n\nexcept A:\n    pass"],
  ["ruby", "a = 1", "# Rows.\ndef row\n  go\n\n  stop\nend"],
  ["lua", "a = 1", "-- Rows.\nfunction row()\n  go()\n\n  stop()\nend"],
  ["bash", "a=1", "for a in $#; do\n  cat <<EOF\nx\nEOF\ndone"],
  ["sql", "USE a;", "-- Boats.\nSELECT a,\nb\nFROM c\nWHERE d = ';';"],
  ["sql", "DELIMITER //", "CREATE PROCEDURE a()\nBEGIN\nSELECT 1;\n\nSELECT 2;\nEND //"],
  ["sql", "USE a\nGO", "CREATE PROC b AS\nSELECT 1;\n\nSELECT 2;\nGO"],
  ["sql", "COPY a FROM 'a'\nDELIMITER ';';", "DO $$\nBEGIN\nSELECT 1;\n\nSELECT 2;\n$$;"],
  ["swift", "@State var a = 1", "@inlinable public\nfunc row() {\n  go()\n}"],
  ["json", '{"a": 1,', '"b": {\n"c": 1,\n"d": "}"\n}}'],
  ["yaml", "a: it's", "# Boats.\nb:\n- c: 1\n\n- d: 2"],
  ["rst", "One.\n", "Tides\n=====\n\nTwo.\n\nThree."],
])("%s keeps a definition whole", async (language, before, definition) => {
  for (const lineEnd of ["\n", "\r\n"]) {
    const marked = `${before}\n│${definition}`.replaceAll("\n", lineEnd);
    await expectCuts(
      fromLanguage(language, { chunkSize: marked.length - 2, chunkOverlap: 0 }),
      marked,
    );
  }
});

test.each([
  ["js", 24, "function row() {\n  a();\n│  b();\n}"],
  ["js", 30, "// Rows the boat.\nf(() => {\n│  one(1);\n  two(2);\n});"],
  [
    "js",
    40,
    "const alpha = 1, b = 2;\n\n│/** A boat. */\nclass Boat {\n  a = 1;\n│  b = 2;\n\n  c = 3;\n  d = 4;\n}",
  ],
  ["cpp", 48, "template <class T>\nint row(T a) {\n  one(a);\n│  two(a);\n  end(a);\n}"],
  ["ts", 48, "function row<\n  A,\n  B,\n>(a: A) {\n  one(a);\n│  two(a);\n}"],
  [
    "cpp",
    60,
    "template <class T> struct Boat {\n  int oars;\n│  void row() {\n    a();\n    b();\n  }\n};",
  ],
  [
    "ts",
    50,
    "@Boat({\n  a: 1,\n}) class Skiff {\n  a = 1;\n│  row() {\n    a();\n    b();\n  }\n}",
  ],
  [
    "python",
    52,
    'def row(\n    oars,\n):\n    """Rows.\n\n│    It takes two oars.\n    """\n    go()',
  ],
  ["python", 44, 'class Boat:\n    """A boat.\n\n│    It has two oars.\n    """\n    a = 1'],
  ["go", 32, "func Row() {\n\tif calm {\n\t\tone()\n│\t\ttwo()\n\t}\n\tend()\n}"],
  ["python", 50, "def row():\n│    def pull():\n        one()\n        two()\n│    end()"],
  ["python", 44, "@cases(north, south)\ndef row(a):\n    one(a)\n│    two(a)"],
  ["python", 44, "@cache\ndef row(a):\n    one(a)\n    two(a)\n│    three(a, b)"],
  ["js", 24, "a();│function b(){c();d()}│e(f,g)"],
  ["json", 22, '[{"a":1},│{"b":2,"c":[3,4]}]'],
])("%s at %d cuts %j", (language, chunkSize, marked) =>
  expectCuts(fromLanguage(language, { chunkSize, chunkOverlap: 0 }), marked),
);

test("everything that LangChain exports is exported", () => {
  expect(Object.keys(ours)).toEqual(
    expect.arrayContaining(Object.keys(jest.requireActual("@langchain/textsplitters"))),
  );
});

test.each(langchain.SupportedTextSplitterLanguages)("%s has LangChain's separators", (language) => {
  const separators = langchain.RecursiveCharacterTextSplitter.getSeparatorsForLanguage(language);
  expect(getSeparatorsForLanguage(language)).toEqual(separators);
  expect(fromLanguage(language).separators).toEqual(separators);
});

test("an unknown language is named", () => {
  expect(() => fromLanguage("cobol")).toThrow("Language cobol is not supported");
  expect(() => getSeparatorsForLanguage("cobol")).toThrow("Language cobol is not supported");
});

test.each([
  ["tsx", "function a() {\n\n  b();\n}\n│function c() {\n\n  d();\n}"],
  ["svelte", "<style>\na {\n  top: 0;\n}\n│b {\n\n  top: url(//a);\n}\n</style>"],
])("fromLanguage takes %s", (language, marked) =>
  expectFormatCuts(
    (sizes) => ours.RecursiveCharacterTextSplitter.fromLanguage(language, sizes),
    marked,
    3,
  ),
);
