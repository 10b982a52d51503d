import { isAscii, isUtf8 } from "node:buffer";
import { wholeUtf8Length } from "../text/utf8.js";
import { BinaryError, isBinary, refuseDocuments } from "./binary.js";
import { guessEncoding } from "./legacy-encoding.js";

/** The encoding is chosen once this many bytes are in, or all of them. */
const LEAST_SAMPLE = 64;
const LARGEST_SAMPLE = 8192;
/** HTML has to declare its charset within this many bytes. */
const MARKUP_SAMPLE = 1024;
const GUESS_SAMPLE = 4096;
const MARKUP = /^\s*</;
const DECLARATION =
  /<\?xml\s[^>]*\bencoding\s*=\s*["']([\w:.-]+)|<meta\s[^>]*\bcharset\s*=\s*["']?\s*([\w:.-]+)/i;

const BYTE_ORDER_MARKS: [encoding: string, bytes: string][] = [
  ["utf-32", "fffe0000"],
  ["utf-32", "0000feff"],
  ["utf-8", "efbbbf"],
  ["utf-16le", "fffe"],
  ["utf-16be", "feff"],
];

/** Takes the next bytes, or none at the end. */
type Decode = (bytes?: Buffer) => string;
type Warn = (message: string) => void;

function strictDecoder(encoding: string): Decode {
  const decoder = new TextDecoder(encoding, { fatal: true });
  return (bytes) => {
    try {
      // Outside of stream mode, some Node versions read windows-1252 as Latin-1.
      return decoder.decode(bytes, { stream: bytes !== undefined });
    } catch {
      throw new Error(`is not valid ${encoding}; name its encoding with --encoding`);
    }
  };
}

function guessedDecoder(encoding: string, warn: Warn): Decode {
  warn(`is not UTF-8, and was read as ${encoding}; if that is wrong, pass --encoding`);
  return strictDecoder(encoding);
}

function isMostlyUtf8(bytes: Buffer): boolean {
  const others = bytes.toString().match(/[^\0-\x7f]/gu) ?? [];
  return others.filter((character) => character === "\ufffd").length <= others.length / 2;
}

/** The charset that an HTML or XML file declares, if it is known and is no kind of Unicode. */
function declaredEncoding(sample: Buffer): string | undefined {
  const start = sample.toString("latin1").replace(/<!--[^]*?-->/g, "");
  const [, inXml, inHtml] = (MARKUP.test(start) ? DECLARATION.exec(start) : null) ?? [];
  try {
    const { encoding } = new TextDecoder(inXml ?? inHtml);
    return encoding.startsWith("utf-") ? undefined : encoding;
  } catch {
    return undefined;
  }
}

/**
 * Reads UTF-8, which a page often is whatever it declares. If the first bytes past ASCII are not
 * UTF-8, it turns to the `declared` encoding, or else to a guess.
 */
function unmarkedDecoder(declared: string | undefined, warn: Warn): Decode {
  let unfinished: Buffer = Buffer.alloc(0);
  let hasSeenUtf8 = false;
  let legacy: Decode | undefined;
  return (piece) => {
    if (legacy !== undefined) return legacy(piece);
    const bytes = Buffer.concat(piece === undefined ? [unfinished] : [unfinished, piece]);
    const whole = bytes.subarray(0, piece === undefined ? bytes.length : wholeUtf8Length(bytes));
    unfinished = bytes.subarray(whole.length);
    if (isUtf8(whole)) {
      hasSeenUtf8 ||= !isAscii(whole);
      return whole.toString();
    }
    // A guess needs more than the first odd byte.
    const first = bytes.findIndex((byte) => byte >= 0x80);
    if (!hasSeenUtf8 && !declared && piece !== undefined && bytes.length - first < GUESS_SAMPLE) {
      unfinished = bytes;
      return "";
    }
    if (hasSeenUtf8 || (declared === undefined && isMostlyUtf8(whole))) {
      throw new Error(
        "mixes UTF-8 with other bytes; repair it, or name its encoding with --encoding",
      );
    }
    legacy = declared ? strictDecoder(declared) : guessedDecoder(guessEncoding(bytes), warn);
    return legacy(bytes) + (piece === undefined ? legacy() : "");
  };
}

/** In UTF-16, every other byte of a space, a digit or a Latin letter is zero. */
function unmarkedUtf16(sample: Buffer): string | undefined {
  const zeros = [0, 0];
  sample.forEach((byte, index) => (zeros[index % 2] += byte === 0 ? 1 : 0));
  const [fewer, more] = [Math.min(...zeros), Math.max(...zeros)];
  if (more < Math.max(2, sample.length / 20) || fewer > more / 10) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

function decoderFor(sample: Buffer, given: string | undefined, warn: Warn): Decode {
  const start = sample.toString("hex", 0, 4);
  const known = BYTE_ORDER_MARKS.find(([, bytes]) => start.startsWith(bytes))?.[0] ?? given;
  if (known === "utf-32") throw new Error("is UTF-32, which is not supported; convert it to UTF-8");
  const guessed = known === undefined ? unmarkedUtf16(sample) : undefined;
  if (isBinary(sample, known ?? guessed)) {
    throw new BinaryError("is a binary file; if it is text, name its encoding with --encoding");
  }
  if (known !== undefined) return strictDecoder(known);
  if (guessed !== undefined) return guessedDecoder(guessed, warn);
  const declared = declaredEncoding(sample);
  // ISO-2022-JP consists of ASCII bytes, so it would pass for UTF-8.
  return declared === "iso-2022-jp" ? strictDecoder(declared) : unmarkedDecoder(declared, warn);
}

/** The text of a file, without its byte order mark, which wins over the `given` encoding. */
export async function* decodeFile(
  pieces: AsyncIterable<Buffer>,
  given: string | undefined,
  warn: Warn,
  name = "",
): AsyncGenerator<string> {
  let decode: Decode | undefined;
  let start = Buffer.alloc(0);
  const begin = (): string => {
    const sample = start.subarray(0, LARGEST_SAMPLE);
    refuseDocuments(sample, name);
    return (decode = decoderFor(sample, given, warn))(start);
  };
  const isEnough = (): boolean =>
    start.length >=
    (MARKUP.test(start.toString("latin1", 0, LEAST_SAMPLE)) ? MARKUP_SAMPLE : LEAST_SAMPLE);
  for await (const piece of pieces) {
    if (decode !== undefined) yield decode(piece);
    else {
      start = Buffer.concat([start, piece]);
      if (isEnough()) yield begin();
    }
  }
  if (decode === undefined) yield begin();
  yield decode?.() ?? "";
}
