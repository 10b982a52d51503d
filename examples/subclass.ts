// A splitter for contracts, which would rather cut before an article than anywhere else.
import { SegmentingTextSplitter, type Separator } from "segmenting-text-splitters";

class ClauseSplitter extends SegmentingTextSplitter {
  protected getSeparators(): Separator[] {
    return [/\nArticle \d+/, "\n\n", " ", ""];
  }
}

const contract = `Article 1. The owner lends the boat.
Article 2. The borrower bails it out.

The bucket is included.
Article 3. The boat is back by dusk.`;

console.log(await new ClauseSplitter({ chunkSize: 80, chunkOverlap: 0 }).splitText(contract));
