// The store's filter only saves work. The last word is ours, on each Document's own metadata.
import type { DocumentInterface } from "@langchain/core/documents";
import { checkFunction, invalid } from "../core/checks.js";
import { keyOf } from "../documents/locate.js";
import type { Metadata } from "../documents/metadata-keys.js";
import type { Quirks } from "./adapters.js";
import type { Schema } from "./columns.js";

export type Where = (metadata: DocumentInterface["metadata"]) => boolean | Promise<boolean>;
type Test = (document: DocumentInterface) => unknown;

/** What a retriever or one call lets through. */
export interface Limits {
  filter?: unknown;
  where?: Where;
}

function isPlainObject(value: unknown): value is Metadata {
  if (typeof value !== "object" || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

function isPlain(value: unknown): value is string | number | boolean {
  return ["string", "number", "boolean"].includes(typeof value);
}

/** Pinecone's adapter deletes `namespace` from the filter that it is given. */
function copyOf(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(copyOf);
  if (!isPlainObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, copyOf(item)]));
}

/** Stores compare 7 and "7" as equal, and find a value in a list. */
function matches(held: unknown, wanted: unknown): boolean {
  return [held].flat().some((item) => isPlain(item) && String(item) === String(wanted));
}

/** The filters of one query. */
export class Filters {
  private readonly wheres: Where[] = [];
  private readonly tests: Test[] = [];
  /** Plain values under any key. Those that name none of the metadata are the store's own options. */
  private readonly values: [string, unknown][] = [];
  private readonly metadataKeys: Set<string>;
  private readonly looseKeys: Set<string>;
  private readonly columns: Metadata;
  private stores: unknown = undefined;

  constructor(
    own: Limits,
    call: Limits,
    { columns = {}, looseKeys }: Schema,
    filterKeys: string[],
    private readonly quirks: Quirks,
  ) {
    this.columns = columns;
    this.looseKeys = new Set([...looseKeys, ...filterKeys.filter((key) => !(key in columns))]);
    this.metadataKeys = new Set([...Object.keys(columns), ...this.looseKeys]);
    for (const { where } of [own, call])
      if (where !== undefined && where !== null) this.wheres.push(checkFunction("where", where));
    const [first, second] = [own.filter, call.filter].filter((filter) => (filter ?? null) !== null);
    if (first !== undefined) this.take(first);
    if (second !== undefined) this.narrow(first, second);
  }

  /** A fresh copy, without what the store cannot know. */
  forStore(): unknown {
    const { stores } = this;
    if (this.quirks.ignoresFilter) return undefined;
    if (this.isTest(stores))
      return (row: DocumentInterface) => this.tests.every((test) => this.mayPass(test, row));
    if (!isPlainObject(stores)) return copyOf(stores);
    const entries = Object.entries(stores).filter(([key]) => !this.looseKeys.has(key));
    return entries.length > 0 ? copyOf(Object.fromEntries(entries)) : undefined;
  }

  /** Format 1 kept no list of the keys that are no columns. */
  learnKeys(metadata: Metadata): void {
    for (const [key] of this.values) if (key in metadata) this.metadataKeys.add(key);
  }

  async allow(document: DocumentInterface): Promise<boolean> {
    const { metadata } = document;
    if (
      this.values.some(
        ([key, value]) => this.metadataKeys.has(key) && !matches(metadata[key], value),
      )
    )
      return false;
    for (const where of this.wheres) if (!(await where(metadata))) return false;
    for (const test of this.tests) if (!(await test(document))) return false;
    return true;
  }

  /** Some stores call a function with their query, and not with a Document. */
  private isTest(filter: unknown): filter is Test {
    return typeof filter === "function" && !this.quirks.takesQueryBuilder;
  }

  private take(filter: unknown): void {
    this.stores = filter;
    if (this.isTest(filter)) return void this.tests.push(filter);
    const advice = "(use where for any other test)";
    if (!isPlainObject(filter) && this.quirks.ignoresFilter)
      throw invalid(
        "On a store that ignores it, filter",
        `a function or plain values ${advice}`,
        filter,
      );
    for (const [key, value] of isPlainObject(filter) ? Object.entries(filter) : []) {
      const isOnlyOurs = this.quirks.ignoresFilter === true || this.looseKeys.has(key);
      if (this.quirks.ignoresFilter) this.metadataKeys.add(key);
      if (isPlain(value)) this.values.push([key, value]);
      else if (isOnlyOurs || (value === undefined && this.metadataKeys.has(key)))
        throw invalid(
          `filter.${key}`,
          `a string, number or boolean, since the store cannot test it ${advice}`,
          value,
        );
    }
  }

  /** A filter for one call adds to the retriever's own, and replaces nothing of it. */
  private narrow(own: unknown, filter: unknown): void {
    if (this.isTest(filter)) return void this.tests.push(filter);
    const refuse = (): Error =>
      invalid(
        "configurable.filter",
        "a function, or plain values that narrow the retriever's own filter",
        filter,
      );
    if (!isPlainObject(filter)) throw refuse();
    const mayMerge = isPlainObject(own) && Object.values(own).every(isPlain) && !("sql" in own);
    for (const [key, value] of Object.entries(filter)) {
      const isOwn = isPlainObject(own) && key in own;
      if (isOwn && keyOf({ value }) === keyOf({ value: own[key] })) continue;
      const isOption = key === "namespace" || (key === "sql" && !this.metadataKeys.has(key));
      if (!isPlain(value) || isOption || (isOwn && isPlain(own[key]))) throw refuse();
      this.values.push([key, value]);
      this.metadataKeys.add(key);
      if (mayMerge && key in this.columns)
        this.stores = { ...(this.stores as Metadata), [key]: value };
    }
  }

  /** A row has only the columns. If a test reads any other key, the Document itself must decide. */
  private mayPass(test: Test, row: DocumentInterface): boolean {
    let isUnsure = false;
    const note = (key: string | symbol): void => {
      isUnsure ||= typeof key === "string" && (this.looseKeys.has(key) || !(key in row.metadata));
    };
    const metadata = new Proxy(row.metadata, {
      get: (target, key): unknown => (note(key), Reflect.get(target, key)),
      has: (target, key) => ((isUnsure = true), Reflect.has(target, key)),
    });
    try {
      return Boolean(test({ ...row, metadata })) || isUnsure;
    } catch {
      return true;
    }
  }
}
