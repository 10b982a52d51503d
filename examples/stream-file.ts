// Streams a file of any size in constant memory. Without a path, it makes a 50 MB file first.
import { createReadStream } from "node:fs";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { RecursiveCharacterTextSplitter } from "segmenting-text-splitters";

const folder = await mkdtemp(join(tmpdir(), "stream-file-"));
try {
  const path = process.argv[2] ?? join(folder, "large.txt");
  if (process.argv[2] === undefined)
    await writeFile(path, Array(50).fill("Rain fell. We stayed in.\n".repeat(40_000)));

  let last;
  const signal = AbortSignal.timeout(600_000);
  for await (const chunk of new RecursiveCharacterTextSplitter().streamChunks(
    createReadStream(path),
    { signal },
  )) {
    last = chunk;
  }
  console.log(last ? `${last.index + 1} chunks, up to line ${last.lines.to}.` : "No text.");
} finally {
  await rm(folder, { recursive: true });
}
