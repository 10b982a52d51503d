import { Document } from "@langchain/core/documents";
import type { DocumentInterface } from "@langchain/core/documents";
import type { TextSplitter } from "@langchain/textsplitters";
import { batchesOf } from "../core/lists.js";
import { storable } from "../documents/documents.js";
import { keyOf } from "../documents/locate.js";
import { withoutOurKeys } from "../documents/metadata-keys.js";
import type { Metadata } from "../documents/metadata-keys.js";
import { bodiesOf } from "./bodies.js";
import type { Body } from "./bodies.js";
import { addressOf, flatMetadata, settleColumns } from "./columns.js";
import { blocksOf, droppedWrite, hashOf, inventoryKey, manifestKey } from "./records.js";
import type { Columns, Inventory, Manifest, Records } from "./records.js";
import { versionsOf } from "./remover.js";
import type { Remover } from "./remover.js";
import type { Vectors } from "./vectors.js";

/** A Document, cut and ready to be stored. */
interface Draft {
  key: string;
  metadata: Metadata;
  fingerprint: string;
  bodies: [Body, searched: string][];
}

/** A version of one on its way in. */
interface Version extends Draft {
  version: string;
  blocks: Map<string, Body[]>;
  inventory: Inventory;
}

export interface IndexerParts {
  vectors: Vectors;
  records: Records;
  remover: Remover;
  splitter: TextSplitter;
  batchSize: number;
  /** An example of each key to filter by. */
  filterKeys: Metadata | undefined;
}

const DOCUMENTS_PER_LOOK_UP = 500;

const ignore = (): void => undefined;
const ownMetadata = ({ metadata }: DocumentInterface): Metadata =>
  withoutOurKeys(metadata ?? {}, []);
const inventoriesOf = (versions: Version[]): [string, Inventory][] =>
  versions.map(({ version, inventory }) => [inventoryKey(version), inventory]);

/**
 * A new version is written down, added beside the old one, and takes over in one write of its
 * manifest. So a failure at any point leaves one of the two whole, and the other on record.
 */
export class Indexer {
  constructor(private readonly parts: IndexerParts) {}

  async add(documents: Map<string, DocumentInterface>, signal?: AbortSignal): Promise<void> {
    if (documents.size === 0) return;
    const { records, remover, filterKeys, batchSize } = this.parts;
    const columns = await settleColumns(
      records,
      [...documents.values()].map(ownMetadata),
      filterKeys,
    );
    let drafts: Draft[] = [];
    let bodies = 0;
    for (const batch of batchesOf([...documents], DOCUMENTS_PER_LOOK_UP)) {
      const keys = await Promise.all(batch.map(([id]) => manifestKey(id)));
      const manifests = await records.read<Manifest>(keys);
      await remover.remove(manifests.flatMap((manifest) => manifest?.retired ?? [])).catch(ignore);
      for (const [index, [, document]] of batch.entries()) {
        const draft = await this.draft(keys[index], document, signal);
        if (await this.isStored(draft, manifests[index])) continue;
        drafts.push(draft);
        bodies += Math.max(1, draft.bodies.length);
        if (bodies < batchSize) continue;
        await this.publish(drafts, columns, signal);
        [drafts, bodies] = [[], 0];
      }
    }
    if (drafts.length > 0) await this.publish(drafts, columns, signal);
  }

  private async draft(
    key: string,
    document: DocumentInterface,
    signal?: AbortSignal,
  ): Promise<Draft> {
    signal?.throwIfAborted();
    const metadata = ownMetadata(document);
    const bodies = await bodiesOf(this.parts.splitter, document, signal);
    // The bodies stand for the splitter too, whatever has changed in it.
    const fingerprint = await hashOf(keyOf({ metadata }) + JSON.stringify(bodies));
    return { key, metadata, bodies, fingerprint };
  }

  private async isStored(
    { fingerprint, bodies }: Draft,
    manifest: Manifest | undefined,
  ): Promise<boolean> {
    if (manifest?.fingerprint !== fingerprint) return false;
    return (
      bodies.length === 0 || this.parts.vectors.holds(manifest.version, storable(bodies[0][1]))
    );
  }

