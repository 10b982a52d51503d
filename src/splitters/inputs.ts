// The Documents that a call is given, on their way through LangChain's `createDocuments`.
import type { DocumentInterface } from "@langchain/core/documents";
import { checkText, invalid } from "../core/checks.js";
import { hasText } from "../documents/split-document.js";

type Metadata = DocumentInterface["metadata"];

/** `createDocuments` takes no ids, and a subclass may stand between, so they go with `metadatas`. */
const DOCUMENTS = new WeakMap<object, DocumentInterface[]>();

export function takeApart(all: DocumentInterface[]): [texts: string[], metadatas: Metadata[]] {
  if (!Array.isArray(all)) throw invalid("documents", "an array of Documents", all);
  const documents = all.filter(hasText);
  const metadatas = documents.map(({ metadata }) => metadata);
  DOCUMENTS.set(metadatas, documents);
  return [documents.map(({ pageContent }) => pageContent), metadatas];
}

export function putTogether(
  texts: string[],
  metadatas: Metadata[] | Metadata,
): DocumentInterface[] {
  if (!Array.isArray(texts)) throw invalid("texts", "an array of strings", texts);
  if (typeof metadatas !== "object" || metadatas === null)
    throw invalid("metadatas", "an array, or one object for all texts", metadatas);
  const documents = DOCUMENTS.get(metadatas);
  return Array.from(texts, (pageContent, index) => {
    if (typeof pageContent !== "string")
      checkText(`texts[${index}] (a Document's pageContent)`, pageContent);
    const metadata = (Array.isArray(metadatas) ? metadatas[index] : metadatas) as Metadata;
    const document = documents?.[index];
    const isAsGiven = document?.pageContent === pageContent && document.metadata === metadata;
    return isAsGiven ? document : { pageContent, metadata, id: document?.id };
  });
}
