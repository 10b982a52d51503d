import { HEADER_LINE } from "./email.js";
import type { BuiltInFormat, Sample } from "./sample.js";
import { AFTER_BLANK_LINE, RECORD_START, STAMP, lineStarting } from "./line-patterns.js";
import { SUB_HASHES } from "../text/heading-marks.js";

const NAME = String.raw`\p{L}[\p{L}\p{M}\p{N}.'’_\-]{0,30}(?: (?:[\p{Lu}\p{N}][\p{L}\p{M}\p{N}.'’\-]{0,30}|de|van|von)){0,3}`;
const LEADING_STAMP = String.raw`(?:\*\*)?[\[(]?${STAMP}[\])]?(?:\*\*)?`;
const ASIDE = String.raw` ?[\[(][^\])\r\n]{1,40}[\])]| ${STAMP}`;

/** `[10:02] Ann (laughing): `, with the name as group 1 or, for `<ann>`, group 2. Needs the u flag. */
const TURN = String.raw`[ \t]{0,8}(?:${LEADING_STAMP}\s{0,4}(?:[\-–] )?)?(?:(?:\*\*)?(${NAME})(?:${ASIDE})?(?:\*\*)?(?::(?:\*\*)?(?:\s|$)|：)|(?<=\d\]? )<([^<>\s]{1,30})> )`;

// A heading, or a time stamp on a line of its own, belongs to the turn below it.
const HEADING = `${SUB_HASHES}.{1,200}`;
const NOT_INTRODUCED = String.raw`(?<!^${LEADING_STAMP}[ \t]*(?:\r\n?|\n)|^${HEADING}\s{1,8})`;

// The start of a reply is a worse cut than the start of any other turn. A turn is a reply if a
// question stands above it, or if it has one of these labels.
const REPLIER = "A|Answer|Antwort|Assistant|ASSISTANT|assistant|AI|ai|Bot|Model|model|Response";
const NO_REPLY = String.raw`(?<![?？]\s{1,8})(?![ \t]{0,8}(?:${LEADING_STAMP}\s{0,4})?(?:\*\*)?(?:${REPLIER})(?:\*\*)?[:：])`;

function turnsThat(condition: string): RegExp {
  return lineStarting(`${condition}(?=${TURN})${NOT_INTRODUCED}`, "u");
}

const TURN_LINE = new RegExp(`^${TURN}`, "u");
const STAMPED = new RegExp(`^${LEADING_STAMP}`);
const ROLE = /^(?:user|assistant|human|agent|customer|[QA])$/i;
const NO_SPEAKER =
  /^(?:note|warning|tip|example|todo|error|see|usage|license|copyright|trace|debug|info|warn|fatal)$/i;

/** Tells `Ann: Shall we sail?` from `port: 8080`. */
function soundsSpoken(speaker: string, words: string): boolean {
  if (ROLE.test(speaker)) return words !== "" || /^[A-Z]/.test(speaker);
  const isSentence = /[.?!。？！]$/.test(words);
  return /^[a-z]/.test(speaker)
    ? /[?!]$/.test(words) || (isSentence && speaker !== "description")
    : isSentence || /^\p{L}\S*(?: \S+)*$/u.test(words);
}

/** The lines that are neither code nor inside its braces, where `name: String!` is a field. */
function linesOutsideCode({ lines, others }: Sample): string[] {
  if (!lines.some((line) => line.endsWith("{"))) return others;
  const candidates = new Set(others);
  let depth = 0;
  return lines.filter((line) => {
    if (/^\s*\}/.test(line)) depth = Math.max(0, depth - 1);
    if (line.endsWith("{")) depth++;
    return depth === 0 && candidates.has(line);
  });
}

/** The speaker of each turn, and whether the turn has a time stamp or ends as a sentence does. */
export function speakersIn(sample: Sample): { name: string; isSure: boolean }[] {
  return linesOutsideCode(sample).flatMap((line) => {
    const turn = HEADER_LINE.test(line) ? null : TURN_LINE.exec(line);
    if (turn === null) return [];
    const name = turn[1] ?? turn[2];
    const isLabel = name.split(" ").some((word) => NO_SPEAKER.test(word));
    if (isLabel || !soundsSpoken(name, line.slice(turn[0].length))) return [];
    return { name, isSure: STAMPED.test(line) || /[.?!。？！:]$/.test(line) || ROLE.test(name) };
  });
}

function score(sample: Sample): number {
  const turns = speakersIn(sample);
  const distinct = new Set(turns.map(({ name }) => name)).size;
  const sure = turns.filter(({ isSure }) => isSure).length;
  const share = turns.length / sample.size;
  if (distinct < 2 || (sure < turns.length / 10 && distinct > 3)) return 0;
  if (distinct === turns.length) return distinct <= 4 && share > 0.6 ? share : 0;
  return Math.min(1.2, 4 * share * (1 - distinct / turns.length) + share / 2);
}

export const dialogue: BuiltInFormat = {
  name: "dialogue",
  score,
  separators: [
    lineStarting(`${HEADING}(?<!^${HEADING}\\s{1,8}${HEADING})`),
    turnsThat(AFTER_BLANK_LINE + NO_REPLY),
    new RegExp(
      `(?:${turnsThat(AFTER_BLANK_LINE).source}|${RECORD_START.source})${NOT_INTRODUCED}`,
      "mu",
    ),
    turnsThat(NO_REPLY),
    turnsThat(""),
  ],
};
