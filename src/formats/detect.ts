import type { Formats } from "../chunking/options.js";
import { checkText } from "../core/checks.js";
import { guessLanguage } from "./code/code.js";
import { isStatement } from "./code/signs.js";
import { FORMATS } from "./formats.js";
import type { FormatChoice, FormatName } from "./formats.js";
import { Sample, TRACE_SCORE } from "./sample.js";
import type { BuiltInFormat } from "./sample.js";

/** Detection reads this many characters from the start, so a stream gets the same answer. */
const SAMPLE_LENGTH = 16_384;
const STRONG_SCORE = 0.7;

const ALL = Object.values(FORMATS);
const SIGNS = ALL.flatMap(({ signs }) => signs ?? []);

function sampleOf(text: string): Sample {
  return new Sample(
    text.slice(0, SAMPLE_LENGTH).replace(/^\ufeff/, ""),
    (line) => isStatement(line) && !SIGNS.some((sign) => sign.test(line)),
  );
}

function bestFor(sample: Sample): BuiltInFormat {
  return ALL.reduce((best, next) => (sample.scoreOf(next) > sample.scoreOf(best) ? next : best));
}

/** The format of a text, weighed from its first 16,384 characters. */
export function detectFormat(text: string): FormatName {
  return bestFor(sampleOf(checkText("text", text))).name as FormatName;
}

/** The format that the extension of a path or URL names. */
function formatOfSource(source: string): BuiltInFormat | undefined {
  // In a URL, the host is no file name and the query is no part of one.
  const path = /^[a-z]+:\/\/[^/?#]*([^?#]*)/i.exec(source)?.[1] ?? source;
  const extension = /\.(\w{1,8})$/.exec(path)?.[1].toLowerCase() ?? "";
  return ALL.find(({ extensions }) => extensions?.split(" ").includes(extension));
}

/** Loaders often keep a file's name but hand on only its text, without the markup. */
function contradicts(sample: Sample, named: BuiltInFormat): boolean {
  if (named.isRuledOut?.(sample)) return true;
  if (named === FORMATS.html) return false;
  if (named.score === undefined) return sample.scoreOf(FORMATS.html) >= STRONG_SCORE;
  return sample.scoreOf(named) < TRACE_SCORE && sample.scoreOf(bestFor(sample)) >= STRONG_SCORE;
}

/** The format that was chosen, else the one that the source's extension names, else the content's. */
function resolveFormat(text: string, choice?: FormatChoice, source = ""): BuiltInFormat {
  if (choice !== undefined && choice !== "code") return FORMATS[choice];
  const sample = sampleOf(text);
  const named = formatOfSource(source);
  if (named && (choice ? named.name === choice : !contradicts(sample, named))) return named;
  const best = choice ? FORMATS.js : bestFor(sample);
  return best.name === "code" ? FORMATS[guessLanguage(sample.text)] : best;
}

/** The format of each text: the one that was chosen, or else a detected one. */
export function detecting(choice?: FormatChoice): Formats {
  return {
    of: (text, source) => resolveFormat(text, choice, source),
    sampleLength: choice === undefined || choice === "code" ? SAMPLE_LENGTH : 0,
    isReported: true,
  };
}
