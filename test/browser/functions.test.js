import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { FORMULAS } from "../../src/functions/catalogue.ts";
import { evaluate } from "../support/evaluate.js";
import { call, callAll } from "./excel/open.js";
import { LONG_GRID, watchLongWork } from "./long-work.js";
import { button, eventually, openTab, status, useSite } from "./site.js";

const open = useSite();
/** With the pane closed, the cells are all that the workers get. */
const openExcel = (options) => open.excel({ excel: { isPaneClosed: true }, ...options });

// Hull, Options, Futures and Other Derivatives, example 15.6: 4.76 and 0.81.
const HULL = [42, 40, 0.5, 0.1, 0.2];
// Longstaff and Schwartz (2001), table 1, first row. To five decimals it is 4.48667.
const PUT = ["put", 36, 40, 1, 0.06, 0.2];
const LONG = ["AMER.PSOR", [...PUT, null, null, Object.entries(LONG_GRID)]];
const WORKER = "**/worker.*.js";

const expectThePut = ([[price]]) => expect(price).toBeCloseTo(4.48667, 3);

/** Starts a call without waiting for it. Its table will be `window.long`. */
const start = (page, long = LONG) =>
  page.evaluate((given) => {
    const message = window.excel.prepare([given]);
    message.send();
    window.long = message.results.then(([table]) => table).finally(() => (window.isLongDone = true));
    return message.ids[0];
  }, long);

