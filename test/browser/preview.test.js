import { describe, expect, test } from "vitest";
import { LONG_GRID, watchLongWork } from "./long-work.js";
import {
  addBlankSheet,
  fill,
  moveTo,
  pointAt,
  settledAt,
  typeInto,
  valueAt,
  valuesAt,
  watchDrawing,
} from "./preview-grid.js";
import { button, eventually, field, previewReady, status, useSite } from "./site.js";

const open = useSite();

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

    page.on("dialog", (dialog) => dialog.accept());
    await page.reload();
    await previewReady(page);
    expect(await field(page, "Nodes").inputValue()).toBe("40");
    expect(await valueAt(page, "A5")).toBe(90);
    await typeInto(page, "A21", "=MC.PRICE(B16,A5,C16,(D16-E5)/365,B5,E16,C5)");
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
    await pointAt(page, "A23");
    await page.getByText('type "<i>x" is neither').waitFor();
  });

  test("calculation goes on after Cancel", async () => {
    const page = await open.preview();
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

test("a negative sum of money with thousands is a number, pasted or typed, unless it is entered as text", async () => {
  const page = await open.preview({ permissions: ["clipboard-read", "clipboard-write"] });
  await addBlankSheet(page);
  await typeInto(page, "A1", "-$1,000.50");
  await typeInto(page, "A2", "'-$4,000.00");
  await page.evaluate(() => navigator.clipboard.writeText("-$1,920.00\t1\n$57,000.00\t2"));
  await page.keyboard.press("ControlOrMeta+v");
  await eventually(() => valuesAt(page, "A1:A4")).toEqual([[-1000.5], ["-$4,000.00"], [-1920], [57000]]);
});

test("the name box goes to a cell past the sheet's edge, and what is typed there outlasts a reload", async () => {
  const page = await open.preview();
  await addBlankSheet(page);
  await page.locator("[data-u-comp=defined-name] input").fill("ad2000");
  await page.keyboard.press("Enter");
  await eventually(() => page.evaluate(() => window.workbook.selectedCell())).toMatchObject({
    place: { row: 1999, column: 29 },
  });
  await page.keyboard.type("=");
  await page.keyboard.insertText("6*7");
  await page.keyboard.press("Enter");
  await eventually(() => valuesAt(page, "AD2000")).toEqual([[42]]);
  page.on("dialog", (dialog) => dialog.accept());
  await page.reload();
  await previewReady(page);
  await eventually(() => valuesAt(page, "AD2000")).toEqual([[42]]);
});

test("a new sheet rounds numbers, shows dates, grows to fit, copies a whole spill and fetches nothing as it is typed in", async () => {
  const page = await open.preview({ permissions: ["clipboard-read", "clipboard-write"] });
  const missing = [];
  page.on("response", (response) => response.ok() || missing.push(response.url()));
  await addBlankSheet(page);
  const drawn = await watchDrawing(page);
  await typeInto(page, "A1", '=BS.PRICE("call",100,100,1,5%,20%)');
  await typeInto(page, "A2", "Ceci est une phrase en français");
  await page.evaluate(() =>
    window.univerAPI
      .getActiveWorkbook()
      .getActiveSheet()
      .getRange("A4:D6")
      .setValues([
        ["expiry", "type", "strike", "price"],
        [46374, "call", 100, 9],
        [46374, "put", 100, 6],
      ]),
  );
  await fill(page, { A8: '=CHAIN.VOLS(A4:D6,"european",4%,100,,"asOf=2026-03-20")', Z1: "=SEQUENCE(1200,3)" });
  await eventually(drawn).toEqual(expect.arrayContaining([expect.stringMatching(/^10\.45058\d*$/), "2026-12-18"]));
  expect(await settledAt(page, "AB1200")).toEqual([[3600]]);

  await page.evaluate(() => void window.univerAPI.getActiveWorkbook().getActiveSheet().getRange("Z1:AA2").activate());
  await page.keyboard.press("ControlOrMeta+c");
  await eventually(() => page.evaluate(() => navigator.clipboard.readText())).toMatch(/^1\t2\r?\n4\t5$/);
  expect(missing).toEqual([]);
});
