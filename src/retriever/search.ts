import type { CallbackManagerForRetrieverRun } from "@langchain/core/callbacks/manager";
import type { DocumentInterface } from "@langchain/core/documents";
import type { Metadata } from "../documents/metadata-keys.js";
import type { Body } from "./bodies.js";
import type { Filters } from "./filters.js";
import { NO_VERSION, blockKeysBetween } from "./records.js";
import type { Manifest, Records } from "./records.js";
import { falseKeysOf, readAddress, readSchema, storedCentreOf, testableKeys } from "./rows.js";
import type { Address, Schema } from "./rows.js";
import { BACKWARD_REACH, FORWARD_REACH } from "./scores.js";
import type { Hit } from "./scores.js";
import type { Vectors } from "./vectors.js";

/** The most hits that a store is asked for, when too few of them are current and allowed. */
const MOST_HITS = 10_000;
/** How often a query starts again because a Document was replaced while it ran. */
const MOST_REPEATS = 8;

/** One query of the two stores. */
export class Search {
  /** The metadata of each Document that was allowed. */
  readonly metadata = new Map<string, Metadata>();
  /** The versions that a search may have missed, because they were written or removed just then. */
  private readonly missed = new Set<string>();

  constructor(
    private readonly vectors: Vectors,
    private readonly records: Records,
    private readonly filters: Filters,
  ) {}

  /** The top `k` bodies of current versions that the filters allow, each with those around it. */
  async hits(query: string, k: number, run?: CallbackManagerForRetrieverRun): Promise<Hit[]> {
    const { store, quirks } = this.vectors;
    const schema = await readSchema(this.records);
    const keys = await testableKeys(
      this.records,
      schema,
      this.filters.values.map(([key]) => key),
    );
    const most = quirks.mostHits ?? Math.max(k, MOST_HITS);
    let allowed: Address[] = [];
    for (let asked = Math.min(k, most), repeats = 0; ;) {
      const filter = this.filters.forStore(keys) as typeof store.FilterType;
      const missedBefore = this.missed.size;
      let found: DocumentInterface[];
      try {
        found = await store.similaritySearch(query, asked, filter, run?.getChild("vectorstore"));
      } catch (error) {
        // A server may refuse a larger k. What was found until then is an answer, but nothing is not.
        const hits = await this.neighbourhoodsOf(allowed);
        if (hits.length === 0) throw error;
        return hits;
      }
      if (asked <= k) await this.checkSetUp(found, schema);
      allowed = await this.allowedOf(found, k, schema);
      // A store that filters after its top k gives few hits, though it has more.
      const isAll = found.length < asked && (filter === undefined || quirks.filtersFirst);
      if (allowed.length < k && !isAll && asked < most) {
        asked = Math.min(4 * asked, most);
        continue;
      }
      const hits = await this.neighbourhoodsOf(allowed);
      if (this.missed.size === missedBefore) return hits;
      if (++repeats < MOST_REPEATS) continue;
      if (hits.length > 0) return hits;
      throw new Error("The Documents for this query were replaced again and again while it ran.");
    }
  }

  private async allowedOf(
    found: DocumentInterface[],
    k: number,
    schema: Schema | undefined,
  ): Promise<Address[]> {
    const addresses = found.map(({ metadata }) => readAddress(metadata ?? {}));
    const keys = [...new Set(addresses.flatMap((address) => address?.passageDocument ?? []))];
    const manifests = new Map(
      (await this.records.read<Manifest>(keys)).map((manifest, index) => [keys[index], manifest]),
    );
    const versions = new Set(addresses.map((address) => address?.passageVersion));
    const allowed: Address[] = [];
    for (const [index, address] of addresses.entries()) {
      const manifest = manifests.get(address?.passageDocument ?? "");
      if (address === undefined || manifest === undefined || manifest.version === NO_VERSION)
        continue;
      const { version, metadata } = manifest;
      if (!versions.has(version)) this.missed.add(version);
      if (version !== address.passageVersion) continue;
      if (
        !(await this.filters.allow(
          version,
          metadata,
          falseKeysOf(manifest, schema),
          found[index].pageContent,
        ))
      )
        continue;
      this.metadata.set(address.passageDocument, metadata);
      if (allowed.push(address) === k) break;
    }
    return allowed;
  }

  /** Tells a wrong set-up, which would give nothing for ever, from a query that finds nothing. */
  private async checkSetUp(found: DocumentInterface[], schema: Schema | undefined): Promise<void> {
    if (!found.some(({ metadata }) => readAddress(metadata ?? {}))) {
      const fault = await this.vectors.faultBeside(this.records);
      if (fault !== undefined) throw new Error(fault);
    } else if (schema === undefined && (await readSchema(this.records)) === undefined) {
      // The second reading allows for a first add that came after this query began.
      throw new Error(
        "vectorstore holds passages, but byteStore has none of their text. Pass the byteStore that " +
          "they were added with. The default one is lost on a restart: use a lasting one, and add the Documents again.",
      );
    }
  }

  /** Leaves out a hit whose text has been removed since its manifest was read. */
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
    return addresses.flatMap((address) => {
      const around = keysOf(address).flatMap((key) => blocks.get(key) ?? []);
      const body = around.find((other) => storedCentreOf(other) === address.passageCentre);
      if (body === undefined) this.missed.add(`text of ${address.passageVersion}`);
      return body === undefined ? [] : { owner: address.passageDocument, body, around };
    });
  }
}
