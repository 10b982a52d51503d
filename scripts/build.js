import { execFileSync } from "node:child_process";
import { cpSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { buildSync } from "esbuild";

const ENTRY_POINTS = ["src/index.ts", "src/core/index.ts", "src/functions/index.ts"];

rmSync("dist", { recursive: true, force: true });

const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
execFileSync(process.execPath, [tsc, "-p", "tsconfig.build.json"], { stdio: "inherit" });
cpSync("dist/esm", "dist/cjs", { recursive: true });
writeFileSync("dist/cjs/package.json", '{ "type": "commonjs", "sideEffects": false }\n');

// One file for each entry point: calls across modules slow the scanners down.
const shared = {
  bundle: true,
  packages: "external",
  platform: "node",
  target: "node20",
  outbase: "src",
};
buildSync({ ...shared, entryPoints: ENTRY_POINTS, format: "esm", outdir: "dist/esm" });
buildSync({
  ...shared,
  entryPoints: ENTRY_POINTS,
  format: "cjs",
  outdir: "dist/cjs",
  supported: { "dynamic-import": false },
});
buildSync({ ...shared, entryPoints: ["src/cli/main.ts"], format: "esm", outdir: "dist" });
