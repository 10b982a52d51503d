export interface Span {
  start: number;
  end: number;
}

/** Where the chunks of a splitter that gives only strings lie. */
export function spansOf(text: string, chunks: string[], overlap: number): Span[] {
  let previous = { start: -1, end: 0 };
  return chunks.map((chunk) => {
    // LangChain's overlap can be over its budget by the separators in it.
    const start = text.indexOf(chunk, Math.max(previous.start, previous.end - 2 * overlap));
    if (start < 0) throw new Error(`A chunk is not in its text: ${JSON.stringify(chunk)}`);
    return (previous = { start, end: start + chunk.length });
  });
}

export function matchesOf(text: string, pattern: RegExp): Span[] {
  return [...text.matchAll(pattern)].map(({ 0: match, index }) => ({
    start: index + match.length - match.trimStart().length,
    end: index + match.trimEnd().length,
  }));
}

/** The units that hold one of the ascending `cuts` inside them, once for each such cut. */
export function unitsCut(units: Span[], cuts: number[]): Span[] {
  let index = 0;
  return units.flatMap((unit) => {
    while (index < cuts.length && cuts[index] <= unit.start) index++;
    let last = index;
    while (last < cuts.length && cuts[last] < unit.end) last++;
    return Array<Span>(last - index).fill(unit);
  });
}
