import { availableParallelism } from "node:os";
import type { Config } from "jest";

const tsconfig = { module: "commonjs", moduleResolution: "bundler", allowJs: true };

/** Jest runs CommonJS, so it has to compile the packages that ship only ES modules. */
const ESM_ONLY =
  "llm-splitter|@noble|htmlparser2|entities|dom(handler|utils|elementtype|-serializer)";

const config: Config = {
  roots: ["<rootDir>/test"],
  testMatch: ["**/*.test.ts"],
  modulePathIgnorePatterns: ["<rootDir>/test/compat"],
  // Jest would leave one of two cores idle.
  maxWorkers: Math.min(availableParallelism(), 4),
  // A worker keeps memory from each test file. On a busy machine, a large one takes so long to exit
  // that Jest warns of a leak.
  workerIdleMemoryLimit: "300MB",
  // A global is slow to look up in its sandbox.
  sandboxInjectedGlobals: ["Math"],
  testTimeout: 120_000,
  transform: { [`\\.ts$|node_modules/(${ESM_ONLY}).*\\.js$`]: ["ts-jest", { tsconfig }] },
  transformIgnorePatterns: [`node_modules/(?!${ESM_ONLY})`],
  moduleNameMapper: { "^(\\.{1,2}/.*)\\.js$": ["$1.js", "$1.ts"] },
};

export default config;
