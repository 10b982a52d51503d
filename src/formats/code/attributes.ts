import { matchEnd, matchesAt, skipBlanks } from "../../text/characters.js";

const ARGUMENT_TOKEN = /"(?:[^"\\]|\\.)*"|[-=]>|[()[\]<>]/g;
// One word alone is a modifier of the declaration on the next line, as in `@inlinable public`.
const DECLARATION = /[\p{L}_$~<][\w$]*(?![\w$]| *(?:$|\/[/*]|#))/uy;

/** Where the brackets that open at `position` close, or the end of the line. */
function argumentsEnd(line: string, position: number): number {
  const opener = line[position];
  const kind = "([<".indexOf(opener);
  if (kind < 0) return position;
  let depth = 0;
  for (const { 0: token, index } of line.slice(position).matchAll(ARGUMENT_TOKEN)) {
    if (token === opener) depth++;
    else if (token === ")]>"[kind] && --depth === 0) return position + index + 1;
  }
  return line.length;
}

/**
 * Takes the decorators and attributes off the start of a line. Of `@Override void row() {` this
 * leaves `void row() {`, and of a line that declares nothing itself it leaves `""`.
 */
export function withoutAttributes(line: string, decorator: RegExp | undefined): string {
  let position = 0;
  while (decorator !== undefined && matchesAt(decorator, line, position))
    position = skipBlanks(line, argumentsEnd(line, matchEnd(decorator, line, position)));
  return position === 0 || matchesAt(DECLARATION, line, position) ? line.slice(position) : "";
}