describe("under office.js", () => {
  test("a cell gets a price, and ranges spill", async () => {
    const page = await openExcel();
    const [[callPrice], [putPrice]] = await call(page, "BS.PRICE", [["call"], ["put"]], ...HULL, null, null, null);
    expect(callPrice).toBeCloseTo(4.76, 2);
    expect(putPrice).toBeCloseTo(0.81, 2);
  });

  test("every formula is bound, and gives for its example what it gives in Node", async () => {
    const page = await openExcel();
    const calls = FORMULAS.map(({ name, example, parameters }) => [
      name,
      parameters.map((_, index) => example[index] ?? null),
    ]);
    // Two versions of V8 may round exp and log differently, which a fit then magnifies.
    const near = (cell) => (typeof cell === "number" ? expect.closeTo(cell, 6 - Math.log10(1 + Math.abs(cell))) : cell);
    const [tables, expected] = await Promise.all([
      callAll(page, calls),
      Promise.all(calls.map((given) => evaluate(...given))),
    ]);
    // This table's ratio divides differences of 1e-6, and so magnifies rounding a millionfold. Its prices must agree
    // far more closely than the others, and its ratios must follow from them.
    const ladder = (inNode, found) =>
      inNode.map(([nodes, steps, price, change, ratio, iterations], level) => [
        nodes,
        steps,
        expect.closeTo(price, 9),
        level < 1 ? change : expect.closeTo(change, 9),
        level < 2 ? ratio : expect.closeTo(found[level - 1][3] / found[level][3], 12),
        near(iterations),
      ]);
    calls.forEach(([name], index) => {
      const [found, inNode] = [tables[index], expected[index]];
      expect(found, name).toEqual(
        name === "AMER.CONVERGE" ? ladder(inNode, found) : inNode.map((row) => row.map(near)),
      );
    });
  });

  test("all that is loaded up to a first price on a worker is under 200 KB gzipped, office.js aside", async () => {
    const urls = new Set();
    const page = await open.excel({
      prepare: (blank) => blank.context().on("request", (request) => urls.add(request.url())),
    });
    expectThePut(await call(page, "AMER.PSOR", ...PUT));
    const paths = [...urls].filter((url) => !url.startsWith("https:")).map((url) => new URL(url).pathname);
    expect(paths.join()).toMatch(/taskpane\.js.*worker\./);
    const sizes = [...paths, "/web/functions.json"].map((path) => gzipSync(readFileSync(`dist${path}`)).length);
    expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(200_000);
  });

  test("a formula that is loaded on first use says so if its code is missing, and works once it is back", async () => {
    const page = await openExcel();
    const digital = ["DIGITAL.PRICE", ["call", 100, 100, 1, 0.05, 0.2]];
    await page.context().route("**/later.*.js", (route) => route.fulfill({ status: 404 }));
    const [missing, put] = await callAll(page, [digital, ["AMER.PSOR", PUT]]);
    expect(missing).toEqual([[{ error: "#N/A", message: expect.stringContaining("could not be loaded") }]]);
    expectThePut(put);
    await page.context().unroute("**/later.*.js");
    // exp(-0.05)·N(0.15)
    expect(await callAll(page, [digital])).toEqual([[[expect.closeTo(0.532325, 6)]]]);
  });

  test("an error carries its message, and spoils only its own row", async () => {
    const page = await openExcel();
    const [wrong, expired, spill] = await callAll(page, [
      ["BS.PRICE", ["cal", ...HULL]],
      ["BS.PRICE", ["call", 42, 40, -1, 0.1, 0.2]],
      ["BS.PRICE", ["call", 42, [[40], ["forty"]], 0.5, 0.1, 0.2]],
    ]);
    expect(wrong).toEqual([[{ error: "#VALUE!", message: expect.stringContaining('type "cal"') }]]);
    expect(expired).toEqual([[{ error: "#N/A", message: expect.stringContaining("expired") }]]);
    expect(spill).toEqual([
      [expect.closeTo(4.76, 2)],
      [{ error: "#VALUE!", message: expect.stringContaining('strike "forty"') }],
    ]);
  });

  test("an error in an input passes through, as #VALUE! if Excel takes no such result", async () => {
    const page = await openExcel();
    const codes = ["#DIV/0!", "#REF!", "#NAME?", "#NUM!", "#NULL!", "#N/A", "#VALUE!"];
    const withSpot = (spot) => ["BS.PRICE", ["call", spot, ...HULL.slice(1)]];
    const [spill, ...lone] = await callAll(page, [
      withSpot(codes.map((error) => [{ error }])),
      ...codes.map((error) => withSpot({ error })),
    ]);
    const returned = codes.with(1, "#VALUE!").with(2, "#VALUE!");
    expect(spill.map(([cell]) => cell.error)).toEqual(returned);
    expect(lone.map(([[cell]]) => cell.error)).toEqual(returned);
    expect(lone[1][0][0].message).toContain("spot is #REF!");
  });

  test("calls that arrive together share messages to the workers, and equal ones are computed once", async () => {
    const page = await openExcel();
    await page.evaluate(() => {
      const { postMessage } = Worker.prototype;
      window.sent = [];
      Worker.prototype.postMessage = function (request) {
        window.sent.push(request.inputs.length);
        postMessage.call(this, request);
      };
    });
    const calls = Array.from({ length: 600 }, (_, index) => ["AMER.PSOR", PUT.with(1, 30 + (index % 200) / 10)]);
    const tables = await callAll(page, calls);
    expect(await callAll(page, calls)).toEqual(tables);
    expectThePut(tables[60]);
    const sent = await page.evaluate(() => window.sent);
    expect(sent.reduce((sum, count) => sum + count)).toBe(200);
    expect(sent.length).toBeLessThan(100);
  });

  test("a cheap cell overtakes a long one, and cancelling the long one stops its worker", async () => {
    const page = await openExcel();
    const longWork = await watchLongWork(page);
    const id = await start(page);
    await longWork.started();
    expectThePut(await call(page, "AMER.PSOR", ...PUT));
    expect(await page.evaluate(() => window.isLongDone)).toBeUndefined();

    await page.evaluate((given) => window.excel.cancel(given), id);
    expect(await page.evaluate(() => window.long)).toEqual([
      [{ error: "#N/A", message: expect.stringContaining("cancelled") }],
    ]);
    await longWork.stopped();
  });

  test("a preview in the formula bar gives a quick value, and starts no long job", async () => {
    const page = await openExcel();
    await watchLongWork(page);
    // The office.js on npm predates this flag, so it is set on the way in.
    await page.evaluate(() => {
      const price = window.CustomFunctions._association.mappings.AMER_PSOR;
      window.CustomFunctions.associate("AMER_PSOR", (...given) => {
        given.at(-1).isInValuePreview = true;
        return price(...given);
      });
    });
    const [quick, long] = await callAll(page, [["AMER.PSOR", PUT], LONG]);
    expectThePut(quick);
    expect(long).toEqual([[{ error: "#N/A", message: expect.stringContaining("too long to preview") }]]);
    expect(await page.evaluate(() => window.longWorker)).toBeUndefined();
  });

  test("a flood of one formula delays no other, is counted in full, and is all ended by Cancel", async () => {
    const page = await openExcel();
    await page.evaluate((count) => {
      const slow = (_, index) => [
        "AMER.PSOR",
        ["put", 36, 40, 1, 0.06, 0.2 + index / 1e6, null, null, "nodes=2000; steps=500"],
      ];
      window.flood = window.excel.call(Array.from({ length: count }, slow));
    }, 26_000);
    expect((await call(page, "BS.PRICE", "call", ...HULL))[0][0]).toBeCloseTo(4.76, 2);
    await eventually(() => status(page)).toMatch(/(26,00[01]|25,\d{3}) formulas/);
    await button(page, "Cancel").click();
    expect(await page.evaluate(async () => (await window.flood).at(-1))).toMatchObject([[{ error: "#N/A" }]]);
    await eventually(() => status(page)).toBe("");
  });

  test("in a flood of cheap cells each gets its own price, and the progress ends with them", async () => {
    const page = await openExcel();
    const spots = Array.from({ length: 25_500 }, (_, index) => [30 + index / 1000]);
    const names = ["AMER.PRICE", "BS.PRICE"];
    const cellsOf = (name, list) => list.map(([spot]) => [name, PUT.with(1, spot)]);
    const calls = [...cellsOf(names[0], spots), ...cellsOf(names[1], spots.slice(0, 5000))];
    // As text, which crosses to the page and back many times faster.
    const calculate = async (text) => JSON.stringify((await window.excel.call(JSON.parse(text))).flat(2));
    const prices = JSON.parse(await page.evaluate(calculate, JSON.stringify(calls)));
    const expected = (await Promise.all(names.map((name) => evaluate(name, PUT.with(1, spots))))).flat(2);
    expect(prices).toHaveLength(calls.length);
    expect(prices.findIndex((price, row) => !(Math.abs(price - expected[row]) < 1e-9))).toBe(-1);
    await eventually(() => status(page)).toBe("");
  });

  test("every tab shows the progress, and Cancel ends the cells", async () => {
    const page = await openExcel();
    await start(page, ["MC.PRICE", [...PUT, null, null, "paths=1e9"]]);
    for (const tab of await page.getByRole("tab").allInnerTexts()) {
      await openTab(page, tab);
      await eventually(() => status(page)).toContain("Computing");
    }
    await button(page, "Cancel").click();
    expect(await page.evaluate(() => window.long)).toMatchObject([[{ error: "#N/A" }]]);
    await eventually(() => status(page)).toBe("");
  });
});

