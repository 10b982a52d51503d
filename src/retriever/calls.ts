// LangChain passes `_getRelevantDocuments` only the query and a run manager, and a subclass's override
// may drop the run manager. This file finds the `invoke` call that a search belongs to, so that the
// search gets that call's filters: by the run manager if it has one, and else by the async context.
import { SynchronousStorage, findAsyncLocalStorage } from "./async-context.js";
import type { Storage } from "./async-context.js";
import type { Limit, Settings } from "./options.js";

/** One call of `invoke`. */
export interface Call {
  /** The filters from `withFilter`, `withConfig` and `configurable`. An override cannot remove them. */
  limits: Limit[];
  /** The retriever's fields for this call. An override reads and sets them through `this`. */
  settings: Settings;
  /** Whether the call has no filter or budget of its own, so that the retriever's fields describe it. */
  isPlain: boolean;
}

/** What the async context holds for one retriever. `call` is missing outside `invoke`. */
interface Scope {
  limits: Limit[];
  call?: Call;
}

/** The scope of each retriever, so that one retriever's filters never reach another inside its call. */
type Scopes = ReadonlyMap<Calls, Scope | undefined>;

/** All retrievers share one instance, since Node 20 does work on every promise for each instance. */
let sharedStorage: Storage<Scopes> | undefined;

const union = (...lists: Limit[][]): Limit[] => [...new Set(lists.flat())];

export function untiedError(cause: string): Error {
  return new Error(
    `Cannot tell whose filters apply, since ${cause}. Pass runManager on to ` +
      "super._getRelevantDocuments, or runManager.getChild() to this.invoke.",
  );
}

const LOST = "the subclass's code has lost the async context of its call";
const ENDED = "this code runs in the async context of a call that has ended";

/** The calls of one retriever and of all its views. */
export class Calls {
  /** Whether the runtime has `AsyncLocalStorage`. */
  readonly hasAsyncContext: boolean;
  private readonly storage: Storage<Scopes>;
  /** A run manager stays known after its call has ended, for work that outlives the call. */
  private readonly byRunManager = new WeakMap<object, Call>();
  /** The calls whose override is running, each with its run id. */
  private readonly running = new Map<Call, string>();
  /** Whether an override has ever had a call that is not plain. If not, any search is safe to run. */
  private hasHadSettings = false;
  /** Whether a view has called an arrow field without `AsyncLocalStorage` to carry its filters. */
  private hasLeftView = false;
  /** The number of those arrow fields whose promise is still pending. */
  private pendingArrows = 0;

  constructor() {
    const AsyncLocalStorage = findAsyncLocalStorage();
    this.hasAsyncContext = AsyncLocalStorage !== undefined;
    this.storage = AsyncLocalStorage
      ? (sharedStorage ??= new AsyncLocalStorage())
      : new SynchronousStorage();
  }

  /** The call in whose async context this code runs. */
  get current(): Call | undefined {
    return this.scope?.call;
  }

  /** Adds the filters of the surrounding call to those of a view. */
  limitsWith(own: Limit[]): Limit[] {
    const { limits: outer = [], call } = this.scope ?? {};
    const limits = union(outer, own);
    // After its call, a context can live on in a timer or a socket that serves other customers.
    // Their filters on top of the call's would find nothing, in silence.
    if (this.hasEnded(call) && outer.length > 0 && limits.length > outer.length)
      throw untiedError(ENDED);
    if (limits.length === 0 && this.pendingArrows > 0)
      throw untiedError("an arrow field is running and this runtime has no AsyncLocalStorage");
    return limits;
  }

  register(runManager: object, call: Call): void {
    this.byRunManager.set(runManager, call);
  }

  /** Records that an override has set a field for its call, which a search must then not miss. */
  noteSetting(): void {
    this.hasHadSettings = true;
  }

  /** Runs a subclass's override in the async context of its call. */
  async serve<T>(call: Call, runId: string, override: () => Promise<T>): Promise<T> {
    this.hasHadSettings ||= !call.isPlain;
    this.running.set(call, runId);
    try {
      return await this.within({ limits: call.limits, call }, override);
    } finally {
      this.running.delete(call);
    }
  }

  /** Runs `work` as part of the running call that has this run id, if there is one. */
  resume<T>(runId: string | undefined, work: () => T): T {
    const calls = [...this.running.keys()].filter((call) => this.running.get(call) === runId);
    if (calls.length !== 1 || calls[0] === this.current) return work();
    return this.within({ limits: calls[0].limits, call: calls[0] }, work);
  }

  /** Runs an arrow field for a view. Its `this` is the original retriever, which lacks the view's filters. */
  runArrow(limits: Limit[], arrow: () => unknown): unknown {
    const outer = this.scope;
    const scope = { limits: union(outer?.limits ?? [], limits), call: outer?.call };
    const result = this.within(scope, arrow);
    if (this.hasAsyncContext || !(result instanceof Promise)) return result;
    this.hasLeftView = true;
    this.pendingArrows++;
    return result.finally(() => this.pendingArrows--);
  }

  /**
   * Runs a search with the call and the filters that it belongs to. If those are uncertain it throws,
   * since a guess could give one customer another's text. `viewLimits` are the filters of the view that
   * the search was called on, if it was called on one.
   */
  async tie<T>(
    runManager: object | undefined,
    viewLimits: Limit[] | undefined,
    search: (call: Call | undefined, limits: Limit[]) => Promise<T>,
  ): Promise<T> {
    const known = runManager && this.byRunManager.get(runManager);
    const scope =
      known && known !== this.current ? { limits: known.limits, call: known } : this.scope;
    if (scope === undefined && viewLimits === undefined && !this.isSafeWithoutCall)
      throw untiedError(LOST);
    // A queue starts its next job in the context of the job before, whose call is about to end.
    const checkContext = (): void => {
      if (!known && this.hasEnded(scope?.call) && this.running.size > 0) throw untiedError(ENDED);
    };
    checkContext();
    // The search leaves the context, so that a connection that a store opens does not keep it alive.
    const limits = union(scope?.limits ?? [], viewLimits ?? []);
    const result = await this.within(undefined, () => search(scope?.call, limits));
    checkContext();
    return result;
  }

  /**
   * Whether a search with no run manager, context or view cannot be a filtered call's. Without
   * `AsyncLocalStorage`, that is how the search of a plain call arrives, while other calls stay on views.
   */
  private get isSafeWithoutCall(): boolean {
    if (this.hasLeftView) return false;
    if (!this.hasHadSettings) return true;
    return !this.hasAsyncContext && [...this.running.keys()].some(({ isPlain }) => isPlain);
  }

  private get scope(): Scope | undefined {
    return this.storage.getStore()?.get(this);
  }

  private hasEnded(call: Call | undefined): boolean {
    return call !== undefined && !this.running.has(call);
  }

  private within<T>(scope: Scope | undefined, work: () => T): T {
    // A retriever that is not subclassed never starts the storage, which slows every promise.
    if (scope === this.scope) return work();
    return this.storage.run(new Map(this.storage.getStore()).set(this, scope), work);
  }
}
