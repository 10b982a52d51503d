import type { Incision } from "../../incisions/structure.js";
import { LINE } from "../../incisions/levels.js";
import { cleanTitle, incisionAt } from "../marks.js";

/** Gives the title of the definition or key that a line starts, if it does. `expectsOne` is true below a return type, and directly inside a class. */
export type Namer = (line: string, expectsOne: boolean) => string | undefined;

const DEEPEST = 12;

const NAME = String.raw`[\p{L}_$#~][\p{L}\d_$]*`;
const GENERICS = String.raw`(?:<(?:[^<>]|<[^<>]*>)*>)?`;
const MODIFIERS = String.raw`(?:(?:[a-z]+|@\w+|pub\([\w ]+\)|extern "C") ){0,6}?`;
const TYPE_KEYWORDS =
  "class|struct|interface|enum|trait|impl|module|mod|namespace|object|protocol|extension|contract|library|message|service|record|union|type";
const FUNCTION_KEYWORDS = "def|fn|func|fun|function|rpc|modifier";
const TYPE = new RegExp(
  String.raw`^${MODIFIERS}(${TYPE_KEYWORDS})${GENERICS} (?:class )?(${NAME}(?:(?:\.|::)${NAME})*)${GENERICS}(?: for (${NAME}))?(?!.*;$)(?![\p{L}\d_$]| ?\*|(?<!namespace \w+) ${NAME}\()`,
  "u",
);
// def weigh, func (b *Boat) Weigh, fun <T> weigh, function Boat.weigh
const FUNCTION = new RegExp(
  String.raw`^${MODIFIERS}(?:${FUNCTION_KEYWORDS})(?:\*? | ?\*)(?:\([^()]*\) |<[^<>]*> )?((?:${NAME}[.:])*${NAME}[?!]?)`,
  "u",
);
// const weigh = (chain) => {, weigh: function (
const ASSIGNED = new RegExp(
  String.raw`^${MODIFIERS}((?:${NAME}\.)*${NAME})(?:: [^=]{1,80})? ?[=:] ?(?:async )?(?:function\b|(?:${GENERICS}\(.*\)(?:: [^=]+)?|${NAME}) ?=> ?[{(]?$)`,
  "u",
);
// public void weigh(Chain chain) {
const SIGNATURE = new RegExp(
  String.raw`^([^=("'.]*?[\s*&>])?((?:${NAME}::)*${NAME}) ?${GENERICS}\((.*)$`,
  "u",
);
// The patterns above are slow, so each runs only on lines that pass its quick test below.
const TYPE_SIGN = new RegExp(`(?:${TYPE_KEYWORDS})[ <]`);
const FUNCTION_SIGN = new RegExp(`(?:${FUNCTION_KEYWORDS})[ *]`);
const ASSIGNED_SIGN = /=>|function/;
const STATEMENT =
  /^(?:if|else|for|foreach|while|do|switch|match|when|case|catch|try|using|lock|synchronized|with|return|throw|new|await|yield|go|defer|assert|guard|func|function)\b(?! [\w<>[\]]+ \w+\()|^[^\p{L}_$#~*]|^#\s*(?:if|elif|define|pragma)/u;
const SQL =
  /^create (?:or replace )?(?:\w+ ){0,2}?(table|view|function|procedure|trigger|type) (?:if not exists )?([\w."]+)/i;

function execIf(sign: RegExp, pattern: RegExp, line: string): RegExpExecArray | null {
  return sign.test(line) ? pattern.exec(line) : null;
}

function nameOfSignature(line: string, expectsOne: boolean): string | undefined {
  if (!line.includes("(") || line.endsWith(";") || STATEMENT.test(line)) return undefined;
  const [, type, name, rest] = SIGNATURE.exec(line) ?? [];
  if (name === undefined || /=> ?\{$|\bfunction\b/.test(rest)) return undefined;
  // A call looks the same, but has no type in front, and opens no block.
  return type !== undefined || expectsOne || /\)[^()]*\{$/.test(rest) ? name : undefined;
}

/** For languages in which a keyword starts every definition. */
export const nameByKeyword: Namer = (line) => {
  const [, keyword, name, target] = execIf(TYPE_SIGN, TYPE, line) ?? [];
  if (name !== undefined) return `${keyword} ${name}${target ? ` for ${target}` : ""}`;
  return execIf(FUNCTION_SIGN, FUNCTION, line)?.[1];
};

export const nameDefinition: Namer = (line, expectsOne) =>
  nameByKeyword(line, expectsOne) ??
  execIf(ASSIGNED_SIGN, ASSIGNED, line)?.[1] ??
  nameOfSignature(line, expectsOne);

export const nameSqlObject: Namer = (line) => SQL.exec(line)?.slice(1).join(" ");

/** Names a YAML key whose value is on the lines below it. */
export const nameYamlKey: Namer = (line) =>
  /^(?:- +)*(["']?)([^\s#"'{[].*?)\1:(?:\s+(?:[|>][-+\d]*|[&!]\S+))?(?:\s+#.*)?$/.exec(line)?.[2];

/** The definitions or keys around the place that a reader has got to. */
export class Path {
  private readonly open: { depth: number; path: string }[] = [];
  private reported = "";

  /** Whether a line at `depth` lies directly inside a class. */
  isInClassAt(depth: number): boolean {
    return /(?:^| > )class \S+$/.test(this.open.findLast((open) => open.depth < depth)?.path ?? "");
  }

  /** Leaves what lies as deep as `depth` or deeper, and enters `title`. Gives the path if it changed. */
  moveTo(depth: number, title: string | undefined): string | undefined {
    const { open } = this;
    while (open.length > 0 && open[open.length - 1].depth >= depth) open.pop();
    let path = open.at(-1)?.path ?? "";
    if (title !== undefined && open.length < DEEPEST) {
      path += (path === "" ? "" : " > ") + cleanTitle(title);
      open.push({ depth, path });
    }
    return path === this.reported ? undefined : (this.reported = path);
  }
}

// A key that holds an object or an array, any other string, or a bracket.
const JSON_TOKEN = /"([^"\\\r\n]*(?:\\.[^"\\\r\n]*){0,50000})"?(\s{0,80}:\s{0,80}[{[])?|[{[\]}]/g;

/** Follows brackets and not lines, since JSON may have none. The incisions only carry the path. */
export function* jsonPaths(text: string): Generator<Incision> {
  const path = new Path();
  let depth = 0;
  for (const { 0: token, 1: key, 2: opener, index } of text.matchAll(JSON_TOKEN)) {
    if (key !== undefined && opener === undefined) continue;
    const isClosing = token === "}" || token === "]";
    const changed = isClosing ? path.moveTo(--depth, undefined) : path.moveTo(depth++, key);
    if (changed !== undefined)
      yield Object.assign(incisionAt(index + (isClosing ? 1 : 0), -LINE), { path: changed });
  }
}
