import type { Cut } from "../../core/sequence.js";
import type { TokenIndex } from "../../measures/token-index.js";
import { isGraphemeBoundary } from "../../text/scanners/graphemes.js";
import type { TextSource } from "../../text/source.js";
import { Rung } from "./rung.js";

/** The token boundaries that are also character boundaries. */
export class TokenRung extends Rung {
  constructor(
    level: number,
    private readonly source: TextSource,
    private readonly tokens: TokenIndex,
  ) {
    super(level);
  }

  last(from: number, to: number): Cut | undefined {
    const { halves } = this.tokens;
    for (let index = this.tokens.indexAt(to); index >= 0 && halves[index] > 2 * from; index--) {
      if (this.isWhole(halves[index])) return this.cutAt(halves[index] / 2);
    }
    return undefined;
  }

  first(from: number, to: number): Cut | undefined {
    const { halves } = this.tokens;
    const last = this.tokens.indexAt(to);
    for (let index = this.tokens.indexAt(from) + 1; index <= last; index++) {
      if (this.isWhole(halves[index])) return this.cutAt(halves[index] / 2);
    }
    return undefined;
  }

  private isWhole(halves: number): boolean {
    const { text, base, anchor } = this.source;
    return halves % 2 === 0 && isGraphemeBoundary(text, halves / 2 - base, anchor - base);
  }
}
