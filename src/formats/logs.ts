import { LINES } from "../incisions/separators.js";
import { dialogue, speakersIn } from "./dialogue.js";
import { DECLARED_SCORE } from "./sample.js";
import type { BuiltInFormat, Sample } from "./sample.js";
import { RECORD_START, STAMP, lineStarting } from "./line-patterns.js";

const SEVERITY = "TRACE|DEBUG|INFO|NOTICE|WARN|WARNING|ERROR|SEVERE|FATAL|CRITICAL";

/** The start of an entry, as the source of a RegExp. */
const LOG_ENTRY = [
  String.raw`[[(]?${STAMP}`,
  String.raw`\[? ?(?:${SEVERITY})\b`,
  String.raw`(?:\[(?:${SEVERITY.toLowerCase()})\]|(?:time|ts|level)=)`,
  // [   12.345678] of the kernel, seconds since 1970, and I0102 15:04:05 of glog
  String.raw`\[ *\d+\.\d{3,}\]|\[?\d{10}(?:\d{3}|\.\d+)?\b|[IWEF]\d{4} \d\d:`,
  // 192.0.2.1 - - [10/Oct/2026:13:55:36 +0000], and "worker | 10:00:01"
  String.raw`\S{1,64} (?:\S{1,64} \S{1,64} \[\d\d/|\|? ?\[?\d{4}-\d\d-\d\d[T ]\d| *\| \[?${STAMP})`,
  // Any other time stamp near the start: a time with seconds, "081109 203615", or seconds since
  // 1970.
  String.raw`(?![\s|<"'*#>]|Caused by)[^\r\n"]{0,60}?(?<![\d:.])(?:\d\d?:\d\d?:\d\d?(?!\d)|\d{6,8}[ T]\d{6}\b|1\d{9}[ .])`,
].join("|");

const ENTRY = new RegExp(`^(?:${LOG_ENTRY})|^\\{.*"(?:level|severity)": ?`);
const TRACE = /^\s+at \S|^\s+File "|^Traceback |^Caused by: |^[\w.]+(?:Error|Exception)\b/;

function score(sample: Sample): number {
  const entries = sample.count(ENTRY);
  const share = (entries + sample.count(TRACE)) / sample.size;
  if (entries < 2) return entries * share * 0.6;
  if (sample.text.startsWith("{")) return share * DECLARED_SCORE * 2;
  // A chat has time stamps too.
  const isChat = sample.scoreOf(dialogue) > 0 && speakersIn(sample).length > entries * 0.7;
  return share * (isChat ? 0.7 : 1.4);
}

export const logs: BuiltInFormat = {
  name: "logs",
  extensions: "log",
  signs: [ENTRY],
  score,
  overlapsWholeBlocks: true,
  separators: [RECORD_START, lineStarting(String.raw`${LOG_ENTRY}|\{"`)],
  innerSeparators: [LINES],
};
