// Real stores. Each opener gives a store over a new, empty table.
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { PGlite } from "@electric-sql/pglite";
import { vector } from "@electric-sql/pglite-pgvector";
import { PGLiteSocketServer } from "@electric-sql/pglite-socket";
import { ADAPTERS, closeAdapters } from "./adapters.js";
import { startChroma } from "./chroma.js";
import { HERE, freePort } from "./support.js";

const database = await PGlite.create({ extensions: { vector } });
const port = await freePort();
const server = new PGLiteSocketServer({ db: database, host: "127.0.0.1", port, maxConnections: 4 });
await server.start();
const folder = join(HERE, ".work", `stores-${process.pid}`);
mkdirSync(folder, { recursive: true });
const chroma = await startChroma(folder);
let tables = 0;

export const newPlace = () => ({ folder, port, chromaPort: chroma.port, table: `t${tables++}` });

export const STORES = Object.fromEntries(
  Object.entries(ADAPTERS).map(([name, open]) => [name, () => open(newPlace())]),
);

export async function closeStores() {
  chroma.stop();
  await closeAdapters();
  await server.stop();
  await database.close();
}
