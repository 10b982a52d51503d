import fc from "fast-check";

const WORDS = [
  "a",
  "tide",
  "Heron",
  "rowed",
  "lighthouse",
  "Dr.",
  "3.14",
  "it's",
  "unpronounceableness",
  "1234567",
];
const MARKS = [
  " ",
  " ",
  " ",
  " ",
  "  ",
  ". ",
  ", ",
  "! ",
  "\n",
  "\n\n",
  "\r\n",
  "\r\n\r\n",
  "\r",
  "\t",
  " \n ",
  ",",
  "---",
  '."',
  "\\n",
  "\\n\\n",
  "\f",
  "-\n",
  ":\n",
  "\n- ",
  ".[1]",
  ". »",
];
const UNICODE = [
  "潮",
  "港を出る",
  "。",
  "，",
  "🦦",
  "👩‍👩‍👧",
  "🇳🇴",
  "e\u0301",
  "ทะเล",
  "\ufeff",
  "\0",
  "\u00a0",
  "<|endoftext|>",
];

export const textOf = (pieces, maxLength = 80) =>
  fc.array(fc.constantFrom(...pieces), { maxLength, size: "max" }).map((parts) => parts.join(""));

export const PIECES = [...WORDS, ...WORDS, ...MARKS, ...UNICODE];
export const anyText = fc.oneof(
  { weight: 8, arbitrary: textOf(PIECES) },
  textOf([...PIECES, "\ud83e", "\udda6"]),
  fc.string({ unit: "binary", maxLength: 60 }),
);

export const budget = (largest) =>
  fc
    .tuple(
      fc.integer({ min: 1, max: largest }),
      fc.constantFrom(0, 0, 0.2, 0.5, 0.9),
      fc.constantFrom(0, 0, 0.3, 0.5, 1),
    )
    .map(([chunkSize, share, tailRate]) => ({
      chunkSize,
      chunkOverlap: Math.floor(chunkSize * share),
      tailRate,
    }));

/** Prose-like text that is the same on every run. */
export function prose(paragraphs, seed = 1) {
  const words =
    "the a tide heron otter harbour boat rope wind rain rowed drifted turned waited slowly past under grey narrow northern lighthouse".split(
      " ",
    );
  const random = (limit) => (seed = (seed * 48271) % 2147483647) % limit;
  const some = (count, make) => Array.from({ length: count }, make);
  const sentence = () =>
    `Then ${some(4 + random(22), () => words[random(words.length)]).join(" ")}.`;
  return some(paragraphs, () => some(1 + random(12), sentence).join(" ")).join("\n\n");
}

/** Checks a text whose expected cuts are marked with │, such as "One two.│ Three." */
export async function expectCuts(splitter, marked) {
  const chunks = await splitter.splitText(marked.replaceAll("│", ""));
  expect(chunks.map((chunk) => chunk.trim())).toEqual(marked.split("│").map((part) => part.trim()));
}

export const FORMAT_PIECES = [
  ...[
    "tide",
    "Heron rowed",
    " ",
    " ",
    ". ",
    "\n",
    "\n",
    "\n\n",
    "\n  ",
    "\n    ",
    "\t",
    "🦦",
    "潮",
    "\0",
  ],
  ...[
    "\n# ",
    "\n## ",
    "\n===\n",
    "---\n",
    "\n```\n",
    "\n- ",
    "\n> ",
    "\n|a|b|\n|-|-|\n",
    "|1|2|\n",
    "[a b](c)",
    "`",
    "[",
    "]",
  ],
  ...[
    "<div>",
    "</div>",
    "<h1>",
    "</h1>",
    "<p>",
    "<pre>",
    "</pre>",
    "<table>",
    "<tr>",
    "<th>",
    "<td>",
    "</table>",
    "<code>",
    "</code>",
    "<br>",
    '<a b="c d">',
    "<!--",
    "-->",
    "<script>",
    "&amp;",
    "&",
    "<",
    "</",
    ">",
  ],
  ...[
    "\\section{",
    "\\subsection{A}",
    "\\begin{tabular}",
    "\\end{tabular}",
    "\\begin{verbatim}",
    "\\end{verbatim}",
    "\\\\",
    "\\item",
    "$",
    "$$",
    "%",
  ],
  ...["{", "}", "(", ")", ";", ",", '"', "'", "//", "/*", "*/", "\n@a", "\nend", "\nelse", '"""'],
  ...[
    "\n:::a\n",
    "\n:::\n",
    "\n!!! a\n",
    "\n<Tab>\n",
    "\n</Tab>\n",
    ":\n\n",
    "\n== a ==\n",
    "\n= a\n",
    "\n----\n",
    "\n[a]\n",
    "\n{|\n",
    "\n|}\n",
    '"a":{',
    "\n\n1\n00:01.0 --> 00:02.0\n",
  ],
  ...["\nAnn: ", "\n10:00:01 ", "\nFrom: a\nTo: b\n", "\nOn Monday Ann wrote:\n"],
];

/** Checks the marked cuts at the smallest size that holds each expected chunk, and `spare` more. */
export function expectFormatCuts(create, marked, spare = 0) {
  const chunkSize =
    Math.max(
      ...marked.split("│").map((part) => part.replace(/^\s*\n|^ (?! )/, "").trimEnd().length),
    ) + spare;
  return expectCuts(create({ chunkSize, chunkOverlap: 0 }), marked);
}
