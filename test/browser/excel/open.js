import { newPage } from "../browser.js";

const OFFICE_JS = "https://appsforoffice.microsoft.com/lib/1/hosted/";
const SCRIPTS = ["calculation", "workbook", "object-model", "native-host"];

/**
 * Opens the built add-in under Microsoft's office.js, served from its npm package, with a scripted Excel beneath it.
 * `excel` sets up that Excel: `settings`, `background`, `isReadOnly` and `isPaneClosed`.
 * `prepare` gets the page before it loads.
 */
export async function openInExcel(browser, url, { excel = {}, prepare, ...options } = {}) {
  const page = await newPage(browser, url, { viewport: { width: 350, height: 800 }, ...options });
  await page.route(`${OFFICE_JS}**`, (route) => {
    const file = new URL(route.request().url()).pathname.replace(new URL(OFFICE_JS).pathname, "");
    return route.fulfill({ path: `node_modules/@microsoft/office-js/dist/${file}` });
  });
  await page.addInitScript((given) => (window.excelOptions = given), excel);
  for (const name of SCRIPTS) await page.addInitScript({ path: `test/browser/excel/${name}.js` });
  await prepare?.(page);
  await page.goto(url);
  await page.evaluate(() => window.excel.ready);
  return page;
}

/** Calls formulas as cells would, in one message, and gives their tables. Each call is `[name, args]`. */
export const callAll = (page, calls) => page.evaluate((all) => window.excel.call(all), calls);

export const call = async (page, name, ...args) => (await callAll(page, [[name, args]]))[0];
