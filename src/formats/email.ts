import { LINE_BREAK } from "../text/characters.js";
import { PARAGRAPHS } from "../incisions/separators.js";
import { confidence, countIn } from "./sample.js";
import type { BuiltInFormat, Sample } from "./sample.js";
import { AFTER_BLANK_LINE, RECORD_START, lineStarting } from "./line-patterns.js";

const REST = ".{0,1000}";

const ENGLISH = String.raw`From|To|Cc|Bcc|Date|Sent|Subject|Reply-To|Sender|Received|Return-Path|Delivered-To|Message-I[Dd]|In-Reply-To|References|M(?:IME|ime)-Version|Content-[\w-]+|X-[\w-]+`;
/** From, to, date and subject, as mail programs translate them. */
const TRANSLATED =
  "Von|An|Datum|Gesendet|Betreff|De|À|Envoyé|Objet|Para|Enviado|Fecha|Asunto|Assunto|Data|Da|Inviato|Oggetto|Van|Aan|Verzonden|Onderwerp|Fra|Från|Till?|Sendt|Skickat|Emne|Ämne|Od|Do|Temat|От|Кому|Дата|Тема|发件人|收件人|主题|差出人|宛先|件名";

/** The start of a line of a header block, as the source of a RegExp. */
const HEADER = String.raw`(?:${ENGLISH}|${TRANSLATED})[ \u00a0]?(?::[ \t]|：)`;
const ADDRESS = String.raw`[\w.+-]@[\w-]+\.\w`;
// In any language, the line above a quotation has a time or a year, and an address or a verb.
const ATTRIBUTION = String.raw`On .{1,200}(?:${LINE_BREAK}.{0,200})?wrote:[ \t]*$|(?!>)(?=.{0,200}(?:\d:\d\d|\b20\d\d\b))(?=.{0,200}(?:${ADDRESS}|schrieb|a écrit|escribió|escreveu|ha scritto|schreef|skrev|写道)).{1,250}[:：][ \t]*$`;
const MESSAGE_MARKER = String.raw`-{2,20} ?(?:Original [Mm]essage|Forwarded [Mm]essage)|Begin forwarded message:|From \S+ +[A-Z][a-z]{2} [A-Z][a-z]{2} `;

const FIELD = String.raw`[A-Z][\w-]{0,60}: ?${REST}(?:${LINE_BREAK}[ \t]+\S${REST}){0,20}`;
const IN_HEADER_BLOCK = String.raw`^(?:${HEADER}|${MESSAGE_MARKER})${REST}(?:${LINE_BREAK}(?:[ \t]+\S|[A-Z][\w-]{0,60}:)${REST}){0,20}${LINE_BREAK}`;
const HEADER_BLOCK_START = String.raw`(?=${HEADER})${FIELD}${LINE_BREAK}${HEADER}`;

const MESSAGE_START = `${MESSAGE_MARKER}|${ATTRIBUTION}|(?=${HEADER_BLOCK_START})(?<!${IN_HEADER_BLOCK})`;

export const HEADER_LINE = new RegExp(`^${HEADER}`);
const REPLY = new RegExp(`^(?:${ATTRIBUTION}|${MESSAGE_MARKER})`);

const QUOTE_MARKS = /^[>\s]+/;
const ANY_FIELD = /^\*{0,2}(\p{L}[\p{L} -]{0,24}?)[ \u00a0]?\*{0,2}(?::\*{0,2}\s|：)/u;
const ANY_ADDRESS = new RegExp(ADDRESS);

/** Three fields in a row, of which two hold an address, are a header in any language. */
function hasForeignHeader(lines: string[]): boolean {
  let fields: string[] = [];
  return lines.some((line) => {
    fields = ANY_FIELD.test(line) ? [...fields.slice(-5), line] : [];
    const labels = new Set(fields.map((field) => ANY_FIELD.exec(field)?.[1]));
    return (
      labels.size >= 3 &&
      countIn(fields, ANY_ADDRESS) >= 2 &&
      fields.some((field) => /\d[:.]\d\d/.test(field))
    );
  });
}

function score(sample: Sample): number {
  const lines = sample.lines.map((line) => line.replace(QUOTE_MARKS, ""));
  const fields = lines.filter((line) => HEADER_LINE.test(line));
  const headers = new Set(fields.map((line) => line.split(/[\s:：]/)[0]));
  const namesMail =
    headers.has("From") || headers.has("Subject") || countIn(fields, ANY_ADDRESS) > 0;
  const hasBlock = (headers.size >= 2 && namesMail) || hasForeignHeader(lines);
  const startsWithHeader =
    lines.slice(0, 3).some((line) => ANY_FIELD.test(line)) || /^\s*From /.test(sample.text);
  const isReply = countIn(lines, REPLY) > 0 && sample.count(/^>/) > 0;
  const weight = startsWithHeader ? 1.3 : confidence(Math.max(3, headers.size), sample.size / 8);
  return (hasBlock ? weight : 0) + (isReply ? 0.8 : 0);
}

export const email: BuiltInFormat = {
  name: "email",
  extensions: "eml mbox",
  score,
  separators: [
    lineStarting(`${AFTER_BLANK_LINE}(?:${MESSAGE_START})|${MESSAGE_MARKER}`),
    RECORD_START,
    lineStarting(MESSAGE_START),
    // The blank line that ends a header block.
    lineStarting(String.raw`(?=[\r\n])(?<=${IN_HEADER_BLOCK})`),
    // Where a quotation starts, unless its attribution is above it, and where it ends.
    lineStarting(
      String.raw`(?=>)(?<!(?:^>${REST}|wrote:\s{0,8})${LINE_BREAK})|(?!>)(?<=^>${REST}${LINE_BREAK})`,
    ),
    PARAGRAPHS,
  ],
  innerSeparators: [lineStarting(String.raw`(?:> ?){1,20}$`), lineStarting(HEADER)],
};
