export type {
  AddDocumentsOptions,
  FilterOperators,
  FilterValue,
  MetadataFilter,
  PassageFilter,
  PassageRetrieverFields,
  Where,
} from "./options.js";
export { PassageRetriever } from "./passage-retriever.js";
