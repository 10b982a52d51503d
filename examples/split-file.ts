// Splits a file and prints each chunk's head, body and tail: npm run split -- [FILE]
import { readFile } from "node:fs/promises";
import { RecursiveCharacterTextSplitter } from "segmenting-text-splitters";

const source = process.argv[2] ?? "README.md";
const text = await readFile(source)
  .then((bytes) => new TextDecoder("utf-8", { fatal: true }).decode(bytes))
  .catch((error: Error) => {
    console.error(`Cannot read ${source} as UTF-8: ${error.message}`);
    process.exit(1);
  });

const splitter = new RecursiveCharacterTextSplitter({
  chunkSize: 500,
  chunkOverlap: 100,
  tailRate: 0.5,
});
const chunks = await splitter.splitDocuments([{ pageContent: text, metadata: { source } }]);

// Quoting shows line breaks, and keeps control characters away from the terminal.
const quote = (part: string): string =>
  JSON.stringify(part).replace(/[\x7f-\x9f]/g, encodeURIComponent);

// A reader such as `head` may close the pipe early.
process.stdout.on("error", (error: NodeJS.ErrnoException) =>
  process.exit(error.code === "EPIPE" ? 0 : 1),
);

for (const { metadata } of chunks) {
  const { chunk, totalChunks, lines, chars } = metadata.loc;
  console.log(
    `chunk ${chunk + 1} of ${totalChunks}, lines ${lines.from}-${lines.to}, characters ${chars.from}-${chars.to}`,
  );
  for (const part of ["head", "body", "tail"]) console.log(`  ${part} ${quote(metadata[part])}`);
}
