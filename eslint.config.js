import js from "@eslint/js";
import tseslint from "typescript-eslint";

const MAY_IMPORT = {
  core: [],
  text: ["core"],
  formats: ["text"],
  functions: ["text", "formats"],
  splitters: ["text", "formats"],
  cli: ["core", "text", "formats", "functions", "splitters"],
};

const PACKAGES = {
  text: ["gpt-tokenizer"],
  formats: ["markdown-it", "htmlparser2"],
  splitters: ["@langchain/"],
  cli: ["node:"],
};

function importRules(folder) {
  const others = Object.keys(MAY_IMPORT).filter(
    (other) => other !== folder && !MAY_IMPORT[folder].includes(other),
  );
  const message = "See the import table in docs/architecture.md.";
  const patterns = [
    { regex: `^(\\.\\./)+(${[...others, "index\\.js"].join("|")})(/|$)`, message },
    { regex: `^(?!${["\\.", ...(PACKAGES[folder] ?? [])].join("|")})`, message },
  ];
  return {
    files: [`src/${folder}/**`],
    rules: { "no-restricted-imports": ["error", { patterns }] },
  };
}

export default tseslint.config(
  { ignores: ["dist", "coverage"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ["scripts/**", "test/browser/**"],
    languageOptions: { globals: { process: "readonly", console: "readonly" } },
  },
  {
    files: ["src/**"],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
  Object.keys(MAY_IMPORT).map(importRules),
);
