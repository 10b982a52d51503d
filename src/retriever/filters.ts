// We check plain values and functions on each Document's own metadata. The rest is the store's to check.
import type { DocumentInterface } from "@langchain/core/documents";
import { checkFunction, invalid } from "../core/checks.js";
import { keyOf } from "../documents/fingerprint.js";
import type { Metadata } from "../documents/metadata-keys.js";
import type { Quirks } from "./adapters.js";
import type { Limit, Where } from "./options.js";
import { isFlat } from "./rows.js";

type Test = (document: DocumentInterface) => unknown;

/** Some adapters paste a key into their query, so no other is handed to them. */
const SAFE_KEY = /^[a-z_]\w*$/i;

function isPlainObject(value: unknown): value is Metadata {
  if (typeof value !== "object" || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

const isPlain = (value: unknown): boolean => ["string", "number", "boolean"].includes(typeof value);

/** 7 equals "7", and a list on either side matches by any of its items. */
export function matches(held: unknown, wanted: unknown): boolean {
  const texts = [wanted].flat().map(String);
  return [held].flat().some((item) => isPlain(item) && texts.includes(String(item)));
}

/** The filters of one query. A Document must pass them all. */
export class Filters {
  readonly values: [key: string, wanted: unknown][] = [];
  private readonly wheres: Where[] = [];
  private readonly tests: Test[] = [];
  /** The part that is in the store's own language. */
  private native: unknown = undefined;
  /** The verdict on each version, and on each body where a function has read its text. */
  private readonly verdicts = new Map<string, boolean>();
  /** The verdict on each version's metadata alone, which holds for all its bodies. */
  private readonly metadataVerdicts = new Map<string, boolean>();

  constructor(
    limits: Limit[],
    private readonly quirks: Quirks,
  ) {
    for (const { name, filter, where } of limits) {
      if ((filter ?? null) !== null) this.add(name, filter);
      if ((where ?? null) !== null) this.wheres.push(checkFunction("where", where as Where));
    }
  }

  get isEmpty(): boolean {
    return !this.hasFilter && this.wheres.length === 0;
  }

  /** A filter in the store's form. It holds the values under `keys`, which saves asking again. */
  forStore(keys: string[]): unknown {
    const { native, quirks } = this;
    if (native !== undefined && !isPlainObject(native)) return native;
    const values = this.values.filter(
      ([key, value]) => keys.includes(key) && SAFE_KEY.test(key) && isFlat(value),
    );
    // This is a copy, since Pinecone's adapter deletes `namespace` from what it is given.
    const copy = native && { ...native };
    if (quirks.filterOf === undefined || (values.length === 0 && !copy)) return copy;
    return quirks.filterOf(Object.fromEntries(values), copy);
  }

  /** `falseKeys` are those in which the row is not as its Document, so that the store's verdict is void. */
  async allow(
    version: string,
    metadata: Metadata,
    falseKeys: string[],
    text: string,
  ): Promise<boolean> {
    const known = this.verdicts.get(version) ?? this.verdicts.get(version + text);
    if (known !== undefined) return known;
    let readsText = false;
    const document = {
      metadata,
      get pageContent(): string {
        readsText = true;
        return text;
      },
    };
    let verdict =
      this.metadataVerdicts.get(version) ?? (await this.allowsMetadata(metadata, falseKeys));
    this.metadataVerdicts.set(version, verdict);
    for (const test of this.tests) verdict &&= Boolean(await test(document));
    this.verdicts.set(readsText ? version + text : version, verdict);
    return verdict;
  }

  private get hasFilter(): boolean {
    return this.values.length + this.tests.length > 0 || this.native !== undefined;
  }

  private async allowsMetadata(metadata: Metadata, falseKeys: string[]): Promise<boolean> {
    const { native } = this;
    if (this.values.some(([key, wanted]) => !matches(metadata[key], wanted))) return false;
    if (native !== undefined) {
      const wordsOf = (text: string): string =>
        ` ${text.replace(/[^\p{L}\p{N}_]+/gu, " ").trim()} `;
      const named = wordsOf(typeof native === "function" ? native.toString() : keyOf({ native }));
      if (falseKeys.some((key) => named.includes(wordsOf(key)))) return false;
      // A plain value in the store's part may be an option of the store, so it holds only for a Document that has its key.
      for (const [key, value] of isPlainObject(native) ? Object.entries(native) : [])
        if (isPlain(value) && key in metadata && !matches(metadata[key], value)) return false;
    }
    for (const where of this.wheres) if (!(await where(metadata))) return false;
    return true;
  }

  private add(name: string, filter: unknown): void {
    const { quirks } = this;
    if (typeof filter === "function" && (name === "withFilter" || !quirks.takesQueryBuilder))
      return void this.tests.push(filter as Test);
    if (!isPlainObject(filter)) return this.addNative(name, filter);
    const isOption = (key: string): boolean => quirks.options?.includes(key) === true;
    const entries = Object.entries(filter);
    for (const [key, value] of entries) {
      if (value === undefined && !isOption(key))
        throw invalid(`${name}.${key}`, "a value (use where to test for a missing one)", value);
      const contradicts = this.values.some(
        ([other, wanted]) => other === key && isPlain(value) && !matches(value, wanted),
      );
      if (contradicts && name === "configurable.filter")
        throw invalid(name, "a filter that narrows the retriever's own", filter);
    }
    const values = entries.filter(
      ([key, value]) => !isOption(key) && key[0] !== "$" && [value].flat().every(isPlain),
    );
    const others = entries.filter((entry) => !values.includes(entry));
    // Unless we know that the store's objects go key by key, we must not take one apart.
    if (!quirks.filterOf && others.some(([key]) => !isOption(key)))
      return this.addNative(name, filter);
    if (others.length > 0) this.addNative(name, Object.fromEntries(others));
    this.values.push(...values);
  }

  private addNative(name: string, native: unknown): void {
    if (
      this.native !== undefined &&
      typeof native !== "function" &&
      keyOf({ native }) === keyOf({ native: this.native })
    )
      return;
    if (this.hasFilter)
      throw invalid(
        name,
        "a function or plain values, since the retriever has a filter already",
        native,
      );
    if (this.quirks.understands?.(native) === false)
      throw invalid(
        name,
        "a function, plain values, or operators that the store knows (use where for any other test)",
        native,
      );
    this.native = native;
  }
}
