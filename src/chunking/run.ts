import type { Piece } from "../core/sequence.js";
import { invalid } from "../core/checks.js";
import { Chunker } from "./chunker.js";
import type { Job } from "./job.js";
import { measureCodeUnits } from "../measures/measure.js";
import { WORK_PER_LOOK } from "./pacer.js";
import type { Pacer } from "./pacer.js";
import { TextSource } from "../text/source.js";
import { Structure } from "../incisions/structure.js";

/** What planning a chunk costs at the least, in characters. */
const WORK_PER_CHUNK = 256;

/** A measure other than characters can be slow enough to look at the clock after each chunk. */
export function workOf(piece: Piece, { settings }: Job): number {
  if (settings.measure !== measureCodeUnits) return WORK_PER_LOOK;
  return WORK_PER_CHUNK + piece.end - piece.start;
}

/** Parses a whole text, and yields wherever its caller may pause. */
function* prepare(text: string, job: Job): Generator<void, Chunker> {
  const incisions = job.parse?.(text);
  const structure = incisions && new Structure(text, job.rules);
  if (incisions && structure) yield* structure.read(incisions);
  return new Chunker(new TextSource(text, true), job.settings, structure, job.hasHeadings);
}

export async function chunkerFor(text: string, job: Job, pacer: Pacer): Promise<Chunker> {
  const steps = prepare(text, job);
  for (let step = steps.next(); ; step = steps.next()) {
    if (step.done === true) return step.value;
    if (pacer.isDue(WORK_PER_LOOK)) await pacer.pause();
  }
}

/** Cuts a whole text, and gives what `read` makes of each piece. */
export async function cutAll<T>(
  text: string,
  job: Job,
  pacer: Pacer,
  read: (chunker: Chunker, piece: Piece) => T,
): Promise<T[]> {
  const chunker = await chunkerFor(text, job, pacer);
  const results: T[] = [];
  for (let piece = chunker.next(); piece !== "done"; piece = chunker.next()) {
    if (piece === "suspended") {
      if (chunker.pending !== undefined) await pacer.wait(chunker.pending);
      if (pacer.isDue(WORK_PER_LOOK)) await pacer.pause();
      continue;
    }
    results.push(read(chunker, piece));
    if (pacer.isDue(workOf(piece, job))) await pacer.pause();
  }
  return results;
}

/** The chunk texts, without pauses. `measureName` is the option to blame for a promise. */
export function* cutNow(text: string, job: Job, measureName: string): Generator<string> {
  const steps = prepare(text, job);
  let step = steps.next();
  while (step.done !== true) step = steps.next();
  const chunker = step.value;
  for (let piece = chunker.next(); piece !== "done"; piece = chunker.next()) {
    if (piece !== "suspended") yield chunker.textOf(piece);
    else if (chunker.pending !== undefined) {
      chunker.pending.catch(() => undefined);
      throw invalid(`The result of ${measureName}`, "a number", chunker.pending);
    }
  }
}
