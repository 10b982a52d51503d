// Which of a loader's Documents are the pages, or the elements, of one file.
import type { DocumentInterface } from "@langchain/core/documents";
import { isRecord } from "../../core/checks.js";
import { keyOf } from "../fingerprint.js";
import { locKeyOf } from "../metadata-keys.js";
import type { Metadata } from "../metadata-keys.js";
import { MOST_PAGES_LEFT_OUT } from "./sheets.js";

/** A loader's Document, and its page if it tells one. */
export interface Part {
  document: DocumentInterface;
  /** The Document's metadata, without the key that `pageKey` names. */
  metadata: Metadata;
  number: number | undefined;
  /**
   * Whether the number came from `pageKey`. Several such Documents may be the elements of one page.
   */
  isKeyed: boolean;
}

/** One of these is enough to name a file. */
const FILE_NAME = /^(?:source|url|file_?(?:name|path)|data_source(?:.url)?|record_id)$/i;
/** These tell two files of one name apart: by their place, their version, or whose they are. */
const FILE_DETAIL =
  /^(?:data_source|file_?(?:directory|type|id)|last_modified|attached_to|(?:owner|user|customer|tenant|account|client)(?:_?(?:id|name))?$)/i;
/**
 * The keys in which Unstructured and Python's loaders describe one element or page. They may differ
 * within one file.
 */
const OF_ELEMENT =
  /^(?:category(?:_depth)?|type|(?:element|parent)_id|coordinates|languages|text_as_html|is_\w+|orig_elements|page_\w+|links|(?:link|emphasized_text|detection|image)_\w+)$/;

export function areEqual(first: unknown, second: unknown): boolean {
  if (first === second) return true;
  // Loaders make a shallow copy for each page, so comparing the values by identity usually settles
  // it.
  const keys = isRecord(first) && isRecord(second) ? Object.keys({ ...first, ...second }) : [];
  const isShared = (key: string): boolean => (first as Metadata)[key] === (second as Metadata)[key];
  if (keys.length > 0 && keys.every(isShared)) return true;
  return keyOf({ value: first }) === keyOf({ value: second });
}

/** The keys that differ between two parts, less those that are known to describe one part alone. */
function differingKeys({ metadata: first, isKeyed }: Part, { metadata: second }: Part): string[] {
  return Object.keys({ ...first, ...second }).filter(
    (key) =>
      key !== locKeyOf(first) &&
      !(isKeyed && OF_ELEMENT.test(key)) &&
      !areEqual(first[key], second[key]),
  );
}

/**
 * Whether the metadata names a file. The source "blob" does not: LangChain gives it to every Blob.
 */
function namesFile({ metadata }: Part): boolean {
  return Object.entries(metadata).some(
    ([key, value]) => FILE_NAME.test(key) && Boolean(value) && value !== "blob",
  );
}

function follows(previous: Part, next: Part): boolean {
  const step = (next.number ?? NaN) - (previous.number ?? NaN);
  if (!(step >= (next.isKeyed ? 0 : 1) && step <= MOST_PAGES_LEFT_OUT)) return false;
  const differing = differingKeys(previous, next);
  if (!namesFile(next)) return differing.length === 0;
  const totalOf = ({ metadata }: Part): unknown => (metadata.pdf as Metadata | null)?.totalPages;
  return (
    totalOf(previous) === totalOf(next) &&
    !differing.some((key) => FILE_NAME.test(key) || FILE_DETAIL.test(key))
  );
}

function splitBefore(parts: Part[], startsFile: (index: number) => boolean): Part[][] {
  const files: Part[][] = [];
  parts.forEach((part, index) => {
    if (index === 0 || startsFile(index)) files.push([part]);
    else files[files.length - 1].push(part);
  });
  return files;
}

/**
 * Separates files that have the same name. After a file of one page, the page number does not drop,
 * so it cannot show where the next file starts. We look for a key that all elements have, and whose
 * value changes only rarely and only on that first page.
 */
function splitNamesakes(run: Part[]): Part[][] {
  const onFirstPage = run.filter(({ number }) => number === run[0].number).length;
  if (onFirstPage < 2) return [run];
  const changes = run.map((part, index) =>
    index === 0 ? [] : differingKeys(run[index - 1], part),
  );
  const isOfFile = (key: string): boolean => {
    const count = changes.filter((keys) => keys.includes(key)).length;
    return (
      run.every(({ metadata }) => key in metadata) &&
      (count === 1 || count < run.length / 2) &&
      changes.slice(onFirstPage).every((keys) => !keys.includes(key))
    );
  };
  const keys = Object.keys(run[0].metadata).filter(isOfFile);
  return splitBefore(run, (index) => changes[index].some((key) => keys.includes(key)));
}

/** The parts of each file, in order. A Document that is no page stands alone. */
export function filesOf(parts: Part[]): Part[][] {
  const runs = splitBefore(parts, (index) => !follows(parts[index - 1], parts[index]));
  return runs.flatMap(splitNamesakes);
}
