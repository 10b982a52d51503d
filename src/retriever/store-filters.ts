// How each store is handed our conditions. That only saves time, since we test them again ourselves.
import { isRecord } from "../core/checks.js";
import type { Metadata } from "../documents/metadata-keys.js";
import { isPlainObject } from "./conditions.js";
import type { Condition } from "./conditions.js";

/** What a store does with filters. */
export interface FilterRules {
  /** The operators of the conditions that `filterOf` takes. */
  operators?: RegExp;
  /** Puts conditions in the store's form, together with the keys that are in that form already. */
  filterOf?: (conditions: Condition[], native: Metadata | undefined) => unknown;
  /** Whether it applies this filter in its own form. Some adapters ignore one, and return every row. */
  applies?(native: unknown): boolean;
  /** The keys of a filter that mean something to the store, and name no metadata. */
  options?: string[];
  /** Whether a value in a filter may be an object, such as an ObjectId or a Date. */
  takesObjects?: boolean;
  /** Whether a function as its filter builds a query, and tests no Document. */
  takesQueryBuilder?: boolean;
}

const EQUALITY_AND_RANGES = /^\$(?:eq|in|[gl]te?)$/;

/** One object for all conditions. `spell` gives the store's name for an operator. */
function byKey(conditions: Condition[], spell = (operator: string) => operator): Metadata {
  const filter = new Map<string, unknown>();
  for (const { key, operator, operand } of conditions) {
    const earlier = filter.get(key) ?? {};
    if (operator === "$eq" || operator === "$or") filter.set(key, operand);
    else if (isRecord(earlier)) filter.set(key, { ...earlier, [spell(operator)]: operand });
  }
  return Object.fromEntries(filter);
}

export const LIKE_MONGODB: FilterRules = {
  operators: /^\$/,
  filterOf: (conditions, native) => ({ ...byKey(conditions), ...native }),
  applies: isPlainObject,
};

/** Chroma takes one key, and one operator, in each clause. */
export const CHROMA: FilterRules = {
  ...LIKE_MONGODB,
  filterOf(conditions, native = {}) {
    const clauses = [
      ...conditions.map((condition) => byKey([condition])),
      ...Object.entries(native).map(([key, value]) => ({ [key]: value })),
    ];
    return clauses.length === 1 ? clauses[0] : { $and: clauses };
  },
};

export const BY_FUNCTION: FilterRules = {
  operators: EQUALITY_AND_RANGES,
  filterOf: (conditions) => (row: { metadata: Metadata }) =>
    conditions.every((condition) => condition.test(row.metadata)),
};

/** pgvector's adapter passes over any other operator, and over an operand of another type. */
function isPgvectorCondition(condition: unknown): boolean {
  const isKnown = ([name, operand]: [string, unknown]): boolean =>
    /^(?:in|notIn|arrayContains)$/.test(name)
      ? Array.isArray(operand)
      : name === "neq" || (/^[gl]te?$/.test(name) && typeof operand === "number");
  return isRecord(condition) && Object.entries(condition).every(isKnown);
}

export const PGVECTOR: FilterRules = {
  operators: EQUALITY_AND_RANGES,
  filterOf: (conditions, native) => ({
    ...byKey(conditions, (operator) => operator.slice(1)),
    ...native,
  }),
  applies: (native) => isRecord(native) && Object.values(native).every(isPgvectorCondition),
};

export const ELASTICSEARCH: FilterRules = {
  operators: EQUALITY_AND_RANGES,
  takesObjects: true,
  applies: (native) => isPlainObject(native) || (Array.isArray(native) && native.every(isRecord)),
  filterOf(conditions, native) {
    const terms = { ...byKey(conditions.filter(({ operator }) => operator === "$eq")), ...native };
    const others = conditions.flatMap(({ key: field, operator, operand }) => {
      if (operator === "$eq") return [];
      if (operator === "$in") return { field, operator: "terms", value: operand };
      return { field, operator: "range", value: { [operator.slice(1)]: operand } };
    });
    const asList = Object.entries(terms).map(([field, value]) => ({
      field,
      operator: "term",
      value,
    }));
    return others.length === 0 ? terms : [...asList, ...others];
  },
};

/** Its adapter passes over a value that is false, and over an object without one of these keys. */
export const OPENSEARCH: FilterRules = {
  takesObjects: true,
  applies: (native) =>
    isPlainObject(native) &&
    Object.values(native).every((value) =>
      isRecord(value)
        ? Object.keys(value).some((key) =>
            /^(?:exists|fuzzy|ids|prefix|[gl]te?|regexp|terms_set|wildcard)$/.test(key),
          )
        : Boolean(value),
    ),
};

export function qdrantRules(payloadKey: string): FilterRules {
  const clauseOf = ({ key: name, operator, operand }: Condition): Metadata[] => {
    const key = `${payloadKey}.${name}`;
    if (operator !== "$eq" && operator !== "$in")
      return [{ key, range: { [operator.slice(1)]: operand } }];
    // Qdrant's `match` takes only integers, so a condition on a fraction is not handed on.
    const isFraction = (value: unknown): boolean =>
      typeof value === "number" && !Number.isInteger(value);
    if ([operand].flat().some(isFraction)) return [];
    return [{ key, match: operator === "$in" ? { any: operand } : { value: operand } }];
  };
  return {
    operators: EQUALITY_AND_RANGES,
    options: ["must", "should", "must_not"],
    applies: (native) =>
      isPlainObject(native) &&
      Object.keys(native).every((key) => /^(?:must|must_not|should|min_should)$/.test(key)),
    filterOf: (conditions, native) =>
      conditions.length === 0
        ? native
        : { ...native, must: [native?.must ?? [], conditions.flatMap(clauseOf)].flat() },
  };
}

/** libSQL filters after it has taken its top k, so handing it conditions would save nothing. */
export const LIBSQL: FilterRules = {
  options: ["sql"],
  filterOf: (_conditions, native) => native,
  applies: (native) =>
    isPlainObject(native) &&
    ("sql" in native ||
      Object.values(native).every((value) => isRecord(value) && "operator" in value)),
};

/** A filter of plain values means that the metadata contains them. */
export const SUPABASE: FilterRules = {
  ...LIKE_MONGODB,
  operators: /^\$eq$/,
  takesQueryBuilder: true,
  applies: (native) => typeof native === "function" || isPlainObject(native),
};
