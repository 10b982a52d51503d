import { Tokenizer } from "htmlparser2";

/** What a page holds, each with the offsets of its markup. */
export interface HtmlListener {
  startTag(name: string, start: number, end: number, closesItself: boolean): void;
  endTag(name: string, start: number, end: number): void;
  text(start: number, end: number): void;
  entity(character: string, start: number, end: number): void;
  /** A comment, a declaration, a processing instruction or CDATA. */
  other(start: number, end: number): void;
}

const SLAB_LENGTH = 16_384;

/**
 * Reports a page to `listener`, and yields after each slab. It uses htmlparser2's tokenizer alone,
 * because its parser takes time in proportion to the nesting depth for every tag.
 */
export function* readHtml(text: string, xmlMode: boolean, listener: HtmlListener): Generator<void> {
  let name = "";
  let tagStart = 0;
  const ignore = (): void => undefined;
  const opener = (position: number): number => Math.max(0, text.lastIndexOf("<", position - 1));
  const other = (start: number, end: number): void =>
    listener.other(opener(start), Math.min(end + 1, text.length));
  const tokenizer = new Tokenizer(
    { xmlMode, decodeEntities: true },
    {
      onopentagname(start, end) {
        name = text.slice(start, end).toLowerCase();
        tagStart = start - 1;
      },
      onopentagend: (end) => listener.startTag(name, tagStart, end + 1, false),
      onselfclosingtag: (end) => listener.startTag(name, tagStart, end + 1, true),
      onclosetag(start, end) {
        const tagEnd = text.indexOf(">", end) + 1 || text.length;
        listener.endTag(text.slice(start, end).toLowerCase(), opener(start), tagEnd);
      },
      ontext: (start, end) => listener.text(Math.max(0, start), end),
      ontextentity(codePoint, end) {
        listener.entity(String.fromCodePoint(codePoint), text.lastIndexOf("&", end - 1), end);
      },
      oncomment: other,
      oncdata: other,
      ondeclaration: other,
      onprocessinginstruction: other,
      onattribdata: ignore,
      onattribentity: ignore,
      onattribend: ignore,
      onattribname: ignore,
      onend: ignore,
    },
  );
  for (let start = 0; start < text.length; start += SLAB_LENGTH) {
    tokenizer.write(text.slice(start, start + SLAB_LENGTH));
    yield;
  }
  tokenizer.end();
  yield;
}
