import type { Cut } from "../../core/sequence.js";
import type { TextSource } from "../../text/source.js";
import { Rung } from "./rung.js";

/** Treats a run of a dropped separator as one, so that no chunk is made of separators alone. */
export class RunRung extends Rung {
  constructor(
    private readonly inner: Rung,
    private readonly source: TextSource,
    private readonly trimsBlanks: boolean,
  ) {
    super(inner.level);
  }

  last(from: number, to: number, floor: number): Cut | undefined {
    return this.widen(this.inner.last(from, to, floor), from, floor);
  }

  first(from: number, to: number, floor: number): Cut | undefined {
    return this.widen(this.inner.first(from, to, floor), from, floor);
  }

  private widen(cut: Cut | undefined, from: number, floor: number): Cut | undefined {
    if (cut === undefined) return undefined;
    const { inner, source, trimsBlanks } = this;
    for (;;) {
      const edge = trimsBlanks ? source.skipBlanksBack(cut.end) : cut.end;
      const before = edge > from ? inner.last(edge - 1, cut.end - 1, floor) : undefined;
      if (before === undefined) break;
      cut.end = before.end;
    }
    for (;;) {
      const edge = trimsBlanks ? source.skipBlanks(cut.next) : source.clamp(cut.next);
      const after = inner.last(cut.next, edge, floor);
      if (after === undefined) return cut;
      cut.next = after.next;
    }
  }
}
