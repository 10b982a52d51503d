import fc from "fast-check";
import { HtmlTextSplitter, MarkdownTextSplitter } from "../../src";
import { check } from "../support/check";

const LAST = "Guests pay twelve euros a night.";

/** The heading path of the chunk whose body holds `words`. The size leaves each paragraph alone. */
async function pathAt(Splitter, text, words = "twelve euros") {
  const chunks = await new Splitter({ chunkSize: 40, chunkOverlap: 0 }).splitChunks(text);
  return chunks.find(({ body }) => body.includes(words)).headings;
}

test.each([
  ['<div class="note">\n<h5>Step</h5>\n<p>It is wet.</p>\n</div>', "Fees"],
  ["<details>\n\n## Step\n\nIt is wet.\n\n</details>", "Fees"],
  ['<Tab title="Head">\n\n### Step\n\nIt is wet.\n\n</Tab>', "Fees"],
  [":::tip\n\n### Step\n\nIt is wet.\n\n:::", "Fees"],
  ["<div>\n<div>\n<h2>Step</h2>\n</div>\n<p>It is wet.</p>\n</div>", "Fees"],
  ['<div>\n<h3>Step</h3>\n<img alt="A step">\n</div>', "Fees > Step"],
  ['<div align="center">\n<h3>Step</h3>\n<p>It is wet.</p>\n</div>', "Fees > Step"],
  ["{% raw %}\n\n### Step\n\nIt is wet.\n\n{% endraw %}", "Fees > Step"],
  ["<div>\n<h3>Step</h3>\n<p>It is never closed.</p>", "Fees > Step"],
])("in Markdown, the path after %j is %j", async (element, path) => {
  const text = `## Fees\n\nPay here.\n\n${element}\n\n${LAST}`;
  expect(await pathAt(MarkdownTextSplitter, text)).toBe(path);
});

test("the title of a README outlasts the element that it shares with its tagline", async () => {
  const text = `<div>\n<h1>Oars</h1>\n<p>We row.</p>\n</div>\n\n${LAST}`;
  expect(await pathAt(MarkdownTextSplitter, text)).toBe("Oars");
});

test.each([
  [`<p>Pay.</p><div><h5>Step</h5><p>It is wet.</p></div><div>${LAST}</div>`, "Fees"],
  [`<div><h5>Step</h5>It is wet.</div><p>${LAST}</p>`, "Fees"],
  [`<p>Pay.</p><div><h3>Step</h3><span>[edit]</span></div><p>${LAST}</p>`, "Fees > Step"],
  [`<p>Pay.</p><header><h3>Step</h3><p>By Ann.</p></header><p>${LAST}</p>`, "Fees > Step"],
  [`<div><h3>Step</h3><p>It is wet.</p></div><div><p>${LAST}</p></div>`, "Fees > Step"],
  [`<p>Pay.</p><div><h1>Step</h1><p>It is wet.</p></div><p>${LAST}</p>`, "Step"],
])("in HTML, the path at the end of %j is %j", async (html, path) => {
  expect(await pathAt(HtmlTextSplitter, `<h2>Fees</h2>${html}`)).toBe(path);
});

test.each([MarkdownTextSplitter, HtmlTextSplitter])(
  "in %p, callouts change no path outside themselves",
  (Splitter) => {
    const depth = fc.integer({ min: 2, max: 6 });
    const callout = fc
      .tuple(depth, fc.constantFrom("div", "section", "blockquote"), fc.constantFrom("\n", "\n\n"))
      .map(([n, name, gap]) =>
        [`<${name}>`, `<h${n}>Step</h${n}>`, "<p>It is wet.</p>", `</${name}>`].join(gap),
      );
    return check(
      fc.asyncProperty(
        fc.array(fc.tuple(depth, fc.array(callout, { maxLength: 3 })), {
          minLength: 1,
          maxLength: 4,
        }),
        async (sections) => {
          const page = (hasCallouts) =>
            sections
              .flatMap(([n, callouts], index) => [
                `<h${n}>Part ${index}</h${n}>`,
                "<p>Each boat pays by its length.</p>",
                ...(hasCallouts ? callouts : []),
                `<p>Guests of berth ${index} pay by night.</p>`,
              ])
              .join("\n\n");
          for (const index of sections.keys())
            expect(await pathAt(Splitter, page(true), `berth ${index}`)).toBe(
              await pathAt(Splitter, page(false), `berth ${index}`),
            );
        },
      ),
      100,
    );
  },
);
