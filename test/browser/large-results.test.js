// The scripted Excel refuses a request of over 5 MB, as the real one does.
import { expect, test } from "vitest";
import { useSite } from "./site.js";

const open = useSite();

/** Sends one message of calls, each `[name, rows, vol, options]` over a column of strikes, and sums up each result. */
async function calculate(calls) {
  const page = await open.excel({ excel: { isPaneClosed: true } });
  const results = await page.evaluate(async (all) => {
    const tables = await window.excel.call(
      all.map(([name, rows, vol, options = null]) => {
        const strikes = Array.from({ length: rows }, (_, row) => [40 + row / 1000]);
        return [name, ["call", 42, strikes, 0.5, 0.1, vol, null, null, options]];
      }),
    );
    const summary = (cells) => ({
      first: cells[0],
      cells: cells.length,
      errors: cells.filter((cell) => cell.error).length,
      messages: cells.filter((cell) => cell.message).length,
    });
    return JSON.stringify(tables.map((table) => summary(table.flat())));
  }, calls);
  const { refusals, requestBytes } = await page.evaluate(() => ({ ...window.excel, ready: null }));
  expect(refusals).toBe(0);
  return { results: JSON.parse(results), bytes: requestBytes.reduce((sum, size) => sum + size) };
}

// Hull, Options, Futures and Other Derivatives, example 15.6.
const HULL_CALL = expect.closeTo(4.76, 2);

test("5,000 rows of Greeks with a vol of 20 all arrive, the first errors with their message", async () => {
  const { results } = await calculate([
    ["BS.GREEKS", 5000, 20],
    ["BS.PRICE", 1, 0.2],
  ]);
  expect(results).toMatchObject([
    { first: { message: expect.stringContaining("vol 20") }, cells: 30_000, errors: 30_000, messages: 300 },
    { first: HULL_CALL },
  ]);
});

test("a result too large to send is one error that says what to do, and the most numbers allowed still fit", async () => {
  const { results } = await calculate([
    ["BS.GREEKS", 6000, 20],
    ["BS.PRICE", 60_000, 20, "show=note"],
    ["BS.GREEKS", 33_333, 0.2],
  ]);
  expect(results).toMatchObject([
    { cells: 1, first: { error: "#VALUE!", message: expect.stringMatching(/36,000 errors.*vol 20/) } },
    { cells: 1, first: { error: "#VALUE!", message: expect.stringMatching(/60,000 cells.*Split the rows/) } },
    { cells: 199_998, errors: 0, first: HULL_CALL },
  ]);
});

test.each([
  ["spills", 40, ["BS.GREEKS", 2500, 0.2], { cells: 15_000, errors: 0 }],
  ["lone errors", 45_000, ["BS.PRICE", 1, 20], { errors: 1, messages: 1 }],
])("%s that are too many for one sending arrive in several", async (_, count, call, expected) => {
  const { results, bytes } = await calculate(Array(count).fill(call));
  expect(bytes).toBeGreaterThan(5e6);
  expect(results).toHaveLength(count);
  expect([...new Set(results.map((result) => JSON.stringify(result)))].map((text) => JSON.parse(text))).toMatchObject([
    expected,
  ]);
});
