import { termsOf } from "../text/terms.js";

/** How unlike the text before a position is to the text after it. Higher is a better place. */
export type Preference = (position: number) => number;

/** How much text on each side is compared, in characters. */
export const SIDE_LENGTH = 300;

/** Compares the two sides by the cosine of their tf-idf weights. Yields wherever its caller may pause. */
export function* wordPreference(text: string): Generator<void, Preference> {
  const stretchesWith = new Map<string, number>();
  for (let start = 0; start < text.length; start += SIDE_LENGTH) {
    for (const term of termsOf(text.slice(start, start + SIDE_LENGTH)).keys())
      stretchesWith.set(term, (stretchesWith.get(term) ?? 0) + 1);
    yield;
  }
  const stretches = Math.ceil(text.length / SIDE_LENGTH);
  const weightsOf = (side: string): Map<string, number> => {
    const weights = termsOf(side);
    for (const [term, count] of weights)
      weights.set(
        term,
        (1 + Math.log(count)) * Math.log((1 + stretches) / (stretchesWith.get(term) ?? 1)),
      );
    return weights;
  };
  return (position) => {
    const before = weightsOf(text.slice(Math.max(0, position - SIDE_LENGTH), position));
    const after = weightsOf(text.slice(position, position + SIDE_LENGTH));
    let product = 0;
    for (const [term, weight] of before) product += weight * (after.get(term) ?? 0);
    return 1 - (product / (Math.hypot(...before.values()) * Math.hypot(...after.values())) || 0);
  };
}
