// Type-checks the TypeScript in the README, the docs and the hover text against the built package,
// runs the recipes, and follows the links of the pages.
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { checkHoverText } from "./hover-text.js";
import { checkLinks } from "./links.js";

const FOLDER = ".docs-check";
const pages = [
  "README.md",
  "CONTRIBUTING.md",
  "examples/local-model/README.md",
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

mkdirSync(FOLDER, { recursive: true });
try {
  let samples = 0;
  const texts = new Map(pages.map((page) => [page, readFileSync(page, "utf8")]));
  for (const page of pages) checkLinks(page);
  texts.set("hover", (await checkHoverText()).join("\n"));
  for (const [page, text] of texts) {
    for (const [, code] of text.matchAll(/^```ts\n([^]*?)^```/gm)) {
      writeFileSync(join(FOLDER, `${basename(page, ".md")}-${samples++}.ts`), code);
    }
  }
  const config = {
    extends: "../tsconfig.json",
    compilerOptions: {
      paths: {
        "@langchain/community/*": ["../examples/pdf/node_modules/@langchain/community/dist/*.d.ts"],
      },
      noUnusedLocals: false,
    },
    include: ["*.ts"],
  };
  writeFileSync(join(FOLDER, "tsconfig.json"), JSON.stringify(config));
  execFileSync("npx", ["tsc", "-p", FOLDER], { stdio: "inherit" });
  const recipes = readdirSync(FOLDER).filter((name) => name.startsWith("recipes-"));
  for (const name of recipes)
    execFileSync(process.execPath, ["--import", "tsx", join(FOLDER, name)], { stdio: "inherit" });
  console.log(`${recipes.length} recipes run.`);
  console.log(`${samples} code samples on ${pages.length} pages and in hover text type-check.`);
} finally {
  rmSync(FOLDER, { recursive: true });
}
