// Installs the dependencies of each folder named, unless its lock file is installed already.
import { execSync } from "node:child_process";
import { statSync } from "node:fs";
import { join } from "node:path";

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

for (const cwd of process.argv.slice(2)) {
  const installed = changedAt(join(cwd, "node_modules/.package-lock.json"));
  if (installed >= changedAt(join(cwd, "package-lock.json"))) continue;
  // Standard output is left to the command that follows.
  execSync("npm ci --ignore-scripts --include=dev", { cwd, stdio: ["ignore", 2, 2] });
}
