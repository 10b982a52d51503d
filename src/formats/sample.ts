import { TURN } from "./dialogue.js";
import { ATTRIBUTION, HEADER, MESSAGE_MARKER } from "./email.js";
import { LOG_ENTRY } from "./logs.js";

const LONGEST_LINE = 400;

function anyOf(...patterns: RegExp[]): RegExp {
  return new RegExp(patterns.map(({ source }) => source).join("|"));
}

/** What a line may be a sign of. It may be several. */
const SIGNS = {
  prose: /(?:^|\s)(?:\p{L}{1,20}[,.]? ){5}\p{L}|\p{Lo}{8}/u,
  statement: anyOf(
    /[{([]$|^\s*[)\]}]+[;,]?$|[)\]}"'\w+-];$|\) ?\{|\};|\);/,
    /^\s*(?:(?:export|const|let|var|local|val) )*[\w$.[\]"'-]+(?:: [\w[\]., |]+)? ?(?:[+\-*|:]?=) ?\S/,
    /^\s*(?:async )?(?:def|fn|func|fun|function|sub) [\w.:$]+ ?[(<]|^\s*def [\w.?!]+$/,
    /^\s*(?:class|module) [A-Z_]\w*(?:\(.*\)|:| < .*)?:?$/,
    /^\s*(?:import [\w.{*"'].{0,80}(?:from|["';])|import [\w.]+(?: as \w+)?$|from [\w.]+ import |package [\w.]+;?$|use [\w:]+::|require[ (]["'])/,
    /^\s*(?:(?:if|elif|for|while|with|except) .*|else|try|finally|except):$|; (?:then|do)$|^\s*(?:fi|done|esac|end|else|pass|break|continue|;;)$/,
    /^\s+(?:return|raise|yield|assert)\b|^\s*(?:echo|exit|export|set|exec) [-"$\w]\S*(?:$|=| "?\$)|^\s*echo ["']/,
    /^\s*[\w$.]+\(.*\)[;,]?$|^\s*@[\w.]+(?:\(.*)?$/,
    /^\s*# ?(?:include ?[<"]|define [A-Z_]|ifn?def \w+$|endif\b|pragma |if defined)/,
    /^\s*["'][^"']*["'] ?(?::|,$)|^\s*(?:-?[\d.]+|0x\w+),|^\s+\S+(?: \S+){0,2},$/,
    /^\s*(?:SELECT|INSERT INTO|CREATE (?:OR|TABLE|INDEX|FUNCTION|VIEW|TYPE)|ALTER [A-Z]+|DROP [A-Z]+|FROM \w|WHERE \w|UPDATE \w+ SET)/,
  ),
  comment: /^\s*(?:\/\/|\/\*|\*\/|-- |--$)/,
  hash: /^\s*#/,
  setting: /^\s*(?:- )?[a-z_$][\w./-]*:(?: |$)|^\s+[A-Z][\w-]*:(?: \S+)?$/,
  heading: /^#{1,6} +\S/,
  subheading: /^#{2,6} +\S/,
  listItem: /^\s*(?:[-*+]|\d+\.) +\S/,
  underline: /^(?:={3,}|-{3,})$/,
  markup:
    /\[[^[\]]+\](?:\([^()\s]+[ )]|\[[^[\]]*\])|^\[[^[\]]+\]: \S|(?:^|\s)\*\*\w[^*]*\*\*|(?:^|[\s(])`[^`'\s][^`']*`(?!`)|^\|? ?:?-{3,}:? ?\|/,
  tag: /^\s*<[a-zA-Z!?/][^\s<>@]*(?:[\s>]|$)|<\/[a-zA-Z][\w:-]*>|\/>$/,
  texCommand: /^\s*\\[a-zA-Z@]{2,}|\\[a-zA-Z]{2,}\{|^%/,
  texStructure: /^\s*\\(?:documentclass|usepackage|begin|end|chapter|(?:sub)*section)\b[*[{]/,
  entry: new RegExp(`^(?:${LOG_ENTRY})|^\\{.*"(?:level|severity)": ?`),
  trace: /^\s+at \S|^\s+File "|^Traceback |^Caused by: |^[\w.]+(?:Error|Exception)\b/,
  quoted: /^>/,
  reply: new RegExp(`^(?:${ATTRIBUTION}|${MESSAGE_MARKER})`),
};

export type Sign = keyof typeof SIGNS;

export interface Evidence extends Record<Sign, number> {
  /** The lines that are neither blank nor inside a fence. */
  lines: number;
  fences: number;
  /** How often a line with one # follows another. */
  hashRuns: number;
  /** The names of the mail headers that were seen. */
  headers: Set<string>;
  /** The speaker of each turn. */
  speakers: string[];
  /** The turns that end as a sentence does, or have a time stamp. */
  spokenTurns: number;
}

const SIGN_LIST = Object.entries(SIGNS) as [Sign, RegExp][];
const NEVER_CODE: Sign[] = ["entry", "texCommand", "listItem", "heading"];
const OVERRULED_BY_CODE: Sign[] = ["prose", "markup", "setting", "hash"];
const OVERRULED_BY_HASH: Sign[] = ["statement", "prose", "markup"];
const SINGLE_HASH = /^#(?!#)/;
const FENCE = /^ {0,3}(?:```+[^`]*|~~~+ ?\w+)$/;
const HEADER_LINE = new RegExp(`^${HEADER}`);
const TURN_LINE = new RegExp(`^${TURN}`, "u");
const ROLE = /^(?:user|assistant|human|agent|customer|[QA])$/i;
const NO_SPEAKER =
  /^(?:note|warning|tip|example|todo|error|see|usage|license|copyright|trace|debug|info|warn|fatal)$/i;
const HTML_COMMENT = /^<!--[^]{0,2000}?-->/gm;
const BLOCK_COMMENT = /^\s*(?:\/\*(?!.*\*\/)|r?"""(?!.*"""))/;

/** The two ends of a line say the most. */
function shorten(line: string): string {
  return line.length > LONGEST_LINE ? line.slice(0, LONGEST_LINE - 50) + line.slice(-50) : line;
}

/** Counts the signs of each format in a sample, line by line. */
export function gatherEvidence(sample: string): Evidence {
  const counts = Object.fromEntries(SIGN_LIST.map(([sign]) => [sign, 0])) as Record<Sign, number>;
  const evidence: Evidence = {
    ...counts,
    lines: 0,
    fences: 0,
    hashRuns: 0,
    headers: new Set(),
    speakers: [],
    spokenTurns: 0,
  };
  /** What ends the fence or block comment that is open. */
  let closer: string | undefined;
  let previous = "";
  for (const whole of sample.replace(HTML_COMMENT, "<!---->").split(/\r\n?|\n/)) {
    const line = shorten(whole.trimEnd());
    if (SINGLE_HASH.test(line) && SINGLE_HASH.test(previous) && closer === undefined)
      evidence.hashRuns++;
    previous = line;
    if (line === "") continue;
    const isInComment = closer === "*/" || closer === '"""';
    if (isInComment || (closer === undefined && BLOCK_COMMENT.test(line))) {
      if (closer === undefined) closer = line.includes('"""') ? '"""' : "*/";
      else if (line.includes(closer)) closer = undefined;
      evidence.comment++;
      evidence.lines++;
    } else if (closer !== undefined) {
      if (line.trimStart().startsWith(closer)) closer = undefined;
    } else if (FENCE.test(line)) {
      closer = line.trimStart().slice(0, 3);
      evidence.fences++;
    } else {
      weighLine(line, evidence);
    }
  }
  return evidence;
}

function weighLine(line: string, evidence: Evidence): void {
  evidence.lines++;
  if (SIGNS.comment.test(line)) return void evidence.comment++;
  const signs = SIGN_LIST.filter(([, pattern]) => pattern.test(line)).map(([sign]) => sign);
  const has = (sign: Sign): boolean => signs.includes(sign);
  const isWording = has("prose") && !/[={}(]/.test(line);
  const isCode = has("statement") && !isWording && !NEVER_CODE.some(has);
  const overruled = isCode ? OVERRULED_BY_CODE : has("hash") ? OVERRULED_BY_HASH : ["statement"];
  for (const sign of signs) if (!overruled.includes(sign)) evidence[sign]++;
  const header = HEADER_LINE.exec(line);
  if (header !== null) return void evidence.headers.add(header[0]);
  const turn = isCode ? null : TURN_LINE.exec(line);
  const speaker = turn?.[1] ?? turn?.[2];
  if (
    speaker !== undefined &&
    !speaker.split(" ").some((word) => NO_SPEAKER.test(word)) &&
    soundsSpoken(speaker, line.slice(turn?.[0].length))
  ) {
    evidence.speakers.push(speaker);
    if (has("entry") || /[.?!。？！:]$/.test(line) || ROLE.test(speaker)) evidence.spokenTurns++;
  }
}

/** Tells `Ann: Shall we sail?` from `port: 8080`. */
function soundsSpoken(speaker: string, words: string): boolean {
  if (ROLE.test(speaker)) return words !== "" || /^[A-Z]/.test(speaker);
  const isSentence = /[.?!。？！]$/.test(words);
  return /^[a-z]/.test(speaker)
    ? /[?!]$/.test(words) || (isSentence && speaker !== "description")
    : isSentence || /^\p{L}\S*(?: \S+)*$/u.test(words);
}
