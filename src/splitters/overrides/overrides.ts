// This file serves subclasses that were written for LangChain, and override one of its methods:
// `createDocuments`, `splitText`, or a step such as `mergeSplits`. Other splitters never need it.
import type { DocumentInterface } from "@langchain/core/documents";
import * as langchain from "@langchain/textsplitters";
import type { Pacer } from "../../chunking/pacer.js";
import type { Plan } from "../../chunking/plan.js";
import { invalid } from "../../core/checks.js";
import type { Rewrite } from "../../documents/split-document.js";
import { builtInOf } from "../../incisions/separators.js";
import type { Separator } from "../../incisions/separators.js";
import { LANGCHAIN_SEPARATORS, rulesOf } from "../class-rules.js";
import { chunksOfOverride } from "./find-chunks.js";
import { during } from "./own-parser.js";

type Metadata = DocumentInterface["metadata"];

/** The steps of LangChain's algorithm, of which its types hide some. */
interface Steps {
  _splitText(text: string, separators: string[]): Promise<string[]>;
  splitOnSeparator(text: string, separator: string): string[];
  mergeSplits(splits: string[], separator: string): Promise<string[]>;
  separator: Separator;
  keepSeparator: boolean;
}

// An import by name would make the build rename our class of the same name.
export const { RecursiveCharacterTextSplitter: LangChainRecursive } = langchain;
export const LANGCHAIN_STEPS = LangChainRecursive.prototype as unknown as Steps;
const STEP_NAMES = ["_splitText", "splitOnSeparator", "mergeSplits", "joinDocs"];

/** Looks at what is defined rather than read, since a Proxy may wrap every method that is read. */
export function overridesStep(splitter: object, base: object): boolean {
  for (
    let owner: unknown = splitter;
    owner !== langchain.TextSplitter.prototype && owner !== null;
  ) {
    const methods = owner as object;
    if (owner !== base && STEP_NAMES.some((name) => Object.hasOwn(methods, name))) return true;
    owner = Object.getPrototypeOf(owner);
  }
  return false;
}

function asStrings(separators: Separator[], ladderList = LANGCHAIN_SEPARATORS): string[] {
  return separators.flatMap((separator) => {
    if (builtInOf(separator) === "prose") return ladderList;
    if (typeof separator === "string") return separator;
    throw invalid(
      `With an override of ${STEP_NAMES.join(", ")}, a separator`,
      "a string",
      separator,
    );
  });
}

/** Runs LangChain's algorithm with the steps of `splitter`, unless its class has no such steps. */
export function splitByLangChain(
  splitter: object,
  text: string,
  separators: Separator[],
  plan: Plan,
): Promise<string[]> | undefined {
  const { langChainAlgorithm, ladderList } = rulesOf(splitter);
  if (langChainAlgorithm === "none") return undefined;
  // LangChain's steps measure with `lengthFunction` alone.
  const lengthFunction = { value: (part: string) => plan.sizeOf(part) };
  const steps = (
    plan.countsTokens ? Object.create(splitter, { lengthFunction }) : splitter
  ) as Steps;
  if (langChainAlgorithm !== "character")
    return steps._splitText(text, asStrings(separators, ladderList));
  const [separator] = asStrings([steps.separator]);
  const splits = steps.splitOnSeparator(text, separator);
  return Promise.resolve(steps.mergeSplits(splits, steps.keepSeparator ? "" : separator));
}

/** Makes the Document methods obey the splitter's own `splitText`. */
export function obeyingSplitText(
  splitter: langchain.TextSplitter,
  plan: Plan,
  pacer: Pacer,
): Rewrite {
  return async (text, own, origin) => {
    const pieces = during({ formats: plan.formats, text, origin }, () => splitter.splitText(text));
    return chunksOfOverride(text, await pacer.wait(Promise.resolve(pieces)), own, plan);
  };
}

/**
 * `createDocuments` has no parameter for ids. So this maps each list of metadata that we pass to an
 * override back to its Documents, which have the ids.
 */
const DOCUMENTS_OF = new WeakMap<object, DocumentInterface[]>();

/** The arguments with which `splitDocuments` calls an overridden `createDocuments`. */
export function asTextsAndMetadata(documents: DocumentInterface[]): [string[], Metadata[]] {
  const metadatas = documents.map(({ metadata }) => metadata);
  DOCUMENTS_OF.set(metadatas, documents);
  return [documents.map(({ pageContent }) => pageContent), metadatas];
}

/** Gives `inputs` back their ids, if `metadatas` came from `asTextsAndMetadata`. */
export function withTheirIds(inputs: DocumentInterface[], metadatas: object): DocumentInterface[] {
  const documents = DOCUMENTS_OF.get(metadatas);
  if (documents === undefined) return inputs;
  return inputs.map((input, index) => {
    const document = documents.at(index);
    const isAsGiven =
      document?.pageContent === input.pageContent && document.metadata === input.metadata;
    return isAsGiven ? document : { ...input, id: document?.id };
  });
}
