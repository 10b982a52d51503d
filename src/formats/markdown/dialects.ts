// Block rules for what people write beyond CommonMark.
import type MarkdownIt from "markdown-it";
import type { StateBlock } from "markdown-it";
import { CODE_INDENT, leaf, lineOf, oneLine, startsWithOneOf } from "./block-rules.js";
import type { Extent, Rule } from "./block-rules.js";
import { underlinedHeading } from "./underlines.js";

const LONGEST_FORMULA = 100;

/** The line of a container: `:::tip`, `:::`, `/// note`, `{% tab %}`, `{{< /note >}}`. */
const MARKER = /^(?::{3,}|\/{3}(?: \w|$)|\{%.*%\}$|\{\{[<%].*[>%]\}\}$)/;
const ADMONITION = /^(?:!!!|\?\?\?\+?) +["\w]|^===[+!]? +"/;
const DEFINITION = /^\[[^\]^][^\]]*\]:[ \t]*\S+(?:[ \t]+["'(].*)?$/;
const FENCE = /^(?:`{3,}[^`]*$|~{3,})/;
/** These run to their end tag, whatever is in them. */
const RAW_HTML = /^<(?:[!?]|(?:pre|script|style|textarea)\b)/i;

/** What closes the formula that this line leaves open. */
function mathCloser(state: StateBlock, line: number): string | undefined {
  const endsInDollar = state.src[state.eMarks[line] - 1] === "$";
  if (!endsInDollar && !startsWithOneOf(state, line, "$\\")) return undefined;
  const content = lineOf(state, line);
  if (/^\$\$|\s\$\$$/.test(content)) return content.split("$$").length % 2 === 0 ? "$$" : undefined;
  if (content === "\\[") return "\\]";
  const name = /^\\begin(\{[a-zA-Z*]+\})/.exec(content)?.[1];
  return name && !content.includes(`\\end${name}`) ? `\\end${name}` : undefined;
}

const math: Extent = (state, line, endLine) => {
  const closer = mathCloser(state, line);
  if (closer === undefined) return undefined;
  for (let next = line + 1; next < Math.min(endLine, line + LONGEST_FORMULA); next++) {
    const content = lineOf(state, next);
    if (content.includes(closer)) return next + 1;
    if (FENCE.test(content) || /^#{1,6} \S/.test(content)) break;
  }
  return undefined;
};

/** CommonMark lets a tag swallow the lines up to the next blank one, the start of a fence too. */
const tagsAboveFence: Extent = (state, line, endLine) => {
  const content = startsWithOneOf(state, line, "<") ? lineOf(state, line) : "";
  if (!/^<\/?[a-zA-Z][\w.-]*(?:[\s>/]|$)/.test(content) || RAW_HTML.test(content)) return undefined;
  for (
    let next = line + 1;
    next < Math.min(endLine, line + LONGEST_FORMULA) && !state.isEmpty(next);
    next++
  ) {
    const following = lineOf(state, next);
    if (
      FENCE.test(following) ||
      (next === line + 1 && content.endsWith(">") && /^#{1,6} /.test(following))
    )
      return next;
  }
  return undefined;
};

/** A row of tildes as wide as the line above underlines that line, and opens no fence. */
const tildeUnderline: Extent = (state, line) => {
  if (line === 0 || !startsWithOneOf(state, line, "~")) return undefined;
  const row = lineOf(state, line);
  const fits = Math.abs(row.length - lineOf(state, line - 1).length) <= 2;
  return fits && /^~{6,}$/.test(row) ? line + 1 : undefined;
};

const admonitionTitle = oneLine("!?=", ADMONITION);

/** `!!! note` and `=== "Tab"` hold the blocks that are indented below them. */
const admonition: Rule = (state, line, endLine, silent) => {
  if (admonitionTitle(state, line, endLine) === undefined) return false;
  if (silent) return true;
  const token = state.push("admonition_open", "", 1);
  const { blkIndent } = state;
  state.blkIndent = state.sCount[line] + CODE_INDENT;
  state.line = line + 1;
  state.md.block.tokenize(state, line + 1, endLine);
  state.blkIndent = blkIndent;
  token.map = [line, state.line];
  state.push("admonition_close", "", -1);
  return true;
};

export function addDialects({ block: { ruler } }: InstanceType<typeof MarkdownIt>): void {
  const interrupts = { alt: ["paragraph", "blockquote"] };
  ruler.before("table", "math", leaf("math", math), interrupts);
  ruler.before("table", "marker", leaf("marker", oneLine(":/{", MARKER)), interrupts);
  ruler.before("table", "admonition", admonition, interrupts);
  ruler.before("html_block", "tags", leaf("html_block", tagsAboveFence), { alt: ["paragraph"] });
  ruler.before("fence", "tildes", leaf("definition", tildeUnderline));
  ruler.at("lheading", underlinedHeading, { alt: ["paragraph"] });
  // As a paragraph, a link definition above "---" would make a heading.
  ruler.before("html_block", "definition", leaf("definition", oneLine("[", DEFINITION)));
}
