import { Document } from "@langchain/core/documents";
import type { DocumentInterface } from "@langchain/core/documents";
import type { VectorStoreInterface } from "@langchain/core/vectorstores";
import type { TextSplitter } from "@langchain/textsplitters";
import { storable } from "../documents/documents.js";
import { withoutOurKeys } from "../documents/metadata-keys.js";
import type { Metadata } from "../documents/metadata-keys.js";
import { bodiesOf } from "./bodies.js";
import type { Body } from "./bodies.js";
import { addressOf, columnsOf, flatMetadata } from "./columns.js";
import { COLUMNS_KEY, blocksOf, inventoryKey, manifestKey } from "./records.js";
import type { Columns, Inventory, Manifest, Records } from "./records.js";

/** A version of a Document on its way in. */
interface Draft extends Manifest, Inventory {
  key: string;
  blocks: Map<string, Body[]>;
  searched: Document[];
}

export interface IndexerParts {
  vectorstore: VectorStoreInterface;
  records: Records;
  splitter: TextSplitter;
  batchSize: number;
  /** An example of each key to filter by. */
  filterKeys: Metadata | undefined;
}

const ignore = (): void => undefined;

/**
 * Adds and deletes Documents. A new version is written beside the old one, and takes over in one
 * write of its manifest, so a failure at any point leaves one of the two whole.
 */
export class Indexer {
  constructor(private readonly parts: IndexerParts) {}

  async add(documents: Map<string, DocumentInterface>, signal?: AbortSignal): Promise<void> {
    if (documents.size === 0) return;
    const columns = await this.columnsFor([...documents.values()]);
    let drafts: Draft[] = [];
    let bodies = 0;
    for (const [id, document] of documents) {
      const draft = await this.draft(id, document, columns, signal);
      drafts.push(draft);
      bodies += draft.searched.length;
      if (bodies < this.parts.batchSize) continue;
      await this.publish(drafts, signal);
      [drafts, bodies] = [[], 0];
    }
    await this.publish(drafts, signal);
  }

  async delete(ids: string[]): Promise<void> {
    const { records } = this.parts;
    const keys = await Promise.all(ids.map(manifestKey));
    const manifests = await records.read<Manifest>(keys);
    await records.delete(keys.filter((_, index) => manifests[index] !== undefined));
    await this.retire(manifests);
  }

  /** The first Documents settle them for good, since some stores cannot add a key later. */
  private async columnsFor(documents: DocumentInterface[]): Promise<Columns> {
    const { records, filterKeys } = this.parts;
    const [stored] = await records.read<Columns>([COLUMNS_KEY]);
    if (stored !== undefined) return stored;
    const columns = columnsOf(
      filterKeys
        ? [filterKeys]
        : documents.map(({ metadata }) => withoutOurKeys(metadata ?? {}, [])),
    );
    await records.write([[COLUMNS_KEY, columns]]);
    return columns;
  }

  private async draft(
    id: string,
    document: DocumentInterface,
    columns: Columns,
    signal?: AbortSignal,
  ): Promise<Draft> {
    signal?.throwIfAborted();
    const key = await manifestKey(id);
    const version = crypto.randomUUID();
    const metadata = withoutOurKeys(document.metadata ?? {}, []);
    const flat = flatMetadata(metadata, columns);
    const bodies = await bodiesOf(this.parts.splitter, document, signal);
    const searched = bodies.map(
      ([body, text]) =>
        new Document({
          id: crypto.randomUUID(),
          pageContent: storable(text),
          metadata: { ...flat, ...addressOf(key, version, body) },
        }),
    );
    const blocks = blocksOf(
      version,
      bodies.map(([body]) => body),
    );
    return {
      key,
      version,
      metadata,
      blocks,
      searched,
      blockKeys: [...blocks.keys()],
      vectorIds: [],
    };
  }

  private async publish(drafts: Draft[], signal?: AbortSignal): Promise<void> {
    const { records } = this.parts;
    let earlier: (Manifest | undefined)[];
    try {
      await this.addVectors(drafts, signal);
      for (const { blocks, version, blockKeys, vectorIds } of drafts)
        await records.write([...blocks, [inventoryKey(version), { blockKeys, vectorIds }]]);
      earlier = await records.read<Manifest>(drafts.map(({ key }) => key));
      signal?.throwIfAborted();
    } catch (error) {
      await this.discard(drafts).catch(ignore);
      throw error;
    }
    await records.write(drafts.map(({ key, version, metadata }) => [key, { version, metadata }]));
    // The Documents are in. What is left of the old ones can only take up room.
    await this.retire(earlier).catch(ignore);
  }

  private async addVectors(drafts: Draft[], signal?: AbortSignal): Promise<void> {
    const { vectorstore, batchSize } = this.parts;
    const all = drafts.flatMap((draft) => draft.searched.map((document) => ({ draft, document })));
    for (let first = 0; first < all.length; first += batchSize) {
      signal?.throwIfAborted();
      const batch = all.slice(first, first + batchSize);
      const ids = batch.map(({ document }) => document.id as string);
      // Some stores take ids, and others give their own.
      const given = await vectorstore.addDocuments(
        batch.map(({ document }) => document),
        { ids },
      );
      batch.forEach(({ draft }, index) => draft.vectorIds.push(given?.[index] ?? ids[index]));
    }
  }

  private async retire(manifests: (Manifest | undefined)[]): Promise<void> {
    const versions = manifests.flatMap((manifest) => manifest?.version ?? []);
    const inventories = await this.parts.records.read<Inventory>(versions.map(inventoryKey));
    await this.discard(
      versions.flatMap((version, index) =>
        inventories[index] ? { version, ...inventories[index] } : [],
      ),
    );
  }

  private async discard(versions: (Inventory & { version: string })[]): Promise<void> {
    const { vectorstore, records, batchSize } = this.parts;
    const ids = versions.flatMap(({ vectorIds }) => vectorIds);
    try {
      for (let first = 0; first < ids.length; first += batchSize)
        await vectorstore.delete({ ids: ids.slice(first, first + batchSize) });
    } catch {
      // Not every store can delete. A search passes over the hits of a version that is gone.
    }
    await records.delete(
      versions.flatMap(({ version, blockKeys }) => [...blockKeys, inventoryKey(version)]),
    );
  }
}
