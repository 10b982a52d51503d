import { LINE_BREAK } from "../text/characters.js";
import { PARAGRAPHS } from "../incisions/separators.js";
import { confidence } from "./sample.js";
import type { BuiltInFormat, Sample } from "./sample.js";
import { lineStarting } from "./stamps.js";

const REST = ".{0,1000}";

/** The start of a line of a header block, as the source of a RegExp. */
const HEADER = String.raw`(?:From|To|Cc|Bcc|Date|Sent|Subject|Reply-To|Sender|Received|Return-Path|Delivered-To|Message-I[Dd]|In-Reply-To|References|M(?:IME|ime)-Version|Content-[\w-]+|X-[\w-]+): `;
const ATTRIBUTION = String.raw`On .{1,200}(?:${LINE_BREAK}.{0,200})?wrote:[ \t]*$`;
const MESSAGE_MARKER = String.raw`-{2,20} ?(?:Original [Mm]essage|Forwarded [Mm]essage)|Begin forwarded message:|From \S+ +[A-Z][a-z]{2} [A-Z][a-z]{2} `;

const FIELD = String.raw`[A-Z][\w-]{0,60}: ?${REST}(?:${LINE_BREAK}[ \t]+\S${REST}){0,20}`;
const IN_HEADER_BLOCK = String.raw`^(?:${HEADER}|${MESSAGE_MARKER})${REST}(?:${LINE_BREAK}(?:[ \t]+\S|[A-Z][\w-]{0,60}:)${REST}){0,20}${LINE_BREAK}`;
const HEADER_BLOCK_START = String.raw`(?=${HEADER})${FIELD}${LINE_BREAK}${HEADER}`;

export const HEADER_LINE = new RegExp(`^${HEADER}`);
const REPLY = new RegExp(`^(?:${ATTRIBUTION}|${MESSAGE_MARKER})`);

function score(sample: Sample): number {
  const headers = new Set(sample.lines.flatMap((line) => HEADER_LINE.exec(line)?.[0] ?? []));
  const hasBlock = headers.size >= 2 && (headers.has("From: ") || headers.has("Subject: "));
  const startsWithHeader = /^\s*(?:[A-Z][\w-]*:|From) /.test(sample.text);
  return (
    (hasBlock ? (startsWithHeader ? 1.3 : confidence(headers.size, sample.size / 8)) : 0) +
    (sample.count(REPLY) > 0 && sample.count(/^>/) > 0 ? 0.8 : 0)
  );
}

export const email: BuiltInFormat = {
  name: "email",
  extensions: "eml mbox",
  score,
  separators: [
    lineStarting(
      `${MESSAGE_MARKER}|${ATTRIBUTION}|(?=${HEADER_BLOCK_START})(?<!${IN_HEADER_BLOCK})`,
    ),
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
