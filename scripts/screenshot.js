// Renews the README's picture: node scripts/screenshot.js, after a build.
import { execFileSync } from "node:child_process";
import { launchChromium } from "../test/browser/chromium.js";

const flags = "--html --chunk-size 400 --chunk-overlap 100 --tail-rate 0.4 docs/cuts.md".split(" ");
const browser = await launchChromium();
const page = await browser.newPage({ viewport: { width: 1200, height: 620 } });
await page.setContent(
  execFileSync(process.execPath, ["dist/cli/main.js", ...flags], { encoding: "utf8" }),
);
await page.locator('.body:not([data-head=""], [data-tail=""])').first().focus();
await page.screenshot({ path: "docs/chunks.png" });
await browser.close();
