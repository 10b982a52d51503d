// LangChain gives `_getRelevantDocuments` only the query and a run manager. A subclass may override it,
// so the filters and the budget of a call have to find their way through the subclass's code.
import type { Limit } from "./options.js";

/** What one call of `invoke` adds to the retriever's own fields. */
export interface Call {
  /** The retriever's `filter` and `where`, as they were when the call began. */
  own?: Limit;
  limits: Limit[];
  budget: number | undefined;
}

export const hasSettings = ({ limits, budget }: Call): boolean =>
  limits.length > 0 || budget !== undefined;

/** The calls that one retriever and its views are serving, each under its run manager. */
export class Calls {
  /** Whether the subclass has shown `#private` members, which no view of it can read. */
  hasPrivateMembers = false;
  private readonly running = new Map<object, Call>();
  /** The call whose override has not reached its first `await` yet. */
  private starting: Call | undefined = undefined;

  async serve<T>(runManager: object, call: Call, work: () => Promise<T>): Promise<T> {
    this.running.set(runManager, (this.starting = call));
    try {
      const result = work();
      this.starting = undefined;
      return await result;
    } finally {
      if (this.starting === call) this.starting = undefined;
      this.running.delete(runManager);
    }
  }

  /**
   * Finds the call that a run manager belongs to. If that is ambiguous it throws, since a guess
   * could apply another customer's filter.
   */
  find(runManager: object | undefined): Call | undefined {
    const known = runManager && this.running.get(runManager);
    // Any other subclass is called on a view, which holds the settings itself.
    if (known !== undefined || !this.hasPrivateMembers) return known;
    if (this.starting !== undefined) return this.starting;
    const calls = [...this.running.values()];
    if (calls.length <= 1 || !calls.some(hasSettings)) return calls[0];
    throw new Error(
      "Pass runManager on to super._getRelevantDocuments, since it stands for the call and its filters.",
    );
  }
}
