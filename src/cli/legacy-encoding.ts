import { analyse } from "chardet";
import { latin1Of } from "./bytes.js";

const WESTERN = "windows-1252";
/**
 * The Latin code pages. They differ from Windows-1252 in only a few letters, so a short sample
 * cannot prove one of them.
 */
const LATIN = /^(?:windows-125[047]|iso-8859-[29])$/;
const LEAST_ACCENTED = 20;
const LEAST_IN_RUNS = 0.4;

/** The decoder's name for an encoding, if these bytes are valid in it. */
function readable(label: string, bytes: Uint8Array): string | undefined {
  try {
    const decoder = new TextDecoder(label, { fatal: true });
    const hasControls = /[\x80-\x9f]/.test(decoder.decode(bytes, { stream: true }));
    return hasControls || /^(?:utf|iso-2022)/.test(decoder.encoding) ? undefined : decoder.encoding;
  } catch {
    return undefined;
  }
}

/**
 * The words that hold bytes beyond ASCII. The detector gets only these, since it would take the
 * markup and code around them for English.
 */
function wordsBeyondAscii(text: string): Uint8Array {
  const words = (text.match(/[^\s<>"]+/g) ?? []).filter((word) => /[\x80-\xff]/.test(word));
  return Uint8Array.from(words.join(" "), (character) => character.charCodeAt(0));
}

/** The likeliest encoding of bytes that are not UTF-8, and Windows-1252 without proof of another. */
export function guessEncoding(bytes: Uint8Array): string {
  const text = latin1Of(bytes);
  const high = text.replace(/[^\x80-\xff]/g, "").length;
  // Accented letters stand among plain ones, and those of other scripts in runs.
  const inRuns = (text.match(/[\x80-\xff]{3,}/g) ?? []).join("").length;
  const isOtherScript = inRuns >= high * LEAST_IN_RUNS;
  if (!isOtherScript && high < LEAST_ACCENTED) return WESTERN;
  for (const { name } of analyse(isOtherScript ? wordsBeyondAscii(text) : bytes)) {
    const encoding = readable(name, bytes);
    if (encoding !== undefined && (encoding === WESTERN || LATIN.test(encoding)) !== isOtherScript)
      return encoding;
  }
  return WESTERN;
}
