import type { Config } from "jest";

const tsconfig = { module: "commonjs", moduleResolution: "bundler", allowJs: true };

const config: Config = {
  roots: ["<rootDir>/test"],
  testMatch: ["**/*.test.ts"],
  modulePathIgnorePatterns: ["<rootDir>/test/compat"],
  testTimeout: 120_000,
  transform: { "\\.ts$|(llm-splitter|@noble).*\\.js$": ["ts-jest", { tsconfig }] },
  // These two ship only ES modules.
  transformIgnorePatterns: ["node_modules/(?!llm-splitter|@noble)"],
  moduleNameMapper: { "^(\\.{1,2}/.*)\\.js$": ["$1.js", "$1.ts"] },
};

export default config;
