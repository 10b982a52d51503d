#!/usr/bin/env node
import { readFileSync } from "node:fs";
import { constants } from "node:os";
import { run } from "./run.js";

// Leaving through `exit` lets an unfinished output file be removed.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
  process.once(signal, () => process.exit(128 + constants.signals[signal]));
}
process.stderr.on("error", () => undefined);

// Both src/cli and dist/cli are two folders below the package.
const manifest = readFileSync(new URL("../../package.json", import.meta.url), "utf8");
process.exitCode = await run(
  process.argv.slice(2),
  (JSON.parse(manifest) as { version: string }).version,
);
