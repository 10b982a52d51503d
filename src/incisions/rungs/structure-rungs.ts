import type { IncisionList } from "../../core/incision-list.js";
import type { Cut } from "../../core/sequence.js";
import type { Spans } from "../structure.js";
import { Rung } from "./rung.js";

/** Incisions from a parser, each with a level of its own. */
export class ListRung extends Rung {
  constructor(
    level: number,
    private readonly list: IncisionList,
  ) {
    super(level);
  }

  last(from: number, to: number, floor: number): Cut | undefined {
    return this.list.lastStrongest(from, to, floor);
  }

  first(from: number, to: number, floor: number): Cut | undefined {
    return this.list.firstStrongest(from, to, floor);
  }

  override nearest(from: number, to: number, floor: number): Cut | undefined {
    return this.list.nearest(from, to, floor);
  }
}

/** Hides the incisions of a rung that lie inside a span, such as a link or a tag. */
export class ShieldedRung extends Rung {
  constructor(
    private readonly inner: Rung,
    private readonly spans: Spans,
  ) {
    super(inner.level);
  }

  last(from: number, to: number, floor: number): Cut | undefined {
    while (to >= from) {
      const cut = this.inner.last(from, to, floor);
      const span = cut === undefined ? -1 : this.spans.around(cut.end);
      if (span < 0) return cut;
      to = Math.min(to - 1, this.spans.starts[span]);
    }
    return undefined;
  }

  first(from: number, to: number, floor: number): Cut | undefined {
    while (from <= to) {
      const cut = this.inner.first(from, to, floor);
      const span = cut === undefined ? -1 : this.spans.around(cut.end);
      if (cut === undefined || span < 0) return cut;
      from = Math.max(cut.next, this.spans.ends[span] - 1);
    }
    return undefined;
  }
}