  private async publish(drafts: Draft[], columns: Columns, signal?: AbortSignal): Promise<void> {
    const { records, vectors } = this.parts;
    const versions = drafts.map((draft) => this.versionOf(draft));
    let earlier: (Manifest | undefined)[];
    try {
      await records.write([
        ...inventoriesOf(versions),
        ...versions.flatMap(({ blocks }) => [...blocks]),
      ]);
      await this.addVectors(versions, columns, signal);
      await records.write(inventoriesOf(versions));
      earlier = await records.read<Manifest>(versions.map(({ key }) => key));
      signal?.throwIfAborted();
    } catch (error) {
      await this.discard(versions);
      if (vectors.learnsFrom(error)) return this.publish(drafts, columns, signal);
      throw error;
    }
    await this.takeOver(versions, earlier);
  }

  private versionOf(draft: Draft): Version {
    const version = crypto.randomUUID();
    const blocks = blocksOf(
      version,
      draft.bodies.map(([body]) => body),
    );
    const vectorIds = draft.bodies.map(() => this.parts.vectors.newId());
    const inventory: Inventory = { blockKeys: [...blocks.keys()], vectorIds, state: "planned" };
    return { ...draft, version, blocks, inventory };
  }

  private async addVectors(
    versions: Version[],
    columns: Columns,
    signal?: AbortSignal,
  ): Promise<void> {
    const { vectors, batchSize } = this.parts;
    const rows = versions.flatMap(
      ({ key, version, metadata, bodies, inventory: { vectorIds } }) => {
        const flat = flatMetadata(metadata, columns);
        return bodies.map(([body, text], index) => ({
          vectorIds,
          index,
          document: new Document({
            id: vectorIds[index],
            pageContent: storable(text),
            metadata: { ...flat, ...addressOf(key, version, body) },
          }),
        }));
      },
    );
    for (const batch of batchesOf(rows, batchSize)) {
      signal?.throwIfAborted();
      const ids = await vectors.add(batch.map(({ document }) => document));
      batch.forEach(({ vectorIds, index }, place) => (vectorIds[index] = ids[place]));
    }
    for (const { inventory } of versions) inventory.state = "stored";
  }

  /** Nothing is retired before its successor has been read back. */
  private async takeOver(versions: Version[], earlier: (Manifest | undefined)[]): Promise<void> {
    const { records, vectors, remover } = this.parts;
    const retired = await this.stillListed(earlier);
    const kept = await records.propose<Manifest>(
      versions.map(({ key, version, metadata, fingerprint }, index) => [
        key,
        { version, metadata, fingerprint, retired: retired[index] },
      ]),
    );
    const isDropped = (index: number): boolean => kept[index]?.version === earlier[index]?.version;
    const isCurrent = (index: number): boolean => kept[index]?.version === versions[index].version;
    versions.forEach(({ version }, index) => isCurrent(index) && vectors.noteAdded(version));
    // What is left after a failure here is on record, for the next write or `cleanUp`.
    await remover.remove(retired.filter((_, index) => !isDropped(index)).flat()).catch(ignore);
    await this.discard(versions.filter((_, index) => !isCurrent(index)));
    const dropped = versions.find((_, index) => isDropped(index));
    if (dropped !== undefined) throw droppedWrite(dropped.key);
  }

  /** The versions of each manifest of which something is left, so that the list stays short. */
  private async stillListed(manifests: (Manifest | undefined)[]): Promise<string[][]> {
    const older = manifests.flatMap((manifest) => manifest?.retired ?? []);
    const inventories = await this.parts.records.read(older.map(inventoryKey));
    const gone = new Set(older.filter((_, index) => inventories[index] === undefined));
    return manifests.map((manifest) =>
      versionsOf(manifest).filter((version) => !gone.has(version)),
    );
  }

  private discard(versions: Version[]): Promise<void> {
    return this.parts.remover
      .discard(versions.map(({ version, inventory }) => [version, inventory]))
      .catch(ignore);
  }
}
