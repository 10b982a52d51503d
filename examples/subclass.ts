// A splitter for contracts, which would rather cut before an article than anywhere else.
import { RecursiveCharacterTextSplitter, type Separator } from "segmenting-text-splitters";

class ClauseSplitter extends RecursiveCharacterTextSplitter {
  protected override getSeparators(): Separator[] {
    return [/\nArticle \d+/, ...super.getSeparators()];
  }
}

const contract = `Article 1. The owner lends the boat.
Article 2. The borrower bails it out.

The bucket is included.
Article 3. The boat is back by dusk.`;

console.log(await new ClauseSplitter({ chunkSize: 80, chunkOverlap: 0 }).splitText(contract));
