import { describe, expect, test } from "vitest";
import { contracts, tableOf } from "../chains/market.js";
import { EXCEL } from "./hosts.js";
import { chart, settled, showTab } from "./pane.js";
import { button, eventually, field, useSite } from "./site.js";

const open = useSite();

const TABS = ["Settings", "Tune", "Explore", "Formulas"];

async function unfoldCharts(page) {
  for (const title of await page.locator(".fold > summary").allInnerTexts()) await chart(page, title);
}

/** Unfolds all that a tab has to show, its warnings included. */
const UNFOLD = {
  async Settings(page) {
    for (const summary of await page.locator("summary").all()) await summary.click();
    await button(page, "Edit option").click();
    await field(page, "Vol").fill("25");
    await field(page, "Seed").fill("2");
    await button(page, "Use selected cell").click();
  },
  async Tune(page) {
    await field(page, "Price within").fill("0.01");
    await button(page, "Find settings").click();
    await unfoldCharts(page);
  },
  async Explore(page) {
    await unfoldCharts(page);
    await expectTidy(page, "Option");
    const quotes = tableOf(contracts({ expiries: [46178, 46465], strikes: [95, 100, 105] }));
    await EXCEL.enter(page, "H1:L13", quotes);
    await EXCEL.select(page, "H1:L13");
    await button(page, "Spot, time and options").click();
    await field(page, "As of").fill("2026-03-02");
    await chart(page, "Smile");
    await unfoldCharts(page);
    await EXCEL.select(page, "A1");
  },
  async Formulas(page) {
    await page.locator(".formula summary").first().click();
    await button(page, "Insert at selected cell").click();
    await page.getByText("Inserted in A1").waitFor();
    await button(page, "Insert at selected cell").click();
    await page.getByRole("alertdialog").waitFor();
  },
};

const violations = (page) =>
  page.evaluate(async () =>
    (await window.axe.run()).violations.map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html)}`),
  );

/** The parts of the pane that reach past its edge or scroll sideways. */
const overflowing = (page) =>
  page
    .locator(".pane, .pane *")
    .evaluateAll((elements) =>
      elements
        .filter(
          (element) =>
            element.getBoundingClientRect().right > innerWidth ||
            (element.matches(".scroller") && element.scrollWidth > element.clientWidth),
        )
        .map((element) => element.outerHTML.slice(0, 100)),
    );

async function expectTidy(page, name) {
  await settled(page);
  expect(await overflowing(page), name).toEqual([]);
  expect(await violations(page), name).toEqual([]);
}

describe("the pane", () => {
  test.each([
    { width: 320, theme: "light", background: "#ffffff", colorScheme: "dark" },
    { width: 320, theme: "dark", background: "#262626", colorScheme: "light" },
    { width: 480, theme: "dark", colorScheme: "dark" },
  ])(
    "at $width pixels and $theme has no sideways scroll and no axe violation on any tab",
    async ({ width, theme, background, colorScheme }) => {
      const page = await open.excel({ viewport: { width, height: 700 }, colorScheme, excel: { background } });
      await page.addScriptTag({ path: "node_modules/axe-core/axe.min.js" });
      expect(await page.locator(".pane").getAttribute("data-theme")).toBe(theme);
      for (const tab of TABS) {
        await showTab(page, tab);
        await UNFOLD[tab](page);
        await expectTidy(page, tab);
      }
    },
  );

  test("has one tab stop for its tabs, moves between them by the arrow keys, and keeps the draft", async () => {
    const page = await open.excel();
    const selected = () =>
      page.getByRole("tab", { selected: true }).evaluate((tab) => tab === document.activeElement && tab.innerText);
    await field(page, "Nodes").fill("333");
    await page.getByRole("tab", { name: "Settings" }).focus();
    for (const [key, name] of [
      ["ArrowRight", "Tune"],
      ["End", "Formulas"],
      ["ArrowRight", "Settings"],
      ["ArrowLeft", "Formulas"],
      ["Home", "Settings"],
    ]) {
      await page.keyboard.press(key);
      await eventually(selected).toBe(name);
      expect(await page.getByRole("tabpanel", { name }).isVisible()).toBe(true);
    }
    await page.keyboard.press("Tab");
    expect(await page.evaluate(() => document.activeElement.innerText)).toBe("Use selected cell");
    expect(await field(page, "Nodes").inputValue()).toBe("333");
  });
});
