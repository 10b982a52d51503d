import { HtmlTextSplitter, LatexTextSplitter, MarkdownTextSplitter } from "../../src";

const documentsOf = (Splitter, text, fields, metadata = {}) =>
  new Splitter({ chunkOverlap: 0, ...fields }).createDocuments([text], [metadata]);
const contents = async (...args) =>
  (await documentsOf(...args)).map((document) => document.pageContent);

test.each([
  [
    MarkdownTextSplitter,
    [
      "Hi.",
      "# Coast\n\nLong.",
      "## Sea & Otters\n\nFloat.\n\n### Pups\n\nSmall.",
      "# Hills\n\n## Deer\n\nRun.",
    ],
  ],
  [
    HtmlTextSplitter,
    [
      "<p>Hi.</p>",
      "<h1>Coast</h1>Long.",
      "<section><h2>Sea &amp;\n<b>Otters</b></h2>Float.<h3>Pups</h3>Small.</section>",
      "<h1>Hills</h1><h2>Deer</h2>Run.",
    ],
  ],
  [
    LatexTextSplitter,
    [
      "Hi. % \\section{No}",
      "\\section{Coast} Long.",
      "\\subsection*{Sea & Otters} Float. \\subsubsection{Pups} Small.",
      "\\section[H]{Hills}\\label{h}\n\\subsection{Deer} Run.",
    ],
  ],
])("%p cuts at headings and gives their path", async (Splitter, sections) => {
  const documents = await documentsOf(Splitter, sections.join("\n\n"), {
    splitAtHeadings: 2,
    chunkOverlap: 50,
  });
  expect(documents.map((document) => document.pageContent)).toEqual(sections);
  expect(documents.map((document) => document.metadata.headings)).toEqual([
    "",
    "Coast",
    "Coast > Sea & Otters",
    "Hills > Deer",
  ]);
});

test("prependContext repeats the path and a table's header, and offsets still describe the slice", async () => {
  const text = `# Birds\n\n|a|b|\n|-|-|\n${"|1|2|\n".repeat(6)}\nThat is all of them.`;
  const documents = await documentsOf(MarkdownTextSplitter, text, {
    chunkSize: 40,
    prependContext: true,
  });
  expect(documents.map((document) => document.pageContent)).toEqual([
    "Birds\n\n# Birds\n\n|a|b|\n|-|-|\n|1|2|\n|1|2|",
    "Birds\n\n|a|b|\n|-|-|\n|1|2|\n|1|2|\n|1|2|",
    "Birds\n\n|a|b|\n|-|-|\n|1|2|",
    "Birds\n\nThat is all of them.",
  ]);
  for (const { metadata } of documents)
    expect(text.slice(metadata.loc.chars.from, metadata.loc.chars.to)).toBe(metadata.body);
});

test.each([
  [MarkdownTextSplitter, "```sh", "make all\n", "```"],
  [HtmlTextSplitter, "<table><tr><th>Bird</th></tr>", "<tr><td>tern</td></tr>\n", "</table>"],
  [HtmlTextSplitter, "<table><thead><tr><td>Bird</thead>", "<tr><td>tern\n", "</table>"],
  [HtmlTextSplitter, "<pre>", "make all\n", "</pre>"],
  [LatexTextSplitter, "\\begin{tabular}{l} Bird \\\\", "tern \\\\\n", "\\end{tabular}"],
  [LatexTextSplitter, "\\begin{verbatim}", "make all\n", "\\end{verbatim}"],
])("%p repeats %j", async (Splitter, opening, row, closing) => {
  const after = "Afterwards came a long and quiet paragraph, which no table or fence may claim.";
  const chunks = await contents(Splitter, `${opening}\n${row.repeat(20)}${closing}\n\n${after}`, {
    chunkSize: 80,
    prependContext: true,
  });
  expect(chunks.pop()).toBe(after);
  expect(chunks.length).toBeGreaterThan(2);
  for (const chunk of chunks)
    expect(chunk.slice(0, opening.length + 5)).toBe(`${opening}\n${row.slice(0, 4)}`);
});

test("context gives way, outer headings first", async () => {
  const text = "# The long northern coast\n\nOne.\n\n## Otters\n\nThey float.";
  expect(
    await contents(MarkdownTextSplitter, text, { chunkSize: 32, prependContext: true }),
  ).toEqual(["# The long northern coast\n\nOne.", "Otters\n\n## Otters\n\nThey float."]);
});

test("the caller's headings are kept", async () => {
  const [{ metadata }] = await documentsOf(
    MarkdownTextSplitter,
    "# Coast",
    {},
    { headings: ["mine"] },
  );
  expect(metadata).toMatchObject({ headings: ["mine"], chunkHeadings: "Coast" });
});
