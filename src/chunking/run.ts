import { invalid } from "../core/checks.js";
import type { Piece } from "../core/sequence.js";
import { Structure } from "../incisions/structure.js";
import { TextSource } from "../text/source.js";
import { Chunker } from "./chunker.js";
import { WORK_PER_LOOK } from "./pacer.js";
import type { Pacer } from "./pacer.js";
import type { Plan } from "./plan.js";

/** Finds a text's format and parses it, and yields wherever its caller may pause. */
function* prepare(text: string, plan: Plan, source?: string): Generator<void, Chunker> {
  const format = plan.formats?.of(text, source);
  const incisions = plan.parser ? plan.parser(text, source) : format?.incisions?.(text);
  const allowsLevel = plan.allowsFallback ? undefined : format?.isBetweenBlocks;
  const structure = incisions && new Structure(text, plan.splitAtHeadings, allowsLevel);
  if (incisions && structure) yield* structure.read(incisions);
  return new Chunker(new TextSource(text, true), plan, format, structure);
}

export async function chunkerFor(
  text: string,
  plan: Plan,
  pacer: Pacer,
  source?: string,
): Promise<Chunker> {
  const steps = prepare(text, plan, source);
  for (let step = steps.next(); ; step = steps.next()) {
    if (step.done === true) return step.value;
    if (pacer.isDue(WORK_PER_LOOK)) await pacer.pause();
  }
}

/** Cuts a whole text, and gives what `read` makes of each piece. */
export async function cutAll<T>(
  chunker: Chunker,
  pacer: Pacer,
  read: (piece: Piece) => T,
): Promise<T[]> {
  const results: T[] = [];
  for (let piece = chunker.next(); piece !== "done"; piece = chunker.next()) {
    if (piece === "suspended") {
      if (chunker.pending !== undefined) await pacer.wait(chunker.pending);
      if (pacer.isDue(WORK_PER_LOOK)) await pacer.pause();
      continue;
    }
    results.push(read(piece));
    if (pacer.isDue(chunker.workOf(piece))) await pacer.pause();
  }
  return results;
}

/** The chunk texts, without pauses. */
export function* cutNow(text: string, plan: Plan): Generator<string> {
  const steps = prepare(text, plan);
  let step = steps.next();
  while (step.done !== true) step = steps.next();
  const chunker = step.value;
  for (let piece = chunker.next(); piece !== "done"; piece = chunker.next()) {
    if (piece !== "suspended") yield chunker.textOf(piece);
    else if (chunker.pending !== undefined) {
      chunker.pending.catch(() => undefined);
      throw invalid(`The result of ${plan.lengthName}`, "a number", chunker.pending);
    }
  }
}
