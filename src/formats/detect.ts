import type { Formats } from "../chunking/options.js";
import { checkText } from "../core/checks.js";
import { gatherEvidence } from "./sample.js";
import type { Evidence } from "./sample.js";
import { formatOfSource } from "./extensions.js";
import { FORMATS } from "./formats.js";
import type { FormatChoice, FormatName, NamedFormat } from "./formats.js";
import type { CodeLanguage } from "./code/languages.js";

/** Detection reads this many characters from the start, so a stream gets the same answer. */
export const SAMPLE_LENGTH = 16_384;

// A score is about the share of the sample that speaks for a format.
const PLAIN_SCORE = 0.3;
const STRONG_SCORE = 0.7;
const DECLARED_SCORE = 2;
const TRACE_SCORE = 0.1;

type Scores = Record<FormatName | "proseShare", number>;

/** 0 for no sightings, a half for `half` of them, and never quite 1. */
function confidence(sightings: number, half: number): number {
  return sightings / (sightings + half);
}

function codeScore(sample: string, evidence: Evidence): number {
  const { lines, statement, comment, hash, setting, listItem, prose } = evidence;
  const isDeclared =
    /^\s*(?:#!\s?\/|<\?php|[{[]\s*(?:"[^"\n]*"\s*[:,\]]|[{[]\s*["{[\d]|[}\]]\s*$))/.test(sample);
  const settings = setting >= 2 && setting > prose ? setting + Math.min(listItem, 4 * setting) : 0;
  const code = statement + settings;
  // A line with # is a comment where code stands around it, and else perhaps a heading.
  const comments = comment + (code > prose ? hash : 0);
  const share =
    (code + comments) / (code + comments + prose + (lines - code - comments - prose) / 2 || 1);
  return (isDeclared ? 1 : 0) + share * (code + comment > 0 ? 1 : 0);
}

function markdownScore(evidence: Evidence, code: number): number {
  const { lines, fences, heading, subheading, hash, markup, listItem, underline, statement } =
    evidence;
  // Comments come in runs and in all shapes, and headings stand alone.
  const areHeadings =
    heading > 0.8 * hash &&
    evidence.hashRuns <= heading / 8 &&
    (heading <= 0.6 * lines || subheading > 0 || lines === 1);
  const marks = 3 * fences + (areHeadings ? 1.5 * (heading + subheading) : 0) + markup;
  // Plain text has underlines and lists too, so they decide only for a short text.
  const hints = Math.min(underline, 2) + Math.min(listItem, 3) / 4;
  const doubt = fences > 0 && statement < lines / 4 ? 0 : Math.min(code, 1) ** 2;
  return (
    Math.max(confidence(marks, 1.5 + lines / 40), confidence(marks + hints, 1 + lines / 3)) *
    (1 - doubt)
  );
}

function htmlScore(sample: string, { lines, tag }: Evidence, markdown: number): number {
  if (/^\s*(?:<!--[^]{0,2000}?-->\s*)?<(?:!doctype|html|\?xml)/i.test(sample))
    return DECLARED_SCORE;
  const share = tag / lines;
  const startsWithTag = /^\s*<[a-zA-Z!]/.test(sample) && share > TRACE_SCORE;
  // Markdown may hold HTML, but not the other way round.
  return (share + (startsWithTag ? 0.5 : 0)) * (1 - markdown);
}

function dialogueScore({ lines, speakers, spokenTurns }: Evidence): number {
  const distinct = new Set(speakers).size;
  const share = speakers.length / lines;
  if (distinct < 2 || (spokenTurns < speakers.length / 10 && distinct > 3)) return 0;
  if (distinct === speakers.length) return distinct <= 4 && share > 0.6 ? share : 0;
  return Math.min(1.2, 4 * share * (1 - distinct / speakers.length) + share / 2);
}

function logScore(
  sample: string,
  { lines, entry, trace, speakers }: Evidence,
  dialogue: number,
): number {
  const share = (entry + trace) / lines;
  if (entry < 2) return entry * share * 0.6;
  if (sample.startsWith("{")) return share * DECLARED_SCORE * 2;
  // A chat has time stamps too.
  return share * (dialogue > 0 && speakers.length > entry * 0.7 ? 0.7 : 1.4);
}

function emailScore({ lines, headers, reply, quoted }: Evidence, sample: string): number {
  const hasBlock = headers.size >= 2 && (headers.has("From: ") || headers.has("Subject: "));
  const startsWithHeader = /^\s*(?:[A-Z][\w-]*:|From) /.test(sample);
  return (
    (hasBlock ? (startsWithHeader ? 1.3 : confidence(headers.size, lines / 8)) : 0) +
    (reply > 0 && quoted > 0 ? 0.8 : 0)
  );
}

function sampleOf(text: string): string {
  return text.slice(0, SAMPLE_LENGTH).replace(/^\ufeff/, "");
}

function scoresOf(sample: string): Scores {
  const evidence = gatherEvidence(sample);
  const lines = (evidence.lines ||= 1);
  const code = codeScore(sample, evidence);
  const markdown = markdownScore(evidence, code);
  const dialogue = dialogueScore(evidence);
  return {
    plain: PLAIN_SCORE,
    code,
    markdown,
    html: htmlScore(sample, evidence, markdown),
    latex: evidence.texCommand / lines + confidence(evidence.texStructure, 1 + lines / 50),
    logs: logScore(sample, evidence, dialogue),
    dialogue,
    email: emailScore(evidence, sample),
    proseShare: evidence.prose / lines,
  };
}

function bestOf(scores: Scores): FormatName {
  const names: FormatName[] = ["code", "markdown", "html", "latex", "logs", "dialogue", "email"];
  return names.reduce((best, name) => (scores[name] > scores[best] ? name : best), "plain");
}

/** The format of a text, weighed from its first 16,384 characters. */
export function detectFormat(text: string): FormatName {
  return bestOf(scoresOf(sampleOf(checkText("text", text))));
}

/** Only comments, strings and closing words differ between languages, so a near guess serves. */
const LANGUAGE_SIGNS: [CodeLanguage, RegExp][] = [
  ["js", /^[ \t]*(?:\/\/|\/\*|(?:const|let|var|function|export) )|=>|\) \{$/gm],
  [
    "python",
    /^[ \t]*(?:(?:def|class|if|elif|for|with) .*:$|from \S+ import |import [\w.]+$|self\.|""")/gm,
  ],
  [
    "cpp",
    /^[ \t]*(?:#include|#define|#if|(?:public|private|static|void|int|struct) .*[;{)]$|\{$)/gm,
  ],
  ["rust", /^[ \t]*(?:(?:pub )?(?:fn|impl|mod|use) |#\[|let mut |\/\/[/!])/gm],
  ["bash", /^#!.*sh\b|^[ \t]*(?:fi|done|esac)$|; (?:then|do)$|^[ \t]*echo /gm],
  ["ruby", /^[ \t]*(?:end$|def [^:\n]*$|require ["'])/gm],
  ["lua", /^[ \t]*(?:end$|local |function [\w.:]+\(.*\)$|elseif )/gm],
  ["sql", /^[ \t]*(?:select|insert|create|alter|drop|where|--) /gim],
  ["yaml", /^[ \t]*(?:- )?[\w.-]+:(?: [^;,{(\n]*)?$/gm],
];

function guessLanguage(sample: string): CodeLanguage {
  const counts = LANGUAGE_SIGNS.map(([, sign]) => sample.match(sign)?.length ?? 0);
  return LANGUAGE_SIGNS[counts.indexOf(Math.max(...counts))][0];
}

/** Loaders often keep a file's name but hand on only its text, without the markup. */
function contradicts(sample: string, claimed: FormatName, weigh: () => Scores): boolean {
  if (claimed === "html") return !/<[a-zA-Z!?/][^<>]*>|^\s*</.test(sample);
  const scores = weigh();
  if (scores[claimed] >= TRACE_SCORE && (claimed !== "plain" || scores.html < STRONG_SCORE))
    return false;
  return scores[bestOf(scores)] >= STRONG_SCORE || (claimed === "code" && scores.proseShare > 0.5);
}

/** The format that was chosen, else the one that the source's extension names, else the content's. */
export function resolveFormat(text: string, choice?: FormatChoice, source?: string): NamedFormat {
  if (choice !== undefined && choice !== "code") return FORMATS[choice];
  const sample = sampleOf(text);
  let scores: Scores | undefined;
  const weigh = (): Scores => (scores ??= scoresOf(sample));
  const named = source === undefined ? undefined : formatOfSource(source);
  if (named !== undefined && named !== "code") {
    const { name } = FORMATS[named];
    if (choice === undefined ? !contradicts(sample, name, weigh) : name === choice)
      return FORMATS[named];
  }
  const name = choice ?? bestOf(weigh());
  return FORMATS[name === "code" ? guessLanguage(sample) : name];
}

/** The format of each text: the one that was chosen, or else a detected one. */
export function detecting(choice?: FormatChoice): Formats {
  return {
    of: (text, source) => resolveFormat(text, choice, source),
    sampleLength: choice === undefined || choice === "code" ? SAMPLE_LENGTH : 0,
    isReported: true,
  };
}
