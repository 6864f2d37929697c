import fc from "fast-check";
import { expect, test } from "vitest";
import { addBlankSheet, fill, pointAt, settledAt, typeInto, valuesAt, watchDrawing } from "./preview-grid.js";
import { editAndComputeAfresh, editedSheet } from "./random-sheets.js";
import { eventually, status, useSite } from "./site.js";

const open = useSite();

const near = (value) => expect.closeTo(value, 2);
// Hull, Options, Futures and Other Derivatives, example 15.6: spot 42, strike 40, half a year, 10% and 20%.
const [CALL, PUT] = [near(4.76), near(0.81)];
const [BUSY, CANCELLED] = [{ error: "#BUSY!" }, { error: "#N/A" }];

async function blankSheet() {
  const page = await open.preview();
  await addBlankSheet(page);
  return page;
}

test("a total reads the spills of this edit, and recovers with its row", async () => {
  const page = await blankSheet();
  await fill(page, {
    A1: 100,
    A3: 90,
    A4: 110,
    B3: "=A1+0*A3:A4",
    C3: '=AMER.GREEKS("call",B3:B4,A3:A4,1,5%,20%)',
    D6: "=SUMPRODUCT(B3:B4,D3:D4)",
    E6: "=SUM(D3:D4)",
  });
  // The sum of N(d1) over the two strikes, times the spot. A call with no dividend is never exercised early.
  for (const [spot, cashDelta] of [
    [120, 209.63],
    [80, 41.01],
  ]) {
    await fill(page, { A1: spot });
    expect(await settledAt(page, "D6")).toEqual([[near(cashDelta)]]);
  }
  await fill(page, { A4: "x" });
  expect(await settledAt(page, "E6")).toEqual([[{ error: "#VALUE!" }]]);
  await fill(page, { A4: 110 });
  expect(await settledAt(page, "D6:E6")).toEqual([[near(41.01), near(41.01 / 80)]]);
});

test("after any edits, a sheet of spills and totals equals the same sheet computed afresh", async () => {
  const page = await blankSheet();
  const asDrawn = (value) =>
    typeof value === "number"
      ? expect.closeTo(value, -Math.log10(1e-9 * (1 + Math.abs(value))))
      : (value?.error ?? value);
  await fc.assert(
    fc.asyncProperty(editedSheet, async (sheet) => {
      const { after, drawn, afresh } = await page.evaluate(editAndComputeAfresh, { ...sheet, area: "A1:I12" });
      expect(after).toEqual(afresh);
      expect(drawn).toEqual(afresh.map((row) => row.map(asDrawn)));
    }),
    { seed: 1, numRuns: 25, endOnFailure: true },
  );
});

test("X1# is all that spills from X1, and follows its size", async () => {
  const page = await blankSheet();
  await fill(page, { A1: 2, B1: "=SEQUENCE(A1,1,42,0)", C1: '=BS.PRICE("put",B1#,40,0.5,10%,20%,,,"show=price")' });
  await typeInto(page, "D1", "=SUM(B1#)");
  await eventually(() => valuesAt(page, "C1#")).toEqual([[PUT], [PUT]]);
  await fill(page, { A1: 3 });
  expect(await settledAt(page, "C1#")).toEqual([[PUT], [PUT], [PUT]]);
  expect(await settledAt(page, "D1")).toEqual([[126]]);
  // No array is cut down to the formula's own row.
  await fill(page, { E1: "=SUM(B1:B3+1)", E2: "=SUM(COUNTIFS(B1:B3,B1:B3))", E3: "=SUM(IF(A1>0,B1:B3))" });
  expect(await settledAt(page, "E1:E3")).toEqual([[129], [9], [126]]);
  // H1 comes first, so its spill puts out the one that it has just read.
  await fill(page, { G2: "=SEQUENCE(1,2)", H1: "=IFERROR(G2,-1)*{1;1}" });
  expect(await settledAt(page, "G1:H2")).toEqual([
    [null, -1],
    [{ error: "#SPILL!" }, -1],
  ]);
  await fill(page, { B3: "in the way" });
  expect(await settledAt(page, "B1:D1")).toEqual([[{ error: "#SPILL!" }, { error: "#REF!" }, { error: "#REF!" }]]);
});

test("our formulas work inside every LAMBDA, and a row that cannot fit one cell says so", async () => {
  const page = await blankSheet();
  const price = (type, spot = 42) => `BS.PRICE(${type},${spot},40,0.5,0.1,0.2)`;
  await fill(page, {
    A1: "call",
    A2: "put",
    B1: `=MAKEARRAY(2,1,LAMBDA(r,c,${price("INDEX(A1:A2,r)")}))`,
    C1: `=MAP(A1:A2,LAMBDA(t,${price("t")}))`,
    D1: `=BYROW(A1:A2,LAMBDA(t,${price("t")}))`,
    E1: `=SCAN(0,A1:A2,LAMBDA(sum,t,sum+${price("t")}))`,
    F1: `=LET(s,42,${price("A1", "s")})`,
    F2: "=BYROW(A1:A2,LAMBDA(t,BS.GREEKS(t,42,40,0.5,0.1,0.2)))",
  });
  expect(await settledAt(page, "B1:F2")).toEqual([
    [CALL, CALL, CALL, CALL, CALL],
    [PUT, PUT, PUT, near(4.76 + 0.81), { error: "#CALC!" }],
  ]);
  await page.evaluate(() => void window.univerAPI.getActiveWorkbook().getActiveSheet().getRange("F2").activate());
  await eventually(() => status(page)).toMatch(/F2 is #CALC!\s+One cell cannot hold an array/);
});

test("cells show that they are being computed, then that the grid's ✕ abandoned them, until F9", async () => {
  const page = await blankSheet();
  await fill(page, { A1: 1000, B1: '=MC.PRICE("call",42,40,0.5,0.1,0.2,0,,"paths="&A1)', B2: "=IFERROR(2*B1,0)" });
  expect(await settledAt(page, "B1:B2")).toEqual([[expect.any(Number)], [expect.any(Number)]]);
  const drawn = await watchDrawing(page);
  await fill(page, { A1: 1e9 });
  await eventually(drawn).toContain("#BUSY!");
  expect(await valuesAt(page, "B1:B2")).toEqual([[BUSY], [BUSY]]);
  await eventually(() => status(page)).toContain("Computing a formula");

  await page.locator("#sheet button:has(.univerjs-icon-close-icon):visible").last().click();
  expect(await settledAt(page, "B1:B2")).toEqual([[CANCELLED], [CANCELLED]]);
  await pointAt(page, "B2");
  const tooltip = page.getByText("The calculation was cancelled. Press F9");
  await tooltip.waitFor();
  await page.locator("#pane").hover();
  await tooltip.waitFor({ state: "detached" });

  // A total over cells that a spill has yet to reach is no more current than one that reads its first cell.
  await fill(page, { D1: '=MC.PRICE("call",42,{40;41},0.5,0.1,0.2,0,,"paths="&A1)', F1: "=SUM(D2:D3)", F2: "=1+1" });
  await eventually(() => valuesAt(page, "F1:F2")).toEqual([[BUSY], [2]]);
  await page.keyboard.press("F9");
  await eventually(() => valuesAt(page, "B1:B2")).toEqual([[BUSY], [BUSY]]);
});
