import type { CallbackManagerForRetrieverRun } from "@langchain/core/callbacks/manager";
import { Document } from "@langchain/core/documents";
import type { DocumentInterface } from "@langchain/core/documents";
import { storable } from "../documents/documents.js";
import { searchedTextOf } from "./bodies.js";
import type { Body } from "./bodies.js";
import { readAddress, readSchema } from "./columns.js";
import type { Address, Schema } from "./columns.js";
import type { Filters } from "./filters.js";
import { PREFIXES, blockKeysBetween } from "./records.js";
import type { Manifest, Records } from "./records.js";
import { BACKWARD_REACH, FORWARD_REACH } from "./scores.js";
import type { Hit } from "./scores.js";
import type { Vectors } from "./vectors.js";

/** The most hits that a store is asked for, when too few of them are current and allowed. */
const MOST_HITS = 10_000;

/** One query of the two stores. */
export class Search {
  readonly manifests = new Map<string, Manifest | undefined>();

  constructor(
    private readonly vectors: Vectors,
    private readonly records: Records,
    private readonly schema: Schema,
    private readonly filters: Filters,
  ) {}

  /** The top `k` bodies of current versions that the filters allow, each with those around it. */
  async hits(query: string, k: number, run?: CallbackManagerForRetrieverRun): Promise<Hit[]> {
    const { store, quirks } = this.vectors;
    const most = quirks.mostHits ?? Math.max(k, MOST_HITS);
    let allowed: Address[] | undefined;
    for (let asked = Math.min(k, most); ; asked = Math.min(4 * asked, most)) {
      const filter = this.filters.forStore() as typeof store.FilterType;
      let found: DocumentInterface[];
      try {
        found = await store.similaritySearch(query, asked, filter, run?.getChild("vectorstore"));
      } catch (error) {
        if (allowed === undefined) throw error;
        break;
      }
      if (allowed === undefined) await this.checkSetUp(found);
      allowed = await this.allowedOf(found, k);
      // A store that filters after its top k gives few hits, though it has more.
      const isAll = found.length < asked && (filter === undefined || quirks.filtersFirst);
      if (allowed.length === k || isAll || asked >= most) break;
    }
    return this.neighbourhoodsOf(allowed);
  }

  private async allowedOf(found: DocumentInterface[], k: number): Promise<Address[]> {
    const { manifests, filters } = this;
    const addresses = found.map(({ metadata }) => readAddress(metadata ?? {}));
    const keys = [
      ...new Set(addresses.flatMap((address) => address?.passageDocument ?? [])),
    ].filter((key) => !manifests.has(key));
    (await this.records.read<Manifest>(keys)).forEach((manifest, index) => {
      manifests.set(keys[index], manifest);
      filters.learnKeys(manifest?.metadata ?? {});
    });
    const allowed: Address[] = [];
    for (const [index, address] of addresses.entries()) {
      const manifest = manifests.get(address?.passageDocument ?? "");
      if (address === undefined || manifest?.version !== address.passageVersion) continue;
      const metadata = { ...manifest.metadata, ...address };
      if (await filters.allow(new Document({ ...found[index], metadata }))) allowed.push(address);
      if (allowed.length === k) break;
    }
    return allowed;
  }

  /** Tells a wrong set-up, which would give nothing for ever, from a query that finds nothing. */
  private async checkSetUp(found: DocumentInterface[]): Promise<void> {
    const hasOurs = found.some(({ metadata }) => readAddress(metadata ?? {}));
    // The first add may have come after this query began.
    if (hasOurs && !this.schema.columns && !(await readSchema(this.records)).columns)
      throw new Error(
        "vectorstore holds passages, but byteStore has none of their text. Pass the byteStore that " +
          "they were added with. The default one is lost on a restart: use a lasting one, and add the Documents again.",
      );
    if (found.length > 0 && !hasOurs && (await this.losesKeys()))
      throw new Error(
        "vectorstore does not give back the metadata keys passageDocument, passageVersion and passageCentre. " +
          "Add them to those that it returns, such as Weaviate's metadataKeys or Redis's customSchema.",
      );
  }

  /** A store may hold other Documents too, so only a text of our own without its keys is proof. */
  private async losesKeys(): Promise<boolean> {
    for await (const key of this.records.keys(PREFIXES.block)) {
      const body = (await this.records.read<Body[]>([key]))[0]?.[0];
      if (body === undefined) continue;
      const found = await this.vectors.store.similaritySearch(searchedTextOf(body), 10);
      const text = storable(body.text);
      return (
        found.some(({ pageContent }) => pageContent.includes(text)) &&
        !found.some(({ metadata }) => readAddress(metadata ?? {}))
      );
    }
    return false;
  }

  private async neighbourhoodsOf(addresses: Address[]): Promise<Hit[]> {
    const keysOf = ({ passageVersion, passageCentre }: Address): string[] =>
      blockKeysBetween(
        passageVersion,
        passageCentre - BACKWARD_REACH,
        passageCentre + 1 + FORWARD_REACH,
      );
    const keys = [...new Set(addresses.flatMap(keysOf))];
    const blocks = new Map(
      (await this.records.read<Body[]>(keys)).map((bodies, index) => [keys[index], bodies]),
    );
    return addresses.map((address) => ({
      owner: address.passageDocument,
      centre: address.passageCentre,
      around: keysOf(address).flatMap((key) => blocks.get(key) ?? []),
    }));
  }
}
