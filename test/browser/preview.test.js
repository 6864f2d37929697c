import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { LONG_GRID, watchLongWork } from "./long-work.js";
import { moveTo, settledAt, typeInto, valueAt, valuesAt } from "./preview-grid.js";
import { button, eventually, field, previewReady, status, useSite } from "./site.js";

const open = useSite();

const WORKBOOK = "optionsheet.workbook";
const fixture = (name) => readFileSync(`test/fixtures/stored/${name}.json`, "utf8");
const number = expect.any(Number);

/** The European, Monte Carlo and American prices of the example's one-year put. */
const putPrices = async (page) => (await settledAt(page, "H16:J16"))[0];

async function tabTo(page, target) {
  for (let presses = 0; presses < 40; presses++) {
    if (await target.evaluate((element) => element === document.activeElement)) return;
    await page.keyboard.press("Tab");
  }
  throw new Error(`Tab never reached ${target}.`);
}

describe("the preview, by keyboard", () => {
  test("opens on a priced book, whose cells move with the grid size and the seed, and keeps it all on a reload", async () => {
    const page = await open.preview();
    await eventually(() => putPrices(page)).toEqual([number, number, number]);
    const [european, simulated, american] = await putPrices(page);
    expect(simulated).toBeCloseTo(european, 1);
    expect(american).toBeGreaterThan(european);

    await page.keyboard.press("F6");
    for (const [label, text] of [
      ["Nodes", "40"],
      ["Seed", "2"],
    ]) {
      await tabTo(page, field(page, label));
      await page.keyboard.type(text);
    }
    await page.keyboard.press("Enter");
    await eventually(async () => (await putPrices(page))[2]).not.toBe(american);
    const moved = await putPrices(page);
    expect(moved).toEqual([european, expect.closeTo(european, 1), expect.closeTo(american, 1)]);
    expect(moved[1]).not.toBe(simulated);

    await page.keyboard.press("F6");
    await typeInto(page, "A5", "90");
    await eventually(async () => (await putPrices(page))[0]).toBeGreaterThan(european + 3);
    const edited = await putPrices(page);

    await page.reload();
    await previewReady(page);
    expect(await field(page, "Nodes").inputValue()).toBe("40");
    expect(await valueAt(page, "A5")).toBe(90);
    await typeInto(page, "A21", "=MC.PRICE(B16,A5,C16,1,B5,E16,C5)");
    await eventually(() => valueAt(page, "A21")).toBe(edited[1]);
    expect(await putPrices(page)).toEqual(edited);
  });

  test("a typed formula spills, and the pane gives the reason for an error in it", async () => {
    const page = await open.preview();
    // Hull, Options, Futures and Other Derivatives, example 15.6.
    await typeInto(page, "A21", '=BS.PRICE({"call";"put";"<i>x";""},42,40,0.5,10%,20%,,,"show=price")');
    await eventually(() => valuesAt(page, "A21:A24")).toEqual([
      [expect.closeTo(4.76, 2)],
      [expect.closeTo(0.81, 2)],
      [{ error: "#VALUE!" }],
      [""],
    ]);
    await moveTo(page, "A23");
    await eventually(() => status(page)).toMatch(/A23 is #VALUE!\s+type "<i>x" is neither/);
    await moveTo(page, "A22");
    await eventually(() => status(page)).toBe("");
    const { startX, startY } = await page.evaluate(() =>
      window.univerAPI.getActiveWorkbook().getActiveSheet().getRange("A23").getCell(),
    );
    const grid = await page.locator("canvas[id^=univer-sheet-main]").boundingBox();
    await page.mouse.move(grid.x + startX + 20, grid.y + startY + 10, { steps: 2 });
    await page.getByText('type "<i>x" is neither').waitFor();
  });

  test("calculation goes on after Cancel, and after a formula inside MAP", async () => {
    const page = await open.preview();
    await typeInto(page, "A21", '=MAP(C9:C10,LAMBDA(k,BS.PRICE("call",42,k,0.5,0.1,0.2)))');
    await typeInto(page, "C21", '=MC.PRICE("call",42,40,0.5,0.1,0.2,0,,"paths=1e9")');
    await button(page, "Cancel").press("Enter");
    await eventually(() => valueAt(page, "C21")).toEqual({ error: "#N/A" });
    await page.getByRole("tab", { name: "Settings" }).press("F6");
    await typeInto(page, "E21", '=BS.PRICE("call",42,40,0.5,0.1,0.2)');
    await eventually(() => valueAt(page, "E21")).toEqual(expect.closeTo(4.76, 2));
  });

  test("a long cell that is typed over holds nothing up", async () => {
    const page = await open.preview();
    const longWork = await watchLongWork(page);
    await typeInto(
      page,
      "A21",
      `=AMER.PSOR("put",36,40,1,0.06,0.2,0,,"nodes=${LONG_GRID.nodes}; steps=${LONG_GRID.steps}")`,
    );
    await longWork.started();
    await eventually(() => status(page)).toContain("Computing");
    await typeInto(page, "A21", '=BS.PRICE("call",42,40,0.5,0.1,0.2)');
    await eventually(() => valueAt(page, "A21")).toEqual(expect.closeTo(4.76, 2));
    await longWork.stopped();
  });
});

describe("the preview's saved workbook", () => {
  test("of version 1 opens, and is computed with the saved settings", async () => {
    const page = await open.preview({
      stored: { [WORKBOOK]: fixture("workbook-1"), "optionsheet.settings": fixture("settings-1") },
    });
    await eventually(() => valuesAt(page, "A1:B3")).toEqual([
      ["Spot", 42],
      ["Call", expect.closeTo(4.76, 2)],
      ["nodes", 240],
    ]);
  });

  test.each(['{"version":1,"workb', '{"version":99,"workbook":{}}'])("%s is set aside with a notice", async (text) => {
    const page = await open.preview({ stored: { [WORKBOOK]: text, "optionsheet.settings": "{" } });
    expect(await page.locator("aside").getByRole("alert").allInnerTexts()).toEqual([
      expect.stringContaining("saved workbook is damaged or from a newer version"),
      expect.stringContaining("settings are damaged"),
    ]);
    await eventually(() => putPrices(page)).toEqual([number, number, number]);
    expect(await page.evaluate(() => ({ ...localStorage }))).toMatchObject({
      [`${WORKBOOK}.unreadable`]: text,
      "optionsheet.settings": "{",
    });
  });
});
