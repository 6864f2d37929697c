import { describe, expect, test } from "vitest";
import { EXCEL, HOSTS } from "./hosts.js";
import { sentColumns, showTab, study } from "./pane.js";
import { button, eventually, field, openTab, status, useSite } from "./site.js";

const open = useSite();

const card = (page) => page.locator(".study").innerText();

async function use(host, page, cell) {
  await host.select(page, cell);
  await button(page, "Use selected cell").click();
}

/** Puts a formula and its value in a cell without calculating it. */
const plant = (page, cell, formula, value) =>
  page.evaluate(
    ([address, planted]) => window.workbook.range(address).map((target) => Object.assign(target, planted)),
    [cell, { formula, value }],
  );

describe.each(HOSTS)("$name", (host) => {
  test("Use selected cell follows dates, dividends and curves, and Edit option keeps them", async () => {
    const page = await host.open(open);
    await host.addBlankSheet(page, "Dated");
    await host.enter(page, "A1:C3", [
      ["Payment date", "Ex-date", "Amount"],
      [46_460, 46_450, 0.6],
      [46_533, 46_523, 0.7],
    ]);
    await host.enter(page, "E1:F1", [
      [
        '=AMER.PRICE("put", 190, 195, 46556, "3m: 4%; 1y: 4%; 2y: 3%", 28%, , A1:C3, 46377)',
        // Hull's call again, which expires in half a year.
        '=IMPVOL("call", 42, 40, 46559.5, 10%, 4.7594, , , "asOf=2026-12-21")',
      ],
    ]);
    await use(host, page, "F1");
    await eventually(() => card(page)).toContain("Spot 42, vol 20%, rate 10%, as of 2026-12-21");
    await use(host, page, "E1");
    await eventually(() => card(page)).toContain("to 2027-06-18\n\nSpot 190, vol 28%, rate 4% on a curve, 2 dividends");
    await study(page, { "As of": "5 Mar 2027" });
    expect(await field(page, "Dividends").inputValue()).toBe("2027-03-04: 0.6; 2027-05-16: 0.7");
    expect(await card(page)).toContain("1 dividend, as of 2027-03-05");
    await study(page, { Expiry: "2m" });
    expect(await card(page)).toContain("strike 195, 0.167 years");
  });

  test("Use selected cell follows references, names, sums and spills to one option", async () => {
    const page = await host.open(open);
    await host.addBlankSheet(page, "Market data");
    await host.enter(page, "A1:B3", [
      [42, 0.1],
      [0.1, 0.5],
      [0.3, 0.75],
    ]);
    await host.defineName(page, "Interest", "'Market data'!$B$1");
    await host.addBlankSheet(page, "=<b>Desk");
    await host.enter(page, "A1:C3", [
      ["call", 35, 73],
      ["put", 40, 146],
      ["put", 45, 0],
    ]);
    await host.enter(page, "E1:I1", [
      [
        `=100*AMER.PSOR(A2, 'Market data'!$A$1, B2, C2/365, Interest, 25%, , 'Market data'!A2:B3, "exercise=bermudan; dates=4; seed=5")`,
        '=BS.PRICE(A1:A3, 42, B1:B3, 0.5, 0.1, 0.2, 0.01, , "headers=yes")',
        // Hull, Options, Futures and Other Derivatives, example 15.6: at a vol of 20% this call is 4.7594.
        '=IMPVOL("c", 42, 40, 0.5, 0.1, 4.7594)',
        '=BLACK.PRICE("put", 20, 21, 2, 0.09, 0.3)',
        '=BS.PRICE("put", 42, 40, C3, 0.1, 0.2)',
      ],
    ]);

    for (const [cell, expected] of [
      ["F4", "European put, strike 45, 0.5 years\n\nSpot 42, vol 20%, rate 10%, yield 1%"],
      ["F2", "European call, strike 35, 0.5 years"],
      ["G1", "European call, strike 40, 0.5 years\n\nSpot 42, vol 20%, rate 10%"],
      ["H1", "European put, strike 21, 2 years\n\nFuture 20, vol 30%, rate 9%"],
      [
        "E1",
        "Bermudan put, strike 40, 0.4 years\n\nSpot 42, vol 25%, rate 10%, 2 dividends, 4 exercise dates\n\nFrom =<b>Desk!E1",
      ],
    ]) {
      await use(host, page, cell);
      await eventually(() => card(page)).toContain(expected);
    }
    expect(await status(page)).toContain("sets its own seed, which");

    for (const [cell, reason] of [
      ["B1", "B1 does not price a plain call or put"],
      ["I1", "nothing to study"],
    ]) {
      await use(host, page, cell);
      await eventually(() => status(page)).toContain(reason);
      expect(await card(page)).toContain("Bermudan put");
    }

    const [[position]] = await host.values(page, "E1");
    await showTab(page, "Explore");
    const { Spot, Bermudan } = await sentColumns(host, page, "Price against spot");
    expect(100 * Bermudan[Spot.indexOf(42)]).toBeCloseTo(position, 2);
    expect((await host.values(page, "A2"))[0][0]).toContain("From =<b>Desk!E1");
  });

  test("every tab gives the reason for the selected cell's error, until it is mended", async () => {
    const page = await host.open(open);
    await host.addBlankSheet(page, "My book");
    await host.enter(page, "A1:B2", [
      [0.2, '=BS.PRICE("call", 42, 40, 30/365, 0.1, A1:A2)'],
      [20, ""],
    ]);
    await host.select(page, "B2");
    for (const tab of ["Settings", "Tune", "Explore", "Formulas"]) {
      await openTab(page, tab);
      await eventually(() => status(page)).toMatch(/B2 is #VALUE!\s+vol 20 is 2000% a year/);
    }
    await host.enter(page, "A2", [[0.3]]);
    await eventually(() => status(page)).toBe("");
  });

  test("the foot of the pane names a blank years or rate, but not a spare row or a blank yield", async () => {
    const page = await host.open(open);
    await host.addBlankSheet(page, "Blanks");
    await host.enter(page, "A1:B3", [
      ["call", 73],
      ["put", 146],
      ["put", 219],
    ]);
    await host.enter(page, "A4", [["call"]]);
    await host.enter(page, "F1", [["=BS.PRICE(A1:A6, 42, 40, B1:B6/365, $D$1, 0.2, D2)"]]);
    await host.select(page, "F2");
    await eventually(() => status(page)).toMatch(/^B4 \(years\), D1 \(rate\) are blank/m);
    await host.enter(page, "D1", [[0]]);
    await eventually(() => status(page)).toMatch(/^B4 \(years\) is blank/);
    await host.enter(page, "B4", [[30]]);
    await eventually(() => status(page)).toBe("");
  });
});

test("in Excel, the pane reads an argument that is a spill, and explains a #REF! that came out as #VALUE!", async () => {
  const page = await open.excel();
  await EXCEL.enter(page, "A1:D1", [
    ["={35;45}", '=BS.PRICE("put", 42, A1#, 0.5, 0.1, 0.2)', 1, '=BS.PRICE("put", 42, C1#, 0.5, 0.1, 0.2)'],
  ]);
  // No call from this cell is on record, so only the sheet can say what A1# holds.
  await plant(page, "E1", '=BS.PRICE("call", 42, $A$1#, 0.25, 0.1, 0.2)', 1);
  for (const [cell, expected] of [
    ["B2", "put, strike 45, 0.5 years"],
    ["E1", "call, strike 35, 0.25 years"],
  ]) {
    await use(EXCEL, page, cell);
    await eventually(() => card(page)).toContain(expected);
  }
  await EXCEL.select(page, "D1");
  await eventually(() => status(page)).toMatch(/D1 is #VALUE!\s+strike is #REF!/);
});

test("a pane that Excel has closed reads nothing until it opens again", async () => {
  const page = await open.excel({ excel: { isPaneClosed: true } });
  await EXCEL.enter(page, "A1", [['=BS.PRICE("cal", 42, 40, 0.5, 0.1, 0.2)']]);
  expect(page.workers()).toEqual([]);
  await page.evaluate(() => window.excel.announcePane("Visible"));
  await eventually(() => status(page)).toContain('type "cal"');
  expect(await page.evaluate(() => window.excel.isSelectionHeard())).toBe(true);
  await page.evaluate(() => window.excel.announcePane("Hidden"));
  await eventually(() => page.evaluate(() => window.excel.isSelectionHeard())).toBe(false);
});

describe("a formula that has moved since it was computed", () => {
  test("is read from the sheet, never from what was last computed at its address", async () => {
    const page = await open.excel();
    await EXCEL.enter(page, "A1", [['=BS.PRICE("call", 42, 40, 1/2, 0.1, -1)']]);
    await plant(page, "A1", '=BS.PRICE("cal", 42, 50, 0.5, 0.1, 0.2)', { error: "#VALUE!" });
    await EXCEL.select(page, "A1");
    await eventually(() => status(page)).toContain('type "cal"');

    await plant(page, "A1", '=BS.PRICE("call", 42, 50, 1/4, 0.1, 0.2)', 1);
    await use(EXCEL, page, "A1");
    await eventually(() => status(page)).toContain("The value of years, 1/4, is not known");
  });
});
