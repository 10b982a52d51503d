/** Stands in for `ranks.ts` in the entry points that have none. */
export function loadRanks(encodingName: string): never {
  throw new Error(
    `encodingName is "${encodingName}", but this entry point has no token ranks. Pass a tokenizer, such ` +
      'as an encoding of js-tiktoken or gpt-tokenizer, or import from "segmenting-text-splitters".',
  );
}
