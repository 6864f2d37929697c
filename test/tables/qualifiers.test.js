import { expect, test } from "vitest";
import { evaluate } from "../support/evaluate.js";

const BOOK = { quantity: 5, type: "call", strike: 95, years: 0.5, spot: 100, rate: 0.04, vol: 0.25 };

/** The value of a book whose column for a role has this header and cell. */
async function valueWith(role, header, cell, options = `columns=${role}:${header}`) {
  const headers = Object.keys(BOOK).map((name) => (name === role ? header : name));
  const rows = await evaluate("BOOK.GREEKS", [
    [headers, Object.values({ ...BOOK, [role]: cell })],
    null,
    null,
    null,
    options,
  ]);
  return rows[0][0].error ? rows[0][0] : rows[1][1];
}

test.each([
  ["quantity", "Qty (x100)", /scaled/],
  ["quantity", "Lots in 100s", /scaled/],
  ["strike", "Strike (%)", /percentage/],
  ["strike", "K as pct of spot", /percentage/],
  ["strike", "Strike (delta)", /a vol or a delta/],
  ["spot", "Value per contract", /whole contract/],
  ["vol", "Vol (daily)", /not for a year/],
  ["vol", "implied_variance", /variance/],
  ["years", "Hours left", /not in days/],
])("columns= does not make %s of %s", async (role, header, reason) => {
  const { message } = await valueWith(role, header, BOOK[role]);
  expect(message).toMatch(reason);
  expect(message).toContain(header);
});

test("a scale is not dropped from a header that is known", async () => {
  expect((await valueWith("quantity", "Qty (x1000)", 5, null)).message).toMatch(/scaled/);
});

test.each([
  ["quantity", "Held (thousands of units)", 0.005],
  ["strike", "Basis (pts)", 95],
  ["spot", "S&P 100", 100],
  ["vol", "Marked % 30 days", 25],
  ["years", "Left (working days)", 126],
  ["years", "Days to last trading day", 182.5],
  ["years", "Days (trading)", 126, null],
  ["years", "DTE (business)", 126, null],
  ["years", "Business Days", 126, null],
])("%s is read in the unit of %s", async (...column) => {
  const [[price]] = await evaluate("BS.PRICE", ["call", 100, 95, 0.5, 0.04, 0.25]);
  expect(await valueWith(...column)).toBeCloseTo(5 * price, 9);
});
