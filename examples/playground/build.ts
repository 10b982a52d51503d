// Builds the playground into one HTML file, and prints its path: npm run playground
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { SCRIPT, STYLE } from "../../src/cli/page-assets.js";

const pathOf = (name: string): string => fileURLToPath(new URL(name, import.meta.url));

async function bundle(entry: string): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [pathOf(entry)],
    bundle: true,
    minify: true,
    // The library's warnings name the splitter's class.
    keepNames: true,
    charset: "utf8",
    write: false,
    // The page counts only cl100k_base, so the other vocabularies are never loaded.
    external: ["r50k_base", "p50k_base", "o200k_base"].map(
      (name) => `gpt-tokenizer/bpeRanks/${name}`,
    ),
    plugins: [
      {
        // The command's page shares a file with its terminal output, which a browser does not use.
        name: "without-node",
        setup: (bundler) =>
          bundler.onResolve({ filter: /^node:/ }, () => ({ external: true, sideEffects: false })),
      },
    ],
  });
  return outputFiles[0].text;
}

const parts: Record<string, string> = {
  side: readFileSync(pathOf("side.html"), "utf8"),
  style: `<style>${STYLE}${readFileSync(pathOf("style.css"), "utf8")}</style>`,
  // The worker's code holds "<!--" and "<script", which would confuse the HTML parser.
  worker: `<script type="application/json" id="worker">${JSON.stringify(await bundle("worker.ts")).replaceAll("<", "\\u003c")}</script>`,
  script: `<script>${SCRIPT}${await bundle("page.ts")}</script>`,
};
const template = readFileSync(pathOf("template.html"), "utf8");
const output = pathOf("playground.html");
writeFileSync(
  output,
  template.replace(/<!-- (\w+) -->/g, (_, name: string) => parts[name]),
);
console.log(output);
