// Retakes docs/images from the build: node scripts/take-screenshots.js
import { createServer } from "node:http";
import { once } from "node:events";
import sirv from "sirv";
import { launchBrowser, newPage } from "../test/browser/browser.js";

const server = createServer(sirv("dist/preview"));
await once(server.listen(0, "127.0.0.1"), "listening");
const url = `http://127.0.0.1:${server.address().port}/`;
const browser = await launchBrowser();
const page = await newPage(browser, url, { viewport: { width: 1440, height: 780 }, deviceScaleFactor: 1.5 });
page.setDefaultTimeout(120_000);

const click = (role, name) => page.locator(".pane").getByRole(role, { name, exact: true }).click();
const toggle = (title) => page.locator("summary", { hasText: title }).click();

/** Selects a cell once it has its result, from which the pane takes its arguments. */
async function select(sheet, cell) {
  const isReady = ([name, address]) =>
    window.workbook?.readRange(address, name).then((values) => values?.[0][0] && !values[0][0].error);
  while (!(await page.evaluate(isReady, [sheet, cell]))) await page.waitForTimeout(200);
  await page.evaluate(
    (address) => void window.univerAPI.getActiveWorkbook().getActiveSheet().getRange(address).activate(),
    cell,
  );
}

async function picture(target, options) {
  await page.mouse.move(0, 0);
  await page.waitForTimeout(1000);
  await page.waitForFunction(() => !document.querySelector(".pane [aria-busy=true]"));
  const failures = [...page.problems, ...(await page.locator(".pane .failure").allInnerTexts())];
  if (failures.length > 0) throw new Error(failures.join("\n"));
  return target.screenshot(options);
}

await page.goto(url);
await select("Option book", "J16");
await click("button", "Use selected cell");
const pane = page.locator("#pane");
const tabs = [await picture(pane)];

await click("tab", "Tune");
await picture(page, { path: "docs/images/workbook.png" });
await toggle("Error against grid size");
await toggle("Gamma and Rannacher steps");
await click("button", "Find settings");
await picture(pane);
await page.locator(".find").evaluate((form) => form.parentElement.scrollTo(0, form.offsetTop - 12));
tabs.push(await picture(pane));

await page.emulateMedia({ colorScheme: "dark" });
await click("tab", "Explore");
await toggle("Price against spot");
await toggle("Exercise boundary");
tabs.push(await picture(pane));

await page.emulateMedia({ colorScheme: "light" });
await page.setViewportSize({ width: 1440, height: 1240 });
await click("tab", "Formulas");
await click("button", "Insert example: Desk book");
await select("Desk book", "A8");
await click("tab", "Explore");
await page.getByLabel("Underlying", { exact: true }).selectOption("INDX");
await picture(page, { path: "docs/images/book.png", scale: "css" });

const images = tabs.map(
  (png) => `<img src="data:image/png;base64,${png.toString("base64")}" width="359" style="border: 1px solid #d1d1d1">`,
);
await page.goto("about:blank");
await page.setContent(`<div style="display: inline-flex; gap: 16px">${images.join("")}</div>`);
await page.locator("div").screenshot({ path: "docs/images/pane.png", omitBackground: true });
await browser.close();
server.close();
