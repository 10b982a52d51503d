export type {
  AddDocumentsOptions,
  PassageFilter,
  PassageRetrieverFields,
  Where,
} from "./options.js";
export { PassageRetriever } from "./passage-retriever.js";
