import { describe, expect, test } from "vitest";
import { DEFAULT_SETTINGS, SETTINGS } from "../../src/settings/schema.ts";
import version1 from "../fixtures/stored/settings-1.json";
import { evaluate } from "../support/evaluate.js";
import { call } from "./excel/open.js";
import { button, eventually, field, status, useSite } from "./site.js";

const open = useSite();

const KEY = "optionsheet.settings";
const PUT = ["put", 36, 40, 1, 0.06, 0.2];

const holding = (stored) => ({ excel: { settings: { [KEY]: JSON.stringify(stored) } } });
const saved = (page) => page.evaluate((key) => JSON.parse(window.excel.settings[key] ?? "null"), KEY);
const inForce = async (page) => Object.fromEntries(await call(page, "OPT.SETTINGS"));

async function apply(page) {
  await button(page, "Apply").click();
  await eventually(() => status(page)).toContain("Settings applied");
}

describe("the Settings tab, under office.js", () => {
  test("has a control and a line of help for every setting, the advanced ones folded away", async () => {
    const page = await open.excel();
    for (const { label, help, isAdvanced } of Object.values(SETTINGS)) {
      const control = field(page, label);
      expect(await page.locator(`#${await control.getAttribute("aria-describedby")}`).textContent()).toBe(help);
      expect(await control.isVisible(), label).toBe(!isAdvanced);
    }
  });

  test("checks a value as it is typed, and will not apply a wrong one", async () => {
    const page = await open.excel();
    await field(page, "Nodes").fill("<b>5</b>");
    expect(await page.locator("#setting-nodes-help").innerText()).toContain('nodes "<b>5</b>"');
    expect(await field(page, "Nodes").getAttribute("aria-invalid")).toBe("true");
    expect(await button(page, "Apply").isDisabled()).toBe(true);
    await page.keyboard.press("Enter");
    await field(page, "Nodes").fill("1,000");
    expect(await button(page, "Apply").isDisabled()).toBe(false);
    expect(await saved(page)).toBeNull();
  });

  test("a draft reaches the cells only on Apply, which saves it and recalculates this workbook alone", async () => {
    const page = await open.excel();
    await field(page, "Nodes").fill("400");
    await field(page, "Control variate").uncheck();
    expect(await inForce(page)).toMatchObject({ nodes: DEFAULT_SETTINGS.nodes, control: "yes" });
    await apply(page);
    expect(await saved(page)).toEqual({ version: 1, values: { ...DEFAULT_SETTINGS, nodes: 400, control: false } });
    expect(await page.evaluate(() => window.workbook.calculations)).toEqual(["Sheet1"]);
    expect(await inForce(page)).toMatchObject({ nodes: 400, control: "no" });
  });

  test("Apply during the editing of a cell saves at once, and recalculates when that ends", async () => {
    const page = await open.excel();
    await page.evaluate(() => window.excel.startEditing());
    await field(page, "Seed").fill("9");
    await button(page, "Apply").click();
    await eventually(() => saved(page)).toMatchObject({ values: { seed: 9 } });
    expect(await page.evaluate(() => window.workbook.calculations)).toEqual([]);
    await page.evaluate(() => window.excel.endEditing());
    await eventually(() => status(page)).toContain("Settings applied");
    expect(await page.evaluate(() => window.workbook.calculations)).toEqual(["Sheet1"]);
  });

  test("a co-author's settings are taken up when the pane gains focus, and what is being typed stays", async () => {
    const page = await open.excel();
    await field(page, "Nodes").fill("400");
    await page.evaluate(
      ([key, stored]) => {
        window.excel.settings[key] = JSON.stringify(stored);
        window.dispatchEvent(new Event("focus"));
      },
      [KEY, { version: 1, values: { nodes: 500, seed: 7 } }],
    );
    await eventually(() => status(page)).toContain("A co-author changed the settings");
    expect(await inForce(page)).toMatchObject({ nodes: 500, seed: 7 });
    expect([await field(page, "Nodes").inputValue(), await field(page, "Seed").inputValue()]).toEqual(["400", "7"]);
    expect(await page.evaluate(() => window.workbook.calculations)).toEqual(["Sheet1"]);
  });

  test("New seed draws another seed, and Reset fills in the defaults", async () => {
    const page = await open.excel(holding(version1));
    await button(page, "New seed").click();
    expect(await field(page, "Seed").inputValue()).toMatch(/^(?!7$)\d+$/);
    await button(page, "Reset").click();
    expect(await saved(page)).toEqual(version1);
    await apply(page);
    expect((await saved(page)).values).toEqual(DEFAULT_SETTINGS);
  });

  test("a reopened workbook computes with its settings from the first call", async () => {
    const callAtOnce = (args) =>
      (window.first = window.excel.ready.then(() => window.excel.call([["MC.PRICE", args]])));
    const page = await open.excel({ ...holding(version1), prepare: (blank) => blank.addInitScript(callAtOnce, PUT) });
    const [[[price]]] = await page.evaluate(() => window.first);
    expect(price).toBeCloseTo((await evaluate("MC.PRICE", PUT, version1.values))[0][0], 10);
  });

  test.each([
    ["damaged", { version: 1, values: { nodes: "many", seed: 7 } }],
    ["newer", { version: 99, values: { seed: 7, novelty: true } }],
  ])("%s settings show a notice, and stay in the file until Apply", async (word, stored) => {
    const page = await open.excel(holding(stored));
    expect(await page.getByRole("alert").innerText()).toContain(word);
    expect(await inForce(page)).toMatchObject({ nodes: DEFAULT_SETTINGS.nodes, seed: 7 });
    expect(await saved(page)).toEqual(stored);
    await apply(page);
    expect(await saved(page)).toEqual({ version: 1, values: { ...DEFAULT_SETTINGS, seed: 7 } });
    expect(await page.getByRole("alert").count()).toBe(0);
  });

  test("settings that cannot be saved are not put in force, and the draft is kept", async () => {
    const page = await open.excel({ excel: { isReadOnly: true } });
    await field(page, "Seed").fill("9");
    await button(page, "Apply").click();
    await eventually(() => status(page)).toContain("Could not save the settings");
    expect(await inForce(page)).toMatchObject({ seed: DEFAULT_SETTINGS.seed });
    expect(await field(page, "Seed").inputValue()).toBe("9");
  });
});
