// A splitter for a language that the library lacks, with cuts and paths from its exact grammar.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import {
  AdaptiveTextSplitter,
  type AdaptiveTextSplitterParams,
  type Incision,
} from "segmenting-text-splitters";
import { Language, Parser, Query, type Node } from "web-tree-sitter";

// For another language, change these two files and LEADS. Most grammars on npm ship both.
const { resolve } = createRequire(import.meta.url);
const GRAMMAR = resolve("tree-sitter-elixir/tree-sitter-elixir.wasm");
const TAGS = resolve("tree-sitter-elixir/queries/tags.scm");
/** Starts a comment or an attribute, which belongs to the definition below it. */
const LEADS = /#|@(?:doc|spec|impl)\b/y;

/** The level of the outermost nodes. Each step into the tree takes two from it. */
const TOP = 1_000_000;

// `getIncisions` cannot be async, so the grammar is loaded first.
await Parser.init();
const language = await Language.load(GRAMMAR);
const parser = new Parser().setLanguage(language);
const tags = new Query(language, readFileSync(TAGS, "utf8"));

/** The name of each definition, by the id of its node. */
function namesIn(root: Node): Map<number, string> {
  const names = new Map<number, string>();
  for (const { captures } of tags.matches(root)) {
    const definition = captures.find(({ name }) => name.startsWith("definition."));
    const title = captures.find(({ name }) => name === "name");
    if (definition && title) names.set(definition.node.id, title.node.text);
  }
  return names;
}

/** Yields incisions, and in place of a recursive call, the walk of a child. */
type Walk = Generator<Incision | Walk>;

/** An incision before each node that starts a line. `depth` counts the definitions around `parent`. */
function* incisionsIn(
  parent: Node,
  text: string,
  names: Map<number, string>,
  level: number,
  depth: number,
): Walk {
  let row = level === TOP ? -1 : parent.startPosition.row;
  /** The incision before the comments and attributes that wait for their definition. */
  let lead: Incision | undefined;
  for (const node of parent.namedChildren) {
    const startsLine = node.startPosition.row > row;
    // The cut comes before an operator that leads the line, such as `|>`.
    const position = node.startIndex - (startsLine ? node.startPosition.column : 0);
    const incision: Incision = { position, level: lead ? level - 1 : level };
    const title = names.get(node.id);
    if (title !== undefined) (lead ?? incision).heading = { depth: depth + 1, title };
    if (title !== undefined || startsLine) yield incision;
    yield incisionsIn(node, text, names, level - 2, title === undefined ? depth : depth + 1);
    // A heading without a title ends the definition. Its level makes it no place to cut.
    if (title !== undefined)
      yield { position: node.endIndex, level: -1, heading: { depth: depth + 1, title: "" } };
    row = node.endPosition.row;
    LEADS.lastIndex = node.startIndex;
    lead = startsLine && LEADS.test(text) ? (lead ?? incision) : undefined;
  }
}

/** Runs the walks on a stack of its own, since a long chain of `|>` would overflow the call stack. */
function flatten(root: Walk): Incision[] {
  const incisions: Incision[] = [];
  const walks = [root];
  while (walks.length > 0) {
    const { done, value } = walks[walks.length - 1].next();
    if (done) walks.pop();
    else if ("position" in value) incisions.push(value);
    else walks.push(value);
  }
  return incisions;
}

export class ElixirSplitter extends AdaptiveTextSplitter {
  // Any language will do as the format, since its parser is replaced below. It makes chunks keep
  // their indentation, overlap in whole lines, and get their path as `metadata.headings`.
  constructor(fields?: Partial<AdaptiveTextSplitterParams>) {
    super({ ...fields, format: "ruby" });
  }

  protected override getIncisions(text: string): Incision[] {
    const tree = parser.parse(text);
    if (tree === null) throw new Error("tree-sitter gave no tree.");
    try {
      return flatten(incisionsIn(tree.rootNode, text, namesIn(tree.rootNode), TOP, 0));
    } finally {
      // The tree lives in WebAssembly's memory, which the garbage collector does not free.
      tree.delete();
    }
  }
}
