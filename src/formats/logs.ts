import type { Format } from "../incisions/format.js";
import { LINES } from "../incisions/separators.js";
import { STAMP, lineStarting } from "./stamps.js";

const SEVERITY = "TRACE|DEBUG|INFO|NOTICE|WARN|WARNING|ERROR|SEVERE|FATAL|CRITICAL";

/** The start of an entry, as the source of a RegExp. */
export const LOG_ENTRY = [
  String.raw`[[(]?${STAMP}`,
  String.raw`\[? ?(?:${SEVERITY})\b`,
  String.raw`(?:\[(?:${SEVERITY.toLowerCase()})\]|(?:time|ts|level)=)`,
  // [   12.345678] of the kernel, seconds since 1970, and I0102 15:04:05 of glog
  String.raw`\[ *\d+\.\d{3,}\]|\[?\d{10}(?:\d{3}|\.\d+)?\b|[IWEF]\d{4} \d\d:`,
  // 192.0.2.1 - - [10/Oct/2026:13:55:36 +0000], and "worker | 10:00:01"
  String.raw`\S{1,64} (?:\S{1,64} \S{1,64} \[\d\d/|\|? ?\[?\d{4}-\d\d-\d\d[T ]\d| *\| \[?${STAMP})`,
].join("|");

export const logs: Format = {
  separators: [lineStarting(String.raw`${LOG_ENTRY}|\{"`)],
  innerSeparators: [LINES],
};
