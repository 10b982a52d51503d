/** A vector store's stand-in. It ranks by the words that a text shares with the query. */
export class WordStore {
  documents = [];
  batches = [];

  constructor({ canDelete = true } = {}) {
    if (!canDelete) this.delete = () => Promise.reject(new Error("Not implemented."));
  }

  async addDocuments(documents) {
    this.batches.push(documents.length);
    this.documents.push(...documents);
  }

  async delete({ ids }) {
    this.documents = this.documents.filter(({ id }) => !ids.includes(id));
  }

  async similaritySearch(query, k, filter = () => true) {
    const scoreOf = ({ pageContent }) =>
      query.split(" ").filter((word) => pageContent.includes(word)).length;
    return this.documents
      .filter((document) => filter(document) && scoreOf(document) > 0)
      .sort((first, second) => scoreOf(second) - scoreOf(first))
      .slice(0, k);
  }
}
