import { IN_TEMPLATE_CODE } from "./languages.js";

const IN_TEXT = /\\[^]|`|\$\{/g;
const IN_CODE = new RegExp(IN_TEMPLATE_CODE.map(({ source }) => source).join("|"), "g");

/** Where the JavaScript template ends whose text starts at `position`, or the end of the text. */
export function templateEnd(text: string, position: number): number {
  /** For each template or brace that is open, whether it is a template. */
  const open = [true];
  while (open.length > 0) {
    const isInText = open[open.length - 1];
    const pattern = isInText ? IN_TEXT : IN_CODE;
    pattern.lastIndex = position;
    const token = pattern.exec(text)?.[0];
    if (token === undefined) return text.length;
    position = pattern.lastIndex;
    if (token === (isInText ? "`" : "}")) open.pop();
    else if (token === "`" || token === "{" || token === "${") open.push(token === "`");
  }
  return position;
}
