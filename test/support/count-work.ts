// Counts the work of a call without a clock. A regular expression does not tell how often it
// backtracks, so each search is repeated by a small backtracking matcher that counts its steps.

/** Matches at a position, and gives what `next` says about the position after the match. */
type Matcher = (position: number, next: (end: number) => boolean) => boolean;

const nativeExec = RegExp.prototype.exec;
const nativeIndexOf = String.prototype.indexOf;
const TOKEN =
  /\\[pPu]\{[^}]*\}|\\u....|\\x..|\\k<\w+>|\\[^]|\[(?:\\[^]|[^\\\]])*\]|\((?:\?(?:[:=!]|<[=!]|<\w+>))?|(?:[*+?]|\{\d+(?:,\d*)?\})\??|[^]/gu;
const QUANTIFIER = /^(?:([*+?])|\{(\d+)(,)?(\d*)\})(\?)?$/;

let steps = 0;
let text = "";
let groups: Record<string, string | undefined> = {};

function step(): true {
  steps++;
  return true;
}

function compile({ source, flags }: RegExp): Matcher {
  const tokens = source.match(TOKEN) ?? [];
  let index = 0;
  let groupCount = 0;

  /** A test for one character or one assertion, which the engine itself makes. */
  function tester(token: string): (position: number) => boolean {
    const pattern = new RegExp(token, `${flags.replace(/[gyd]/g, "")}y`);
    const testAt = (position: number): boolean => {
      pattern.lastIndex = position;
      return nativeExec.call(pattern, text) !== null;
    };
    if (/^(?:[$^]|\\[bB])$/.test(token)) return (position) => step() && testAt(position);
    const known: boolean[] = [];
    return (position) =>
      step() &&
      position >= 0 &&
      position < text.length &&
      (known[text.codePointAt(position)] ??= testAt(position));
  }

  function group(token: string, direction: number): Matcher {
    const isLookaround = /[=!]$/.test(token);
    const captures = token === "(" || token.endsWith(">");
    const names = captures ? [++groupCount, token.slice(3, -1)] : [];
    const inner = choice(isLookaround ? (token.includes("<") ? -1 : 1) : direction);
    index++;
    if (isLookaround)
      return (at, next) => inner(at, () => true) === token.endsWith("=") && next(at);
    if (!captures) return inner;
    return (at, next) =>
      inner(at, (end) => {
        groups[names[0]] = groups[names[1]] = text.substring(at, end);
        return next(end);
      });
  }

  /** One atom with its quantifier. In a lookbehind, `direction` is -1. */
  function term(direction: number): Matcher {
    const token = tokens[index++];
    const reference = /^\\(?:([1-9])|k<(\w+)>)$/.exec(token);
    let atom: Matcher;
    let isAt: ((position: number) => boolean) | undefined;
    if (token[0] === "(") {
      atom = group(token, direction);
    } else if (reference !== null) {
      atom = (at, next) => {
        const held = groups[reference[1] ?? reference[2]] ?? "";
        const end = at + direction * held.length;
        return step() && text.startsWith(held, Math.min(at, end)) && next(end);
      };
    } else {
      const test = tester(token);
      const width = /^(?:[$^]|\\[bB])$/.test(token) ? 0 : direction;
      isAt = width < 0 ? (at) => test(at - 1) : test;
      atom = (at, next) => isAt(at) && next(at + width);
    }
    const quantifier = QUANTIFIER.exec(tokens[index] ?? "");
    if (quantifier === null) return atom;
    index++;
    const [, sign, low, comma, high, lazy] = quantifier;
    const least = sign ? Number(sign === "+") : Number(low);
    const most = sign === "?" ? 1 : sign || (comma && !high) ? Infinity : Number(high || low);
    if (isAt === undefined || lazy) return repeat(atom, least, most, lazy !== undefined);
    return (at, next) => {
      let count = 0;
      while (count < most && isAt(at + direction * count)) count++;
      for (; count >= least; count--) if (next(at + direction * count)) return true;
      return false;
    };
  }

  function choice(direction: number): Matcher {
    const options: Matcher[] = [];
    do {
      const terms: Matcher[] = [];
      while (index < tokens.length && !"|)".includes(tokens[index])) terms.push(term(direction));
      if (direction > 0) terms.reverse();
      options.push(
        terms.reduce<Matcher>(
          (rest, first) => (at, next) => first(at, (end) => rest(end, next)),
          (at, next) => next(at),
        ),
      );
    } while (tokens[index] === "|" && ++index);
    return (at, next) => options.some((option) => option(at, next));
  }

  return choice(1);
}

/** Backtracks with a stack of its own, since a run may be longer than the call stack is deep. */
function repeat(atom: Matcher, least: number, most: number, isLazy: boolean): Matcher {
  return (start, next) => {
    const stack = [{ at: start, count: 0, isExpanded: false }];
    while (stack.length > 0) {
      const state = stack[stack.length - 1];
      const { at, count, isExpanded } = state;
      if (isExpanded !== isLazy && count >= least && next(at)) return true;
      if (isExpanded) {
        stack.pop();
        continue;
      }
      state.isExpanded = true;
      const ends: number[] = [];
      if (count < most) atom(at, (end) => (end !== at || count < least) && ends.push(end) < 0);
      while (ends.length > 0) stack.push({ at: ends.pop(), count: count + 1, isExpanded: false });
    }
    return false;
  };
}

const matchers = new Map<string, Matcher>();

function stepsOfSearch(pattern: RegExp, subject: string): number {
  const key = pattern.multiline ? `m/${pattern.source}` : pattern.source;
  if (!matchers.has(key)) matchers.set(key, compile(pattern));
  const matcher = matchers.get(key);
  [text, groups, steps] = [subject, {}, 0];
  const first = pattern.global || pattern.sticky ? pattern.lastIndex : 0;
  const last = pattern.sticky ? first : subject.length;
  for (let at = first; at <= last && !matcher(at, () => true);) at++;
  return steps;
}

const searched = (self, [wanted, from = 0]): number => {
  const found = nativeIndexOf.call(self, wanted, from);
  return 1 + (found < 0 ? Math.max(0, self.length - from) : found - from);
};
const whole = (self): number => 1 + self.length;
const given = (_self, _args, result): number => 1 + result.length;

/** The built-in methods that are counted, each with the number of items that one call visits. */
const COSTS: [object, PropertyKey[], (self, args, result) => number][] = [
  [String.prototype, ["charCodeAt", "startsWith", "slice"], () => 1],
  [String.prototype, ["indexOf", "includes"], searched],
  [String.prototype, ["lastIndexOf"], (self, [, from = self.length], found) => 1 + from - found],
  [String.prototype, ["toLowerCase", "replaceAll"], whole],
  [
    String.prototype,
    ["trim", "trimStart", "trimEnd"],
    (self, _, rest) => whole(self) - rest.length,
  ],
  [Array.prototype, [Symbol.iterator, "filter", "map", "flatMap", "reduce", "shift"], whole],
  [Array.prototype, ["slice", "splice", "concat", "join"], given],
  [Array.prototype, ["indexOf", "findIndex"], (self, _, at) => (at < 0 ? whole(self) : at + 1)],
  [Array.prototype, ["lastIndexOf", "findLastIndex"], (self, _, at) => self.length - at],
];

/**
 * The work that `call` gives each regular expression and each built-in method, by its name. Counting
 * is slow, so `only` may name the few that matter.
 */
export function countWork(call: () => void, only?: string[]): Record<string, number> {
  const work: Record<string, number> = {};
  const wanted = only && new Set(only);
  let isCounting = false;
  const add = (name: string, cost: () => number): void => {
    // The methods that the count itself uses are no work of the call.
    isCounting = false;
    work[name] = (work[name] ?? 0) + cost();
    isCounting = true;
  };
  const originals: [object, PropertyKey, unknown][] = [[RegExp.prototype, "exec", nativeExec]];
  for (const [owner, keys, costOf] of COSTS) {
    for (const key of keys) {
      const original = owner[key];
      const name = `${owner.constructor.name} ${String(key)}`;
      if (wanted?.has(name) === false) continue;
      originals.push([owner, key, original]);
      owner[key] = function (...args) {
        const result = original.apply(this, args);
        if (isCounting) add(name, () => costOf(this, args, result));
        return result;
      };
    }
  }
  RegExp.prototype.exec = function (subject) {
    if (isCounting && wanted?.has(this.source) !== false)
      add(this.source, () => stepsOfSearch(this, `${subject}`));
    return nativeExec.call(this, subject);
  };
  try {
    isCounting = true;
    call();
    return work;
  } finally {
    isCounting = false;
    for (const [owner, key, original] of originals) owner[key] = original;
  }
}
