// Replaces or deletes a Document, and is killed right after its second change of the vector store.
import { RedisByteStore } from "@langchain/community/storage/ioredis";
import { Redis } from "ioredis";
import { PassageRetriever } from "segmenting-text-splitters/retriever";
import { ADAPTERS } from "./adapters.js";
import { TEXT } from "./support.js";

const { name, place, redisPort, method } = JSON.parse(process.argv[2]);
const vectorstore = await ADAPTERS[name](place);
const change = vectorstore[method].bind(vectorstore);
let calls = 0;
vectorstore[method] = async (...args) => {
  const result = await change(...args);
  if (++calls === 2) process.kill(process.pid, "SIGKILL");
  return result;
};

const byteStore = new RedisByteStore({
  client: new Redis(redisPort, "127.0.0.1"),
  namespace: place.table,
});
const retriever = new PassageRetriever({ vectorstore, byteStore, batchSize: 5 });
if (method === "delete") await retriever.deleteDocuments(["text"]);
else
  await retriever.addDocuments([
    { id: "text", pageContent: TEXT.slice(9000, 18_000), metadata: {} },
  ]);
process.exit(1);
