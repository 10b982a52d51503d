// Chunks that cross pages and know their page: npm run example:pdf -- [FILE.pdf]
import { PDFLoader } from "@langchain/community/document_loaders/fs/pdf";
import { RecursiveCharacterTextSplitter, joinPages } from "segmenting-text-splitters";
import { samplePdf } from "./sample-pdf.js";

const file = process.argv[2] ?? samplePdf();
const splitter = new RecursiveCharacterTextSplitter({ chunkSize: 120, chunkOverlap: 0 });
const chunks = await splitter.splitDocuments(joinPages(await new PDFLoader(file).load()));

for (const { pageContent, metadata } of chunks) {
  const { from, to } = metadata.loc.pages;
  // Quoting shows page ends, and keeps control characters away from the terminal.
  console.log(
    `pages ${from}-${to}: ${JSON.stringify(pageContent).replace(/[\x7f-\x9f]/g, encodeURIComponent)}`,
  );
}

const crosses = chunks.some(({ metadata }) => metadata.loc.pages.to > metadata.loc.pageNumber);
const heads = chunks.filter(({ pageContent }) => pageContent.includes("Harbour Handbook"));
if (typeof file !== "string" && (!crosses || heads.length !== 1))
  throw new Error("The pages were not joined.");
