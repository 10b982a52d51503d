/** What the code format needs to know of a language. */
export interface Syntax {
  comments: RegExp[];
  /** Strings and the like, in which brackets and comments mean nothing. */
  literals: RegExp[];
  /** The brackets that nest. Default: all three kinds. */
  brackets?: string;
  /** Starts a line that belongs to the definition below it. */
  decorator?: RegExp;
  /** Starts a line that ends a block, as a closing bracket does. */
  closer?: RegExp;
  /** Whether a line goes on the statement above it unless that has been ended. */
  endsStatements?: boolean;
  /** Whether a list may have the indentation of the key that it belongs to. */
  hasFlushLists?: boolean;
}

// What is never closed runs to the end of its line or of the text, so nothing is scanned twice.
const SLASHES = [/\/\/.*/, /\/\*[^]*?(?:\*\/|$(?![^]))/];
const HASH = /#(?<!\S#).*/;
const DOUBLE = /"[^"\\\r\n]*(?:\\[^][^"\\\r\n]*){0,50000}"?/;
const SINGLE = /'[^'\\\r\n]*(?:\\[^][^'\\\r\n]*){0,50000}'?/;
const LONG_DOUBLE = /"[^"\\]*(?:\\[^][^"\\]*){0,50000}"?/;
const LONG_SINGLE = /'[^']*'?/;
const CHARACTER = /'(?:\\.[^'\r\n]{0,8}|[^'\\\r\n])'/;
const TRIPLE_DOUBLE = /"""[^]*?(?:"""|$(?![^]))/;
const TRIPLE_SINGLE = /'''[^]*?(?:'''|$(?![^]))/;
const TEMPLATE = /`[^`\\]*(?:\\[^][^`\\]*){0,50000}`?/;
const REGEXP =
  /\/(?<=(?:[=(,:!&|?{;[]|return|=>) ?\/)(?:[^/\\[\r\n]|\\.|\[(?:[^\]\\\r\n]|\\.){0,100}\]){1,300}\//;
const HEREDOC = /<<<?[-~]?[ ]?["']?(?<label>[A-Z][A-Z_]+)\b[^]*?(?:^[ \t]*\k<label>\b|$(?![^]))/;

const AT_SIGN = /@/;
const C: Syntax = { comments: SLASHES, literals: [DOUBLE, CHARACTER], endsStatements: true };
const JVM: Syntax = {
  comments: SLASHES,
  literals: [TRIPLE_DOUBLE, DOUBLE, CHARACTER],
  decorator: AT_SIGN,
};
const JS: Syntax = {
  comments: SLASHES,
  literals: [DOUBLE, SINGLE, TEMPLATE, REGEXP],
  decorator: AT_SIGN,
};
const QUOTED: Syntax = { ...C, literals: [DOUBLE, SINGLE] };

export const SYNTAXES = {
  bash: {
    comments: [HASH],
    literals: [/\\./, HEREDOC, LONG_DOUBLE, LONG_SINGLE],
    brackets: "{}",
    closer: /(?:fi|done|esac|then|do)\b|;;/,
  },
  c: C,
  cpp: { ...C, decorator: /template\b|\[\[/ },
  csharp: { ...C, literals: [TRIPLE_DOUBLE, /@"[^"]*"?/, DOUBLE, CHARACTER], decorator: /\[/ },
  go: { comments: SLASHES, literals: [DOUBLE, CHARACTER, /`[^`]*`?/] },
  java: { ...JVM, endsStatements: true },
  js: JS,
  json: { comments: SLASHES, literals: [DOUBLE] },
  kotlin: JVM,
  lua: {
    comments: [/--\[=*\[[^]*?(?:\]=*\]|$(?![^]))/, /--.*/],
    literals: [DOUBLE, SINGLE, /\[=*\[[^]*?(?:\]=*\]|$(?![^]))/],
    closer: /(?:end|until)\b/,
  },
  php: {
    ...QUOTED,
    comments: [...SLASHES, /#(?!\[).*/],
    literals: [HEREDOC, DOUBLE, SINGLE],
    decorator: /#\[/,
  },
  proto: QUOTED,
  python: {
    comments: [/#.*/],
    literals: [TRIPLE_DOUBLE, TRIPLE_SINGLE, DOUBLE, SINGLE],
    decorator: AT_SIGN,
  },
  ruby: {
    comments: [HASH, /^=begin\b[^]*?(?:^=end\b|$(?![^]))/],
    literals: [HEREDOC, DOUBLE, SINGLE, REGEXP],
    closer: /end\b/,
  },
  rust: { ...C, literals: [/r#+"[^]*?(?:"#+|$(?![^]))/, LONG_DOUBLE, CHARACTER], decorator: /#\[/ },
  scala: JVM,
  sol: QUOTED,
  sql: {
    comments: [/--.*/, SLASHES[1]],
    literals: [LONG_SINGLE, DOUBLE, /\$\$[^]*?(?:\$\$|$(?![^]))/],
    closer: /end\b/i,
    endsStatements: true,
  },
  swift: JVM,
  ts: JS,
  yaml: { comments: [HASH], literals: [], brackets: "", hasFlushLists: true },
} satisfies Record<string, Syntax>;

export type CodeLanguage = keyof typeof SYNTAXES;
