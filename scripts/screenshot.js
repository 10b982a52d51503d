// Renews the README's picture: node scripts/screenshot.js
import { launchChromium } from "../test/browser/chromium.js";
import { buildPlayground, settled } from "../test/browser/playground.js";

const browser = await launchChromium();
const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
await page.goto(buildPlayground());
await settled(page);
await page
  .locator("#ours .body")
  .nth(1)
  .evaluate((body) => body.focus({ preventScroll: true }));
await page.screenshot({ path: "docs/playground.png", animations: "disabled" });
await browser.close();
