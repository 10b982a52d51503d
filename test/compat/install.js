// Installs the real parts, and then our tarball beside them. Needs a build.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";

const here = import.meta.dirname;
const work = join(here, ".work");
const run = (command, args, cwd) => execFileSync(command, args, { cwd, stdio: "inherit" });
const installed = "node_modules/segmenting-text-splitters";

run(process.execPath, ["../../scripts/setup.js", "."], here);
for (const old of [work, join(here, installed), join(here, "langchain-0.3", installed)])
  rmSync(old, { recursive: true, force: true });
mkdirSync(work);
run(
  "npm",
  ["pack", "--silent", "--ignore-scripts", "--pack-destination", work],
  join(here, "../.."),
);
run("npm", ["install", "--no-save", "--ignore-scripts", join(work, readdirSync(work)[0])], here);
// A copy in that workspace finds LangChain 0.3 as its peer.
cpSync(join(here, installed), join(here, "langchain-0.3", installed), { recursive: true });
