import { execFileSync } from "node:child_process";
import { cpSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { build } from "esbuild";

const WITH_RANKS = { index: "src/index.ts", "core/index": "src/core/index.ts" };
const WITHOUT_RANKS = { "functions/index": "src/functions/index.ts" };

const noRanks = {
  name: "no-ranks",
  setup(bundler) {
    bundler.onResolve({ filter: /\/ranks\.js$/ }, () => ({
      path: resolve("src/measures/no-ranks.ts"),
    }));
  },
};

rmSync("dist", { recursive: true, force: true });

const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
execFileSync(process.execPath, [tsc, "-p", "tsconfig.build.json"], { stdio: "inherit" });
cpSync("dist/esm", "dist/cjs", { recursive: true });
writeFileSync("dist/cjs/package.json", '{ "type": "commonjs", "sideEffects": false }\n');

// One file for each entry point: calls across modules slow the scanners down.
const shared = { bundle: true, packages: "external", platform: "node", target: "node20" };
for (const format of ["esm", "cjs"]) {
  const supported = { "dynamic-import": format === "esm" };
  const options = { ...shared, format, supported, outdir: `dist/${format}` };
  await build({ ...options, entryPoints: WITH_RANKS });
  await build({ ...options, entryPoints: WITHOUT_RANKS, plugins: [noRanks] });
}
await build({ ...shared, entryPoints: ["src/cli/main.ts"], format: "esm", outdir: "dist/cli" });
