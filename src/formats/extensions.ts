import type { FormatChoice } from "./formats.js";

// ".txt" is left out, since it says nothing of what the text is.
const EXTENSIONS: Partial<Record<FormatChoice, string>> = {
  markdown: "md markdown mdx mdown",
  html: "html htm xhtml xml svg rss atom xsd xsl",
  latex: "tex latex ltx",
  logs: "log",
  email: "eml mbox",
  rst: "rst",
  bash: "sh bash zsh",
  c: "c h",
  cpp: "cpp cc cxx hpp hh hxx",
  csharp: "cs",
  go: "go",
  java: "java",
  js: "js mjs cjs jsx",
  json: "json jsonc",
  kotlin: "kt kts",
  lua: "lua",
  php: "php",
  proto: "proto",
  python: "py pyi",
  ruby: "rb",
  rust: "rs",
  scala: "scala",
  sol: "sol",
  sql: "sql",
  swift: "swift",
  ts: "ts mts cts tsx",
  yaml: "yaml yml",
};

const BY_EXTENSION = new Map(
  Object.entries(EXTENSIONS).flatMap(([choice, list]) =>
    list.split(" ").map((extension) => [extension, choice as FormatChoice]),
  ),
);

/** The format that the extension of a path or URL names. */
export function formatOfSource(source: string): FormatChoice | undefined {
  // In a URL, the host is no file name and the query is no part of one.
  const path = /^[a-z]+:\/\/[^/?#]*([^?#]*)/i.exec(source)?.[1] ?? source;
  const extension = /\.(\w{1,8})$/.exec(path)?.[1];
  return extension === undefined ? undefined : BY_EXTENSION.get(extension.toLowerCase());
}
