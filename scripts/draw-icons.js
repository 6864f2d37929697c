// Redraws assets/icon-*.png from assets/icon.svg: node scripts/draw-icons.js
import { readFileSync } from "node:fs";
import { launchBrowser } from "../test/browser/browser.js";

const browser = await launchBrowser();
const page = await browser.newPage();
await page.setContent(`<body style="margin: 0; display: grid">${readFileSync("assets/icon.svg", "utf8")}</body>`);
for (const size of [16, 32, 64, 80, 128]) {
  await page.setViewportSize({ width: size, height: size });
  await page.screenshot({ path: `assets/icon-${size}.png`, omitBackground: true });
}
await browser.close();
