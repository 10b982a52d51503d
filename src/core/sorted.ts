/** The index of the first of the ascending `values` that is greater than `value`. */
export function indexAbove(values: readonly number[], value: number): number {
  let low = 0;
  let high = values.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (values[middle] > value) high = middle;
    else low = middle + 1;
  }
  return low;
}

/**
 * Removes the first `count` entries of parallel arrays, but only once they are most of the
 * entries, which keeps the cost per entry constant. Returns how many it removed.
 */
export function dropFront(count: number, ...arrays: unknown[][]): number {
  if (count < 32 || count * 2 < arrays[0].length) return 0;
  for (const array of arrays) array.splice(0, count);
  return count;
}
