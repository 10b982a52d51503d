export { PassageRetriever } from "./passage-retriever.js";
export type { PassageRetrieverFields } from "./passage-retriever.js";
