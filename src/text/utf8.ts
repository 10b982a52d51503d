const NO_BYTES = new Uint8Array(0);

/** How many of `bytes` are whole characters, with no unfinished one at the end. */
export function wholeUtf8Length(bytes: Uint8Array): number {
  for (let back = 1; back <= Math.min(3, bytes.length); back++) {
    const byte = bytes[bytes.length - back];
    if ((byte & 0xc0) === 0x80) continue;
    const length = byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : byte >= 0xc0 ? 2 : 1;
    return length > back ? bytes.length - back : bytes.length;
  }
  return bytes.length;
}

/** Decodes UTF-8 that arrives in pieces. The `stream` mode of `TextDecoder` is much slower. */
export class Utf8Decoder {
  private decoder: TextDecoder | undefined;
  private unfinished: Uint8Array = NO_BYTES;
  private offset = 0;

  decode(piece: Uint8Array): string {
    let bytes = piece;
    if (this.unfinished.length > 0) {
      bytes = new Uint8Array(this.unfinished.length + piece.length);
      bytes.set(this.unfinished);
      bytes.set(piece, this.unfinished.length);
    }
    const whole = wholeUtf8Length(bytes);
    // A copy, because a source may fill its buffer again.
    this.unfinished = Uint8Array.from(bytes.subarray(whole));
    return this.decodeWhole(bytes.subarray(0, whole));
  }

  /** Throws if the bytes end inside a character. */
  finish(): string {
    return this.unfinished.length === 0 ? "" : this.decodeWhole(this.unfinished);
  }

  private decodeWhole(bytes: Uint8Array): string {
    const start = this.offset;
    this.offset += bytes.length;
    // A byte order mark is kept, so that offsets match those in the decoded file.
    this.decoder ??= new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
    try {
      return this.decoder.decode(bytes);
    } catch (cause) {
      throw new TypeError(
        `source must be UTF-8, but its bytes ${start} to ${this.offset} are not.`,
        { cause },
      );
    }
  }
}
