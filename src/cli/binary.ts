import { wholeUtf8Length } from "../text/utf8.js";
import { latin1Of, utf8Of } from "./bytes.js";

const MOST_CONTROL_SHARE = 0.05;
const MOST_NUL_SHARE = 0.005;

export class BinaryError extends Error {}

/** A binary file that holds text, such as a PDF. Its message says how to get that text. */
export class DocumentError extends BinaryError {}

const AS_OFFICE_TEXT =
  "get its text first, as with pandoc or libreoffice --headless --convert-to txt (or csv)";

/** Throws for a document format whose text another program has to get out. */
export function refuseDocuments(sample: Uint8Array, name: string): void {
  const start = latin1Of(sample);
  if (start.startsWith("%PDF-")) {
    throw new DocumentError(
      "is a PDF; get its text first: pdftotext FILE - | segment-text --pages",
    );
  }
  if (start.startsWith("\xd0\xcf\x11\xe0"))
    throw new DocumentError(`is an older Office file; ${AS_OFFICE_TEXT}`);
  const holdsOffice =
    /\[Content_Types\]\.xml|(?:word|xl|ppt|docProps)\/|_rels\/|vnd\.oasis\.opendocument/.test(
      start,
    );
  if (
    start.startsWith("PK\x03\x04") &&
    (holdsOffice || /\.(?:docx|xlsx|pptx|od[tsp])$/i.test(name))
  ) {
    throw new DocumentError(`is an Office file; ${AS_OFFICE_TEXT}`);
  }
}

export function isBinary(sample: Uint8Array, encoding: string | undefined): boolean {
  const text = encoding?.startsWith("utf-16")
    ? new TextDecoder(encoding).decode(sample)
    : latin1Of(sample);
  const nuls = encoding === undefined ? text.split("\0").length - 1 : 0;
  const isWellFormed = utf8Of(sample.subarray(0, wholeUtf8Length(sample))) !== undefined;
  if (nuls > Math.max(1, isWellFormed ? text.length * MOST_NUL_SHARE : 0)) return true;
  // Tabs, line and page breaks, colour codes and the end mark of DOS files are text.
  const controls = [...text].filter(
    (character) => character < " " && !"\b\t\n\v\f\r\x1a\x1b".includes(character),
  );
  return controls.length > Math.max(1, text.length * MOST_CONTROL_SHARE);
}
