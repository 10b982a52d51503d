import assert from "node:assert/strict";
import fc from "fast-check";
import { AdaptiveTextSplitter, RecursiveCharacterTextSplitter } from "../../src";
import { check } from "../support/check";
import { assertInvariants } from "../support/invariants";
import { budget } from "../support/texts";

const BRACES = { comment: "//", end: ["}"], branch: ["if (calm) {", "}"], stop: ";" };
// N stands for the name, and | for a line break. `outer` holds whole statements for the top level.
const STYLES = {
  python: {
    comment: "#",
    end: [],
    branch: ["if calm:"],
    stop: "",
    types: ["class N:", "@final|class N(Base):"],
    functions: [
      "def N(a):",
      "@cache|def N(a):",
      "async def N(|    a,|    b,|):",
      '@cases(|    "a",|    ids=[|        1,|        2,|    ],|)|def N(a):',
      'def N(a):|    """Rows.||    It floats.|    """',
    ],
    outer: [
      "N = [|    north,|    south,|    east,|]",
      "setup(|    oars=[|        north,|        south,|    ],|    sails = (|        east,|    ),|)",
    ],
  },
  ruby: {
    comment: "#",
    end: ["end"],
    branch: ["if calm", "end"],
    stop: "",
    types: ["class N", "module N"],
    functions: ["def N(a)", "def N"],
  },
  java: {
    ...BRACES,
    types: ["class N {", "@Entity public class N {", "class N|{"],
    functions: ["void N() {", "@Override Map.Entry<A, B> N() {", "@Test|int N(|    int a) {"],
  },
  cpp: {
    ...BRACES,
    end: ["};"],
    types: ["struct N {", "template <class T> struct N {", "template <class T>|class N {"],
    functions: ["void N() {", "template <class T> T N(T a) {", "static int|N(int a)|{"],
  },
  swift: {
    ...BRACES,
    stop: "",
    types: ["struct N {", "@MainActor final class N {"],
    functions: ["func N() {", "@objc func N() {", "@available(iOS 13, *)|func N() {"],
  },
  go: {
    ...BRACES,
    stop: "",
    functions: ["func N() {"],
    outer: [
      "var N Hull = Hull{|    Oars: north,|    Sails: south,|}",
      "var N = []int{|    north,|    south,|}",
    ],
  },
  ts: {
    ...BRACES,
    types: ["namespace N {"],
    functions: ["function N() {", "const N = async (|  a: A,|): B => {", "const N = (a) => {"],
    outer: [
      "const N = memo(|  north,|  south,|);",
      "const N =|  /(a[\"'])/i;",
      "render(|  <Pier|    style={{|      top: north,|      left: south,|    }}|  />|);",
    ],
  },
};

const shape = {
  header: fc.nat(29),
  hasComment: fc.boolean(),
  followsBlank: fc.boolean(),
  outer: fc.option(fc.nat(5), { freq: 2 }),
};
const statements = fc.array(fc.constantFrom("call", "call", "branch", "blank"), { maxLength: 6 });
const { members } = fc.letrec((tie) => ({
  members: fc.array(
    fc.oneof(
      { maxDepth: 2 },
      { weight: 3, arbitrary: fc.record({ ...shape, statements }) },
      fc.record({ ...shape, members: tie("members") }),
    ),
    { minLength: 1, maxLength: 4 },
  ),
}));

/** Writes a program, and notes where each definition lies, with its comment and without. */
function write(style, tree, lineEnd) {
  let text = "";
  const definitions = [];
  const add = (indent, ...lines) => {
    for (const line of lines) text += (line && indent + line) + lineEnd;
  };
  const define = (given, indent, outer) => {
    const node = style.types ? given : { statements: [], ...given, members: undefined };
    const name = `Boat${definitions.length}`;
    const headers = node.members ? style.types : style.functions;
    const definition = { isFunction: !node.members, names: [...outer, name] };
    definitions.push(definition);
    if (node.followsBlank) add("", "");
    definition.start = text.length + indent.length;
    if (node.hasComment) add(indent, `${style.comment} It rows. It floats.`);
    definition.codeStart = text.length + indent.length;
    add(indent, ...headers[node.header % headers.length].replace("N", name).split("|"));
    const inner = `${indent}    `;
    for (const member of node.members ?? []) define(member, inner, definition.names);
    for (const kind of node.statements ? ["call", ...node.statements, "call"] : []) {
      const call = `row(north, ${text.length % 7})${style.stop}`;
      const [opening, ...closing] = style.branch;
      add(
        inner,
        ...{ call: [call], blank: [""], branch: [opening, `    ${call}`, ...closing] }[kind],
      );
    }
    add(indent, ...style.end);
    definition.end = text.trimEnd().length;
  };
  const state = (statement) => {
    const name = `Boat${definitions.length}`;
    const start = text.length;
    add("", ...statement.replace("N", name).split("|"));
    const names = statement.includes("N") ? [name] : [];
    definitions.push({ names, start, codeStart: start, end: text.trimEnd().length });
  };
  for (const node of tree) {
    if (style.outer && node.outer !== null) state(style.outer[node.outer % style.outer.length]);
    define(node, "", []);
  }
  return { text, definitions };
}

