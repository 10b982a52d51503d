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

function matcherOf(pattern: RegExp): Matcher {
  const key = pattern.multiline ? `m/${pattern.source}` : pattern.source;
  if (!matchers.has(key)) matchers.set(key, compile(pattern));
  return matchers.get(key);
}

/** What is known of a RegExp. A run repeats its lines, so the steps of short searches are kept. */
interface Search {
  name: string;
  matcher: Matcher;
  isSticky: boolean;
  usesLastIndex: boolean;
  known: Map<string, number>;
}

const searches = new WeakMap<RegExp, Search>();
const LONGEST_KNOWN = 32;

function searchOf(pattern: RegExp): Search {
  let search = searches.get(pattern);
  if (search === undefined) {
    const { source: name, sticky: isSticky, global } = pattern;
    const usesLastIndex = isSticky || global;
    search = { name, matcher: matcherOf(pattern), isSticky, usesLastIndex, known: new Map() };
    searches.set(pattern, search);
  }
  return search;
}

function stepsOfSearch(
  { matcher, isSticky, known }: Search,
  subject: string,
  first: number,
): number {
  const isKept = first === 0 && subject.length <= LONGEST_KNOWN;
  if (isKept && known.has(subject)) return known.get(subject);
  text = subject;
  groups = {};
  steps = 0;
  const last = isSticky ? first : subject.length;
  for (let at = first; at <= last && !matcher(at, () => true);) at++;
  if (isKept) known.set(subject, steps);
  return steps;
}

const searched = (self, args): number => {
  const from = args[1] ?? 0;
  const found = nativeIndexOf.call(self, args[0], from);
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

let isCounting = false;

/**
 * Each counted method, with a stand-in that adds to its `work`. The stand-ins are made once, so that
 * the engine optimises them once. The methods that the count itself uses are no work of the call.
 */
const METHODS = COSTS.flatMap(([owner, keys, costOf]) =>
  keys.map((key) => {
    const original = owner[key];
    const name = `${owner.constructor.name} ${String(key)}`;
    const method = { owner, key, original, name, work: 0, standIn };
    function standIn(this: unknown, ...args): unknown {
      const result = original.apply(this, args);
      if (!isCounting) return result;
      isCounting = false;
      method.work += costOf(this, args, result);
      isCounting = true;
      return result;
    }
    return method;
  }),
);

/**
 * The work that `call` gives each regular expression and each built-in method, by its name. Counting
 * is slow, so `only` may name the few that matter.
 */
export function countWork(call: () => void, only?: string[]): Record<string, number> {
  const work = new Map<string, number>();
  const wanted = only && new Set(only);
  const methods = METHODS.filter(({ name }) => wanted?.has(name) !== false);
  for (const method of methods) [method.work, method.owner[method.key]] = [0, method.standIn];
  RegExp.prototype.exec = function (subject) {
    if (!isCounting) return nativeExec.call(this, subject);
    isCounting = false;
    const search = searchOf(this);
    if (wanted?.has(search.name) !== false) {
      const cost = stepsOfSearch(search, `${subject}`, search.usesLastIndex ? this.lastIndex : 0);
      work.set(search.name, (work.get(search.name) ?? 0) + cost);
    }
    isCounting = true;
    return nativeExec.call(this, subject);
  };
  try {
    isCounting = true;
    call();
  } finally {
    isCounting = false;
    RegExp.prototype.exec = nativeExec;
    for (const { owner, key, original } of methods) owner[key] = original;
  }
  for (const method of methods) if (method.work > 0) work.set(method.name, method.work);
  return Object.fromEntries(work);
}