describe("a cell still gets its price when", () => {
  /** Opens the add-in with the first `times` workers running `body` instead of their script. */
  const withWorkers = (body, times) =>
    openExcel({
      prepare: (page) =>
        page.route(WORKER, (route) => route.fulfill({ body, contentType: "text/javascript" }), { times }),
    });

  test("a worker crashes", async () => {
    const page = await withWorkers('postMessage("ready"); onmessage = () => { throw new Error("crash"); };', 1);
    expectThePut(await call(page, "AMER.PSOR", ...PUT));
  });

  test("a worker hangs", async () => {
    const page = await withWorkers('postMessage("ready"); onmessage = () => { console.log("hanging"); for (;;); };', 1);
    await page.clock.install();
    const hanging = page.waitForEvent("console", (message) => message.text() === "hanging");
    await start(page, ["AMER.PSOR", PUT]);
    await hanging;
    await page.clock.fastForward(15_000);
    expectThePut(await page.evaluate(() => window.long));
  });

  test("the workers' script is missing, unless it would block the page for seconds", async () => {
    const page = await openExcel({
      prepare: (blank) => blank.route(WORKER, (route) => route.fulfill({ status: 404 })),
    });
    expectThePut(await call(page, "AMER.PSOR", ...PUT));
    expect(await callAll(page, [LONG])).toEqual([[[{ error: "#N/A", message: expect.stringContaining("No worker") }]]]);
  });

  test("the browser has no workers", async () => {
    const page = await openExcel({ prepare: (blank) => blank.addInitScript(() => delete window.Worker) });
    expectThePut(await call(page, "AMER.PSOR", ...PUT));
  });
});
