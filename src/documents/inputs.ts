// The Documents that a call is given, checked.
import type { DocumentInterface } from "@langchain/core/documents";
import { checkText, invalid, isRecord } from "../core/checks.js";

type Metadata = DocumentInterface["metadata"];

export function checkDocuments(documents: DocumentInterface[]): DocumentInterface[] {
  if (!Array.isArray(documents)) throw invalid("documents", "an array of Documents", documents);
  return Array.from(documents, (document, index) => {
    if (typeof document?.pageContent === "string") return document;
    throw invalid(`documents[${index}]`, "a Document", document);
  });
}

/** As in LangChain, a Document without `pageContent` is passed over. */
export function hasText(document: DocumentInterface, index: number): boolean {
  if (!isRecord(document)) throw invalid(`documents[${index}]`, "a Document", document);
  const { pageContent } = document;
  if (typeof pageContent === "string") return true;
  if (pageContent !== undefined) checkText(`documents[${index}].pageContent`, pageContent);
  return false;
}

export function documentsWithText(documents: DocumentInterface[]): DocumentInterface[] {
  if (!Array.isArray(documents)) throw invalid("documents", "an array of Documents", documents);
  return documents.filter(hasText);
}

/** The arguments of `createDocuments`, as Documents. */
export function documentsOf(
  texts: string[],
  metadatas: Metadata[] | Metadata,
): DocumentInterface[] {
  if (!Array.isArray(texts)) throw invalid("texts", "an array of strings", texts);
  if (typeof metadatas !== "object" || metadatas === null)
    throw invalid("metadatas", "an array, or one object for all texts", metadatas);
  return Array.from(texts, (pageContent, index) => {
    if (typeof pageContent !== "string")
      checkText(`texts[${index}] (a Document's pageContent)`, pageContent);
    const metadata = (Array.isArray(metadatas) ? metadatas[index] : metadatas) as Metadata;
    return { pageContent, metadata, id: undefined };
  });
}
