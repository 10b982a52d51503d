import { HtmlTextSplitter, LatexTextSplitter, MarkdownTextSplitter } from "../../src";
import { expectCuts, expectFormatCuts } from "../support/texts";

test.each([
  "<p>one</p>│<div><p>two</p><p>three</p></div>",
  "<p>one</p>│<h2>Two</h2><p>three four│ five</p>",
  "<ul><li>one│<li>two, three and four</ul>",
  'See│ <a href="x" title="y z">it│ now',
  "one│ <!-- two. Three -->",
  "aaaa│&amp;b",
  "<p>Run│ <code>a b <i>c</i></code>",
  "one│<pre>a\n\nb\nc</pre>",
  "one│<script>if (a<b) c('<p>')</script>",
  "<h2>A</h2>│<table><tr><td><h3>B</h3>c</table>",
  '<?xml version="1.0"?>│<link>one</link>│<link><i>two</i></link>',
])("HTML cuts %j", (marked) => expectFormatCuts((fields) => new HtmlTextSplitter(fields), marked));

test.each([
  "<p>Gulls nest here.│ The weed <hi>Ulva</hi> grows</p>",
  "<p>Gulls nest here.│ <term><hi>Ulva</hi></term> grows on the slip</p>",
  "<p>Gulls nest here.<xref>1</xref>│ The weed <hi>Ulva</hi> grows</p>",
  "<boat><name>Tern. Old</name></boat>│<boat><name>Auk. New</name></boat>",
])("an element ranks by where it stands: %j", async (marked) => {
  const sizes = { chunkSize: marked.length - 2, chunkOverlap: 0, minChunkSize: 0 };
  await expectCuts(new HtmlTextSplitter(sizes), marked);
});

test.each([
  [MarkdownTextSplitter, "## Fees\u200b\n\nPay here."],
  [MarkdownTextSplitter, "## Fees¶\n\nPay here."],
  [MarkdownTextSplitter, "## [\\#](#fees) Fees [&#8203;](#fees)\n\nPay here."],
  [HtmlTextSplitter, '<h2>Fees <a href="#fees">&ZeroWidthSpace;</a></h2><p>Pay here.'],
  [HtmlTextSplitter, '<h2>Fees<a href="#fees">&para;</a></h2><p>Pay here.'],
])("%p leaves the permalink of %j out of its title", async (Splitter, text) => {
  expect((await new Splitter().splitChunks(text))[0].headings).toBe("Fees");
});

test.each([
  "one\n\n│\\section{A}\n\ntwo\n\n\\subsection{B} three",
  "Some text.\n│\\section{A}\n\nOne two│ three four.",
  "one\n│\\begin{quote}\ntwo\n\nthree\n\\end{quote}",
  "\\begin{itemize}\\item one│\\item two. Three\\end{itemize}",
  "We get│ \\[ a = b. C \\]",
  "We get│ $$ a = b,\n\n c $$",
  "It costs \\$3 or│ $a + b + c + d$",
  "Take│ \\(a, b, c\\)",
])("LaTeX cuts %j", (marked) =>
  expectFormatCuts((fields) => new LatexTextSplitter(fields), marked),
);

test("a head does not start with closing tags", async () => {
  const text =
    "<div><p>Rain fell all day. Wind rose.</p></div>\n<div><p>We stayed in the boat.</p></div>";
  const [, second] = await new HtmlTextSplitter({ chunkSize: 70, chunkOverlap: 24 }).splitChunks(
    text,
  );
  expect(second.head).toBe("Wind rose.</p></div>\n");
});
