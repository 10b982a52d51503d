// `limitWrites`: a retriever with a filter changes only the Documents that it could also find.
import { show } from "../core/checks.js";
import type { Metadata } from "../documents/metadata-keys.js";
import type { Filters } from "./filters.js";
import { NO_VERSION, inventoryKey, manifestKey } from "./records.js";
import type { Inventory, Manifest, Records } from "./records.js";

function refusal(action: string, id: string): Error {
  return new Error(
    `limitWrites is on, and this retriever's filter does not let it ${action} the Document ${show(id)}.`,
  );
}

async function textOf(records: Records, version: string): Promise<string> {
  const [inventory] = await records.read<Inventory>([inventoryKey(version)]);
  const bodies = await records.bodiesIn(inventory?.blockKeys ?? []);
  return bodies.map(({ text, gap = "" }) => text + gap).join("");
}

export async function checkNew(
  filters: Filters,
  id: string,
  metadata: Metadata,
  text: string,
): Promise<void> {
  if (!(await filters.allow(`new ${id}`, metadata, [], text))) throw refusal("add", id);
}

/** Throws if one of these ids belongs to a stored Document that the filters keep out. */
export async function checkStored(
  filters: Filters,
  records: Records,
  ids: string[],
  action: "replace" | "delete",
): Promise<void> {
  const manifests = await records.read<Manifest>(ids.map(manifestKey));
  for (const [index, manifest] of manifests.entries()) {
    if (manifest === undefined || manifest.version === NO_VERSION) continue;
    const { version, metadata } = manifest;
    const text = filters.hasFunction ? await textOf(records, version) : "";
    if (!(await filters.allow(version, metadata, [], text))) throw refusal(action, ids[index]);
  }
}
