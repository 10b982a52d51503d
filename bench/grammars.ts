// Finds the definitions of a source file with tree-sitter, which shares no code with our reader.
import { createRequire } from "node:module";
import type { SupportedTextSplitterLanguage } from "@langchain/textsplitters";
import { Language, Parser, Query } from "web-tree-sitter";
import type { Span } from "./spans.js";

export interface Definition extends Span {
  name: string;
  nameStart: number;
  isFunction: boolean;
}

export interface Grammar {
  language: string;
  files: RegExp;
  wasm: string;
  /** Captures each `@function` and `@type` with its `@name`. */
  query: string;
  /** The nearest language that LangChain's `fromLanguage` knows. */
  langchain: SupportedTextSplitterLanguage;
}

const FUNCTION_VALUE = "[(arrow_function) (function_expression)]";
const TYPESCRIPT = {
  language: "TypeScript",
  langchain: "js",
  // The last pattern is a function in a wrapper, such as `forwardRef`, at the top of a file.
  query: `
    (function_declaration name: (_) @name) @function
    (generator_function_declaration name: (_) @name) @function
    (method_definition name: (_) @name) @function
    (variable_declarator name: (identifier) @name value: ${FUNCTION_VALUE}) @function
    (public_field_definition name: (_) @name value: ${FUNCTION_VALUE}) @function
    (class_declaration name: (_) @name) @type
    (abstract_class_declaration name: (_) @name) @type
    (interface_declaration name: (_) @name) @type
    (enum_declaration name: (_) @name) @type
    (type_alias_declaration name: (_) @name) @type
    ${["program", "export_statement"]
      .map(
        (parent) => `(${parent} (lexical_declaration (variable_declarator name: (identifier) @name
          value: (call_expression arguments: (arguments . ${FUNCTION_VALUE}))) @function))`,
      )
      .join("\n")}`,
} as const;

/** These nodes add a definition's decorators or type parameters to it. */
const WRAPPERS = ["decorated_definition", "template_declaration"];
const CPP_FUNCTION = "(function_declarator declarator: (_) @name)";

export const GRAMMARS: Grammar[] = [
  {
    language: "Python",
    files: /\.py$/,
    wasm: "tree-sitter-python/tree-sitter-python.wasm",
    langchain: "python",
    query: `
      (function_definition name: (_) @name) @function
      (class_definition name: (_) @name) @type`,
  },
  { ...TYPESCRIPT, files: /\.ts$/, wasm: "tree-sitter-typescript/tree-sitter-typescript.wasm" },
  { ...TYPESCRIPT, files: /\.tsx$/, wasm: "tree-sitter-typescript/tree-sitter-tsx.wasm" },
  {
    language: "Java",
    files: /\.java$/,
    wasm: "tree-sitter-java/tree-sitter-java.wasm",
    langchain: "java",
    query: `
      (method_declaration name: (_) @name body: (_)) @function
      (constructor_declaration name: (_) @name) @function
      (class_declaration name: (_) @name) @type
      (interface_declaration name: (_) @name) @type
      (enum_declaration name: (_) @name) @type
      (record_declaration name: (_) @name) @type`,
  },
  {
    language: "Go",
    files: /\.go$/,
    wasm: "tree-sitter-go/tree-sitter-go.wasm",
    langchain: "go",
    query: `
      (function_declaration name: (_) @name) @function
      (method_declaration name: (_) @name) @function
      (type_spec name: (_) @name type: [(struct_type) (interface_type)]) @type`,
  },
  {
    language: "C++",
    files: /\.(cc|cpp|h|hpp)$/,
    wasm: "tree-sitter-cpp/tree-sitter-cpp.wasm",
    langchain: "cpp",
    query: `
      (function_definition declarator: [${CPP_FUNCTION} (_ ${CPP_FUNCTION})] body: (_)) @function
      (class_specifier name: (_) @name body: (_)) @type
      (struct_specifier name: (_) @name body: (_)) @type`,
  },
];

/** Gives a function that lists a text's definitions, in the order of their starts. */
export async function loadGrammar(grammar: Grammar): Promise<(text: string) => Definition[]> {
  await Parser.init();
  const language = await Language.load(createRequire(import.meta.url).resolve(grammar.wasm));
  const parser = new Parser().setLanguage(language);
  const query = new Query(language, grammar.query);
  return (text) => {
    const tree = parser.parse(text);
    if (tree === null) throw new Error(`tree-sitter gave no tree for ${grammar.language}.`);
    const definitions = query.matches(tree.rootNode).flatMap(({ captures }) => {
      const name = captures.find((capture) => capture.name === "name")?.node;
      const whole = captures.find((capture) => capture.name !== "name");
      // A macro can derail the parser, and its guess is then no better than ours.
      if (name === undefined || whole === undefined || whole.node.hasError) return [];
      const { parent } = whole.node;
      const node = parent !== null && WRAPPERS.includes(parent.type) ? parent : whole.node;
      return {
        start: node.startIndex,
        end: node.endIndex,
        // Of `Dock<T>::find`, this keeps `find`.
        name: name.text.replace(/^[^]*::\s*|(?<!operator<?)<[^]*/g, ""),
        nameStart: name.startIndex,
        isFunction: whole.name === "function",
      };
    });
    tree.delete();
    return definitions.sort((first, second) => first.start - second.start);
  };
}
