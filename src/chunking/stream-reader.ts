import { checkIterable, invalid } from "../core/checks.js";
import { WORK_PER_CHUNK } from "./pacer.js";
import type { Pacer } from "./pacer.js";
import { Utf8Decoder } from "../text/utf8.js";

/** One piece of a stream: a string, or bytes of UTF-8. */
export type TextPiece = string | Uint8Array;

/** A string, or its pieces as strings or UTF-8 bytes. */
export type TextStream =
  TextPiece | AsyncIterable<TextPiece> | Iterable<TextPiece> | ReadableStream<TextPiece>;

/** Larger buffers land in a slower part of the V8 heap. */
const LARGEST_PIECE = 16_384;

interface Pull<T> {
  next(): IteratorResult<T, unknown> | Promise<IteratorResult<T, unknown>>;
  return?(): unknown;
}

function pullFrom<T>(
  name: string,
  source: AsyncIterable<T> | Iterable<T> | ReadableStream<T>,
): Pull<T> {
  // Not every browser can iterate over a web stream, and only a reader can cancel a pending read.
  if (typeof (source as ReadableStream<T> | undefined)?.getReader === "function") {
    const reader = (source as ReadableStream<T>).getReader();
    return {
      next: () => reader.read(),
      return: () => {
        const cancelled = reader.cancel();
        reader.releaseLock();
        return cancelled;
      },
    };
  }
  const iterable = checkIterable(name, source) as AsyncIterable<T> & Iterable<T>;
  return iterable[Symbol.asyncIterator]?.() ?? iterable[Symbol.iterator]();
}

/** The items of a source. An abort ends a wait for the next one, and any end releases the source. */
export async function* readItems<T>(
  name: string,
  source: AsyncIterable<T> | Iterable<T> | ReadableStream<T>,
  pacer: Pacer,
): AsyncGenerator<T> {
  const pull = pullFrom(name, source);
  let isWaiting = false;
  try {
    for (;;) {
      isWaiting = true;
      const result = await pacer.wait(Promise.resolve(pull.next()));
      isWaiting = false;
      if (result.done === true) return;
      yield result.value;
      if (pacer.isDue(WORK_PER_CHUNK)) await pacer.pause();
    }
  } finally {
    const released = Promise.resolve(pull.return?.());
    if (!isWaiting) await released;
    else {
      // An iterator's `return` waits for its pending read, which may never end. So we do not await
      // it, and we destroy a Node stream, which ends that read.
      released.catch(() => undefined);
      (source as { destroy?: () => void }).destroy?.();
    }
  }
}

function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && (value as Uint8Array).BYTES_PER_ELEMENT === 1;
}

/** The text of a stream, in pieces of a bounded size. */
export async function* readText(stream: TextStream, pacer: Pacer): AsyncGenerator<string> {
  const decoder = new Utf8Decoder();
  const pieces = typeof stream === "string" || isBytes(stream) ? [stream] : stream;
  for await (const piece of readItems<TextPiece>("source", pieces, pacer)) {
    if (typeof piece !== "string" && !isBytes(piece)) {
      throw invalid("A piece of source", "a string or bytes", piece);
    }
    for (let start = 0; start < piece.length; start += LARGEST_PIECE) {
      const end = start + LARGEST_PIECE;
      if (typeof piece !== "string") yield decoder.decode(piece.subarray(start, end));
      else yield decoder.finish() + piece.slice(start, end);
      if (pacer.isDue(Math.min(piece.length, LARGEST_PIECE))) await pacer.pause();
    }
  }
  yield decoder.finish();
}
