import type { CallbackManagerForRetrieverRun } from "@langchain/core/callbacks/manager";
import type { DocumentInterface } from "@langchain/core/documents";
import type { Metadata } from "../documents/metadata-keys.js";
import { attemptsOf } from "./attempts.js";
import type { Attempt } from "./attempts.js";
import { searchedTextOf } from "./bodies.js";
import type { Body } from "./bodies.js";
import type { Filters } from "./filters.js";
import { NO_VERSION, blockKeysBetween } from "./records.js";
import type { Manifest, Records } from "./records.js";
import { falseKeysOf, readAddress, readSchema, reliableKeys, storedCentreOf } from "./rows.js";
import type { Address, Schema } from "./rows.js";
import { BACKWARD_REACH, FORWARD_REACH } from "./scores.js";
import type { Hit } from "./scores.js";
import type { Vectors } from "./vectors.js";

/** The most hits that a store is asked for, when too few of them are current and allowed. */
const MOST_HITS = 10_000;
/** How often a query starts again because a Document was replaced while it ran. */
const MOST_REPEATS = 8;

/** What one attempt found. */
interface Outcome {
  allowed: Address[];
  /** The number of hits that the store gave last, if it may have more than it could be asked for. */
  cutOffAt?: number;
  failure?: { error: unknown };
}

/** Whether an index stopped at its `limit`. It counts rows with the same text once, since they share a vector. */
function fillsIndex(found: DocumentInterface[], limit: number | undefined): boolean {
  return limit !== undefined && new Set(found.map(({ pageContent }) => pageContent)).size === limit;
}

/** One query of the two stores. */
export class Search {
  /** The metadata of each Document that was allowed. */
  readonly metadata = new Map<string, Metadata>();
  /** The versions that a search may have missed, because they were written or removed just then. */
  private readonly missed = new Set<string>();
  /** The number of hits at which the search gave up, if none of them passed the filters. */
  gaveUpAt: number | undefined = undefined;

  constructor(
    private readonly vectors: Vectors,
    private readonly records: Records,
    private readonly filters: Filters,
  ) {}

  /** The top `k` bodies of current versions that the filters allow, each with those around it. */
  async hits(query: string, k: number, run?: CallbackManagerForRetrieverRun): Promise<Hit[]> {
    const { filters, records } = this;
    const schema = await readSchema(records);
    const keys = filters.conditions.map(({ key }) => key);
    const attempts = attemptsOf(
      filters,
      this.vectors.quirks,
      await reliableKeys(records, schema, keys),
    );
    for (let repeats = 1; ; repeats++) {
      const missedBefore = this.missed.size;
      const { allowed, failure } = await this.tryInTurn(
        attempts,
        (attempt) => this.ask(attempt, query, k, schema, run),
        k,
      );
      const hits = await this.neighbourhoodsOf(allowed);
      // A server may refuse a larger k. Then we return the hits of the smaller request. If there
      // were none, we throw, since an empty result would hide the outage.
      if (failure !== undefined && hits.length === 0) throw failure.error;
      if (failure !== undefined || this.missed.size === missedBefore) return hits;
      if (repeats < MOST_REPEATS) continue;
      if (hits.length > 0) return hits;
      throw new Error("The Documents for this query were replaced again and again while it ran.");
    }
  }

  /** Goes on to the next attempt if nothing has passed, or if that one can reach rows beyond a limit. */
  private async tryInTurn(
    attempts: Attempt[],
    ask: (attempt: Attempt) => Promise<Outcome>,
    k: number,
  ): Promise<Outcome> {
    const allowed = new Map<string, Address>();
    let failure: Outcome["failure"];
    let cutOffAt: number | undefined;
    for (const attempt of attempts) {
      if (allowed.size > 0 && !(cutOffAt && attempt.reachesFurther)) break;
      const outcome = await ask(attempt);
      // What a later attempt adds lay beyond the limit of the earlier ones, so it ranks after theirs.
      for (const address of outcome.allowed)
        allowed.set(`${address.passageVersion} ${address.passageCentre}`, address);
      if (!attempt.isOptional) failure = outcome.failure;
      cutOffAt ??= outcome.cutOffAt;
    }
    this.gaveUpAt = allowed.size === 0 ? cutOffAt : undefined;
    return { allowed: [...allowed.values()].slice(0, k), failure };
  }

  /** Asks the store for more and more hits, until `k` of them pass or it has no more to give. */
  private async ask(
    attempt: Attempt,
    query: string,
    k: number,
    schema: Schema | undefined,
    run: CallbackManagerForRetrieverRun | undefined,
  ): Promise<Outcome> {
    const { vectors } = this;
    const most = vectors.quirks.mostHits ?? Math.max(k, MOST_HITS);
    let allowed: Address[] = [];
    let found: DocumentInterface[] = [];
    for (let asked = Math.min(k, most); ;) {
      const filter = attempt.filter() as typeof vectors.store.FilterType;
      try {
        found = await vectors.search(query, asked, filter, run?.getChild("vectorstore"));
      } catch (error) {
        return { allowed, cutOffAt: found.length || undefined, failure: { error } };
      }
      if (asked <= k) await this.checkSetUp(found, schema);
      allowed = await this.allowedOf(found, k, schema);
      const isShort = found.length < asked;
      const isCapped = !isShort || fillsIndex(found, vectors.quirks.indexLimit);
      // A store may filter after it has taken its nearest rows, so a short answer to a filter proves
      // nothing. Only a store in this process, which has no limit, is known to filter first.
      const isAll = !isCapped && (filter === undefined || most === Infinity);
      if (allowed.length === k || isAll) return { allowed };
      if (asked === most) return { allowed, cutOffAt: isCapped ? found.length : undefined };
      // Each request embeds the query again, so a store that filters is asked for all it has at once.
      asked = isShort && !vectors.quirks.isUnknown ? most : Math.min(4 * asked, most);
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

  /**
   * Throws if the two stores do not belong together. Otherwise, every query would silently find
   * nothing.
   */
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
    const hits: Hit[] = [];
    for (const address of addresses) {
      const { passageDocument: owner, passageVersion: version } = address;
      const near = keysOf(address).flatMap((key) => blocks.get(key) ?? []);
      const body = near.find((other) => storedCentreOf(other) === address.passageCentre);
      if (body === undefined) this.missed.add(`text of ${version}`);
      else hits.push({ owner, body, around: await this.allowedBodies(address, near, body) });
    }
    return hits;
  }

  /**
   * A filter function may refuse some bodies of a Document by their text. Those must not come back
   * as the neighbours of a hit either.
   */
  private async allowedBodies(address: Address, bodies: Body[], hit: Body): Promise<Body[]> {
    const { filters } = this;
    if (!filters.hasFunction) return bodies;
    const metadata = this.metadata.get(address.passageDocument) ?? {};
    const allowed: Body[] = [];
    for (const body of bodies)
      if (
        body === hit ||
        (await filters.allow(address.passageVersion, metadata, [], searchedTextOf(body)))
      )
        allowed.push(body);
    return allowed;
  }
}
