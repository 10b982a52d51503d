// Installs the dependencies of each folder named, unless its lock file is installed already.
import { execSync } from "node:child_process";
import { statSync } from "node:fs";
import { join } from "node:path";

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

for (const cwd of process.argv.slice(2)) {
  const installed = changedAt(join(cwd, "node_modules/.package-lock.json"));
  if (installed >= changedAt(join(cwd, "package-lock.json"))) continue;
  // Standard output is left to the command that follows.
  const subject = cwd === "." ? "this project" : cwd;
  console.error(`Installing the dependencies of ${subject} with npm ci. This can take a minute.`);
  // Without install scripts, no package downloads a binary from outside npm. The log level is set
  // because `npm start -s` passes its silence on, which would hide why an install failed.
  execSync("npm ci --ignore-scripts --include=dev --loglevel=error", {
    cwd,
    stdio: ["ignore", 2, 2],
  });
}
