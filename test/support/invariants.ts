import assert from "node:assert/strict";

export const lineAt = (text, position) =>
  1 + [...text.matchAll(/\n|\r(?!\n)/g)].filter((match) => match.index < position).length;

/**
 * What every list of chunks must satisfy. `dropped` matches what may lie between two bodies.
 * It uses node:assert, which is far quicker than expect in a loop.
 */
export function assertInvariants(
  text,
  chunks,
  {
    chunkSize,
    chunkOverlap = 0,
    measure = (part) => part.length,
    dropped = /^\s*$/,
    mayBeOversized = (chunk) => [...chunk.text].length === 1,
  },
) {
  const isWellFormed = text.isWellFormed();
  chunks.forEach((chunk, index) => {
    const previous = chunks[index - 1];
    assert.equal(chunk.index, index);
    assert.equal(chunk.text, text.slice(chunk.start, chunk.end));
    assert.equal(chunk.body, text.slice(chunk.bodyStart, chunk.bodyEnd));
    assert.equal(chunk.head + chunk.body + chunk.tail, chunk.text);
    assert.notEqual(chunk.body, "");
    assert.ok(
      !isWellFormed || [chunk.head, chunk.body, chunk.tail].every((part) => part.isWellFormed()),
      "a broken character",
    );
    assert.equal(chunk.size, measure((chunk.context ?? "") + chunk.text));
    assert.equal(chunk.oversized, chunk.size > chunkSize);
    assert.ok(!chunk.oversized || mayBeOversized(chunk), `needlessly oversized: ${chunk.text}`);
    if (text.length < 5000)
      assert.deepEqual(
        { ...chunk.lines },
        { from: lineAt(text, chunk.start), to: lineAt(text, chunk.end) },
      );
    assert.ok(chunk.bodyStart >= (previous?.bodyEnd ?? 0), "bodies overlap");
    assert.match(text.slice(previous?.bodyEnd ?? 0, chunk.bodyStart), dropped);
    if (previous && chunk.start < previous.end) {
      const shared = text.slice(chunk.start, previous.end);
      assert.ok(measure(shared) <= chunkOverlap, `too much overlap: ${JSON.stringify(shared)}`);
    }
  });
  assert.match(text.slice(chunks.at(-1)?.bodyEnd ?? 0), dropped);
}

export function assertWhole(chunks, start, end) {
  assert.ok(
    chunks.some((chunk) => chunk.bodyStart <= start && end <= chunk.bodyEnd),
    `${start}-${end} is cut`,
  );
}
