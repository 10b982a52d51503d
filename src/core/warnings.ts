/** The topics of which each owner has warned already. */
const WARNED = new WeakMap<object, Set<string>>();

export function warn(message: string): void {
  console.warn(`segmenting-text-splitters: ${message}`);
}

/** Warns once for each `owner`, such as a splitter, and each `topic`. */
export function warnOnce(owner: object, topic: string, message: string): void {
  const warned = WARNED.get(owner) ?? new Set();
  if (warned.has(topic)) return;
  WARNED.set(owner, warned.add(topic));
  warn(message);
}