const isInside = ({ start, end }, position) => start < position && position < end;

describe.each(Object.keys(STYLES))("%s", (language) => {
  const program = fc
    .tuple(members, fc.constantFrom("\n", "\r\n"))
    .map(([tree, lineEnd]) => write(STYLES[language], tree, lineEnd));

  test("overlap holds whole lines, and no piece of a definition that the cut is not in", () =>
    check(
      fc.asyncProperty(
        program,
        budget(300),
        fc.record({ overlapAcrossParagraphs: fc.boolean(), stripWhitespace: fc.boolean() }),
        async ({ text, definitions }, given, options) => {
          const sizes = { ...given, chunkSize: given.chunkSize + 70 };
          const fields = { ...sizes, ...options };
          const splitter = RecursiveCharacterTextSplitter.fromLanguage(language, fields);
          const chunks = await splitter.splitChunks(text);
          assertInvariants(text, chunks, sizes);
          const isAtLineEnd = (position) =>
            /^ *(?:[\r\n]|$)/.test(text.slice(text.slice(0, position).trimEnd().length));
          for (const { head, tail, start, end, bodyStart, bodyEnd } of chunks) {
            if (head && isAtLineEnd(bodyStart)) assert.ok(isAtLineEnd(start), head);
            if (tail && isAtLineEnd(bodyEnd)) assert.ok(isAtLineEnd(end), tail);
            for (const definition of definitions) {
              assert.ok(!isInside(definition, start) || isInside(definition, bodyStart), head);
              assert.ok(!isInside(definition, end) || isInside(definition, bodyEnd), tail);
            }
          }
          const texts = chunks.map((chunk) => chunk.text);
          const adaptive = new AdaptiveTextSplitter({ ...fields, format: language });
          assert.deepEqual(await splitter.splitText(text), texts);
          assert.deepEqual(await adaptive.splitText(text), texts);
          const documents = await adaptive.createDocuments([text]);
          assert.deepEqual(
            documents.map(({ pageContent }) => pageContent),
            texts,
          );
        },
      ),
      300,
    ));

  test("a function that fits stays whole, and a chunk's path names what it starts in", () =>
    check(
      fc.asyncProperty(
        program,
        fc.integer({ min: 70, max: 400 }),
        async ({ text, definitions }, chunkSize) => {
          const fields = { format: language, chunkSize, chunkOverlap: 0 };
          const chunks = await new AdaptiveTextSplitter(fields).splitChunks(text);
          for (const { codeStart: start, end, isFunction } of definitions) {
            // A function shares its chunk with its indentation, and with the closers of its classes.
            const after = text.slice(end).match(/^(?:\s*(?:\};?|end))*/)[0];
            const size = end + after.length - (text.lastIndexOf("\n", start) + 1);
            if (isFunction && size <= chunkSize)
              assert.ok(!chunks.some((chunk) => isInside({ start, end }, chunk.end)));
          }
          for (const { text: own, end, headings } of chunks) {
            if (/^\s*(?:\}|end)/.test(own)) continue;
            const first = end - own.trimStart().length;
            const { names } = definitions.findLast((at) => at.start <= first && first < at.end);
            assert.deepEqual(headings.match(/[^ ]+(?= >|$)/g) ?? [], names);
          }
        },
      ),
      200,
    ));
});

test.each([
  ["python", "def row(oars):", '    """Rows the boat.', '    """\n    rest()'],
  ["python", "class Boat:", '    """A boat.', '    """\n    oars = 2'],
  ["go", "func Row() {", "    if calm {", "    }\n    rest()\n}"],
  ["ts", "const row = (\n  oars,\n) => {", "    for (;;) {", "    }\n    rest();\n}"],
])("in %s, %j stays with the start of a body of any length", (format, header, opening, closing) =>
  check(
    fc.asyncProperty(fc.nat(12), fc.integer({ min: 70, max: 200 }), async (count, chunkSize) => {
      const lines = "        pull(oars)\n".repeat(count + 1);
      const text = `${header}\n${opening}\n${lines}${closing}`;
      const splitter = new AdaptiveTextSplitter({ format, chunkSize, chunkOverlap: 0 });
      assert.ok((await splitter.splitText(text))[0].includes(opening));
    }),
  ),
);

// A block is a number of lines, or a list of blocks.
const { blocks } = fc.letrec((tie) => ({
  blocks: fc.array(fc.oneof({ maxDepth: 2 }, fc.integer({ min: 1, max: 4 }), tie("blocks")), {
    minLength: 1,
    maxLength: 4,
  }),
}));

