import { execFileSync } from "node:child_process";
import { pathToFileURL } from "node:url";

/** Builds the playground with its one command, and gives its address. */
export function buildPlayground() {
  const output = execFileSync("npm", ["run", "-s", "playground"], { encoding: "utf8" });
  return pathToFileURL(output.trim()).href;
}

/** Waits until both sides show the current settings. */
export const settled = (page) =>
  page.waitForFunction(() => !globalThis.document.querySelector("[aria-busy=true]"), undefined, {
    timeout: 120_000,
  });
