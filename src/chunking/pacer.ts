/** How long work goes on before the event loop gets a turn. */
const SLICE_IN_MILLISECONDS = 8;

/** How much work, in characters, is done between two looks at the clock. */
export const WORK_PER_LOOK = 16_384;

/** The fixed work, in characters, that is counted for each chunk, Document or stream item. */
export const WORK_PER_CHUNK = 256;

function now(): number {
  return globalThis.performance?.now() ?? 0;
}

/**
 * Resolves after one turn of the event loop. It uses a message channel, because a fake timer in a
 * user's test would never fire. Where the runtime has no real channel, it gives `undefined` and the
 * work goes on without a pause.
 */
function nextTurn(): Promise<void> | undefined {
  // In Next.js's edge runtime, `MessageChannel` is a stub that warns. Its build also warns if the
  // name appears as an identifier, hence `Reflect.get`.
  if ("EdgeRuntime" in globalThis) return undefined;
  try {
    const Channel = Reflect.get(globalThis, "MessageChannel");
    const { port1, port2 } = new Channel();
    if (!/MessagePort|EventTarget/.test(Object.prototype.toString.call(port1))) return undefined;
    const turn = new Promise<void>((resolve) => (port1.onmessage = () => resolve(port1.close())));
    port2.postMessage(null);
    return turn;
  } catch {
    return undefined;
  }
}

/** Keeps long work from stalling the event loop, and stops it on a signal. */
export class Pacer {
  private work = 0;
  private sliceStart = now();

  constructor(private readonly signal?: AbortSignal) {
    this.check();
  }

  check(): void {
    if (this.signal?.aborted) throw this.signal.reason;
  }

  /** Counts `work`, and says whether it is time to `pause`. */
  isDue(work: number): boolean {
    this.work += work;
    if (this.work < WORK_PER_LOOK) return false;
    this.work = 0;
    this.check();
    return now() - this.sliceStart >= SLICE_IN_MILLISECONDS;
  }

  async pause(): Promise<void> {
    await nextTurn();
    this.sliceStart = now();
    this.check();
  }

  /** Runs `steps` to their result, and pauses between them. Each costs about `work`. */
  async finish<T>(steps: Generator<void, T>, work: number): Promise<T> {
    for (let step = steps.next(); ; step = steps.next()) {
      if (step.done === true) return step.value;
      if (this.isDue(work)) await this.pause();
    }
  }

  /** Waits for `promise`, but no longer than the signal allows. */
  async wait<T>(promise: Promise<T>): Promise<T> {
    const { signal } = this;
    if (signal === undefined) return promise;
    let onAbort = (): void => undefined;
    const aborted = new Promise<void>((resolve) => (onAbort = resolve));
    signal.addEventListener("abort", onAbort);
    if (signal.aborted) onAbort();
    try {
      await Promise.race([promise, aborted]);
    } finally {
      signal.removeEventListener("abort", onAbort);
    }
    this.check();
    return promise;
  }
}