test.each([
  ["js", "it(() => {", "row();", "});"],
  ["json", '"boat": {', '"oars": 2,', "},"],
])("in %s, overlap holds no piece of a block that the cut is not in", (format, open, line, close) =>
  check(
    fc.asyncProperty(blocks, budget(200), async (tree, { chunkSize, chunkOverlap }) => {
      let text = "";
      const spans = [];
      const add = (block, indent) => {
        const start = text.length + indent.length;
        text += `${indent}${open}\n`;
        if (Array.isArray(block)) for (const inner of block) add(inner, `${indent}  `);
        else text += `${indent}  ${line}\n`.repeat(block);
        text += `${indent}${close}\n`;
        spans.push({ start, end: text.length - 1 });
      };
      add(tree, "");
      const splitter = new AdaptiveTextSplitter({
        format,
        chunkSize: chunkSize + 40,
        chunkOverlap,
      });
      for (const { start, end, bodyStart, bodyEnd } of await splitter.splitChunks(text))
        for (const span of spans) {
          assert.ok(!isInside(span, start) || isInside(span, bodyStart));
          assert.ok(!isInside(span, end) || isInside(span, bodyEnd));
        }
    }),
  ),
);

const overlapsOf = async (language, text, fields) =>
  (await RecursiveCharacterTextSplitter.fromLanguage(language, fields).splitChunks(text)).map(
    ({ head, tail }) => (head + tail).trim(),
  );

test.each([true, false])(
  "with overlapAcrossParagraphs %s, a cut inside a function keeps its overlap",
  async (overlapAcrossParagraphs) => {
    const text = "def row():\n    if calm:\n        one()\n        two()\n\n    three(1, 2, 3)";
    const fields = { chunkSize: 60, chunkOverlap: 20, overlapAcrossParagraphs };
    expect(await overlapsOf("python", text, fields)).toEqual(["", "two()"]);
  },
);

test("overlap holds a whole method that fits it", async () => {
  const short = "  int a() {\n    return 1;\n  }";
  const text = `class Boat {\n  int oars = 2, sails = 1;\n\n${short}\n\n  void row() {\n    go();\n  }\n}`;
  expect(await overlapsOf("java", text, { chunkSize: 80, chunkOverlap: 35 })).toEqual([
    "",
    short.trim(),
  ]);
});

test.each([
  [
    "js",
    "describe(() => {\n  it(() => {\n    one();\n    two();\n  });\n\n  it(() => {\n    three();\n  });\n});",
  ],
  [
    "vue",
    "<script>\nfunction a() {\n  one();\n  two();\n}\n\nfunction b() {\n  three();\n}\n</script>",
  ],
  [
    "json",
    '[\n  {\n    "oars": 2,\n    "sails": 1\n  },\n  {\n    "oars": 4,\n    "sails": 0\n  }\n]',
  ],
])("in %s, a head takes no piece of the block above", async (language, text) =>
  expect(await overlapsOf(language, text, { chunkSize: 66, chunkOverlap: 20 })).toEqual(["", ""]),
);

test("no chunk ends with the decorators of the function below it", () =>
  check(
    fc.asyncProperty(fc.nat(12), fc.integer({ min: 70, max: 200 }), async (count, chunkSize) => {
      const docstring = `    """Rows.\n${"    It floats.\n".repeat(count)}    """`;
      const text = `def rest():\n    pass\n\n@cases(\n    1,\n)\ndef row(a):\n${docstring}\n    go()`;
      const splitter = new AdaptiveTextSplitter({ format: "python", chunkSize, chunkOverlap: 0 });
      const chunks = await splitter.splitText(text);
      assert.ok(chunks.some((chunk) => chunk.includes("@cases(\n    1,\n)\ndef row(a):")));
    }),
  ));

// The % stands for a body that is too long for one chunk.
test.each([
  [
    "java",
    "void f() {\n  add(new A() {\n    public void row(B b)\n        throws C {\n%    }\n  });\n}",
    "f > row",
  ],
  [
    "java",
    "void f() {\n  add(new A() {\n    protected int row(\n        B b) {\n%    }\n  });\n}",
    "f > row",
  ],
  [
    "scala",
    "private[sea] class A { self: B =>\n  protected[this] def row(\n      a: Int) = {\n%  }\n}",
    "class A > row",
  ],
  ["csharp", "class A\n{\n  public (int, int) Row()\n  {\n%  }\n}", "class A > Row"],
  ["csharp", "class A\n{\n  private static (A a, B b)? Row(C c)\n  {\n%  }\n}", "class A > Row"],
  ["c", "static int row (int a)\n{\n%}", "row"],
  ["sql", "GRANT\n  CREATE TABLE,\n  CREATE PROCEDURE\nTO ann;\n\n%GO", ""],
  ["sql", "REVOKE\n  CREATE FUNCTION FROM ann;\n\n%GO", ""],
  ["sql", "CREATE PROCEDURE\n  to_port AS\n%GO", "PROCEDURE to_port"],
])("in %s, the body in %j has the path %j", async (format, frame, path) => {
  const text = frame.replace("%", "          pull(oars);\n".repeat(12));
  const splitter = new AdaptiveTextSplitter({ format, chunkSize: 120, chunkOverlap: 0 });
  const chunks = (await splitter.splitChunks(text)).filter((chunk) => /^\s*pull/.test(chunk.text));
  expect([...new Set(chunks.map(({ headings }) => headings))]).toEqual([path]);
});
