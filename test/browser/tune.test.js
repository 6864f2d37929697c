import { describe, expect, test } from "vitest";
import { PRESETS } from "../../src/settings/presets.ts";
import { DEFAULT_SETTINGS } from "../../src/settings/schema.ts";
import { evaluate } from "../support/evaluate.js";
import { call } from "./excel/open.js";
import { EXCEL, HOSTS } from "./hosts.js";
import { LONG_GRID, watchLongWork } from "./long-work.js";
import { amount, chart, listed, sentColumns, settled, showTab, study } from "./pane.js";
import { button, eventually, field, status, useSite } from "./site.js";

const open = useSite();

// Longstaff and Schwartz (2001), table 1, first row. Exercisable at any time it is 4.48667; the European is 3.84431.
const PUT = ["put", 36, 40, 1, 0.06, 0.2];
const PUT_TEXTS = { Strike: "40", Spot: "36", Rate: "6%" };
const [AMERICAN, EUROPEAN] = [4.48667, 3.84431];

const priced = async (name, settings, options = null) =>
  (await evaluate(name, [...PUT, null, null, options], settings))[0];
const readout = (page, group) => listed(page.getByRole("region", { name: group }).locator(".readout"));
const bends = (values) =>
  values.slice(2).reduce((sum, value, index) => sum + Math.abs(value - 2 * values[index + 1] + values[index]), 0);
const milliseconds = (text) => parseFloat(text) * { µs: 1e-3, ms: 1, s: 1e3 }[text.split(" ")[1]];

describe.each(HOSTS)("$name", (host) => {
  test("the readouts follow the draft and the presets", async () => {
    const page = await host.open(open);
    await study(page, PUT_TEXTS);
    await field(page, "Nodes").fill("30");
    await field(page, "Paths").fill("2500");
    await settled(page);
    const [[coarse], [price, high]] = await Promise.all([
      priced("AMER.PSOR", { nodes: 30 }),
      priced("MC.PRICE", { paths: 2500 }, "show=price,high"),
    ]);
    const grid = await readout(page, "Grid");
    expect(amount(grid.Error) / Math.abs(coarse - AMERICAN)).toBeCloseTo(1, 1);
    expect(milliseconds(grid["Time per cell"])).toBeGreaterThan(0);
    expect(amount((await readout(page, "Monte Carlo"))["95% interval"]) / (high - price)).toBeCloseTo(1, 1);

    await button(page, "Precise").click();
    await settled(page);
    expect(await field(page, "Nodes").inputValue()).toBe(String(PRESETS.Precise.nodes));
    expect(await page.locator(".pane").getByRole("button", { pressed: true }).allInnerTexts()).toEqual(["Precise"]);
    expect(amount((await readout(page, "Grid")).Error)).toBeLessThan(1e-4);
    expect(amount((await readout(page, "American"))["AMER.PRICE"])).toBe(AMERICAN);
  });

  test("the Tune charts show what the theory says", async () => {
    const page = await host.open(open);
    await showTab(page, "Tune");
    await study(page, PUT_TEXTS);

    const { Nodes: nodes, "AMER.PSOR's error": errors } = await sentColumns(host, page, "Error against grid size");
    const order = -Math.log(errors.at(-1) / errors[0]) / Math.log(nodes.at(-1) / nodes[0]);
    expect(order).toBeGreaterThan(1.5);
    expect(await listed(await chart(page, "Error against grid size"))).toMatchObject({
      Nodes: String(DEFAULT_SETTINGS.nodes),
    });

    const gamma = await sentColumns(host, page, "Gamma and Rannacher steps");
    expect(bends(gamma["No Rannacher steps"])).toBeGreaterThan(5 * bends(gamma["2 Rannacher steps"]));

    const sweeps = (await sentColumns(host, page, "Iterations against omega"))["Fixed omega"];
    expect(Math.min(...sweeps)).toBeLessThan(Math.min(sweeps[0], sweeps.at(-1)) / 1.5);

    const paths = await sentColumns(host, page, "Monte Carlo against paths");
    const reach = (sampling, count) => paths[`${sampling}, 95% ±`][paths.Paths.indexOf(count)];
    expect(reach("Random", 2 ** 17) / reach("Random", 2 ** 19)).toBeCloseTo(2, 1);
    expect(reach("Sobol", 2 ** 17)).toBeLessThan(reach("Random", 2 ** 17) / 100);
    const convergence = await chart(page, "Monte Carlo against paths");
    await convergence.getByLabel("Show").selectOption("Estimate");
    await eventually(async () => amount((await listed(convergence)).Sobol ?? "")).toBeCloseTo(EUROPEAN, 4);

    const seeds = await sentColumns(host, page, "Monte Carlo across seeds");
    expect(new Set(seeds.Estimate).size).toBe(20);
    expect(seeds.Low.filter((low, index) => low < EUROPEAN && EUROPEAN < seeds.High[index]).length).toBeGreaterThan(15);
  });

  test("Find settings gives a grid and paths that meet the accuracy with little to spare, and applies them", async () => {
    const page = await host.open(open);
    await showTab(page, "Tune");
    await study(page, PUT_TEXTS);
    await field(page, "Price within").fill("0.2 cents");
    await page.keyboard.press("Enter");
    const buttons = page.locator(".found").getByRole("button", { name: /^Appl/ });
    await eventually(() => buttons.count()).toBe(2);
    const [[nodes, steps], [paths]] = (await page.locator(".found strong").allInnerTexts()).map((text) =>
      text.match(/\d[\d,]*\d|\d/g).map(amount),
    );

    const error = async (settings) => Math.abs((await priced("AMER.PSOR", settings))[0] - AMERICAN);
    expect(await error({ nodes, steps })).toBeLessThan(0.002);
    expect(await error({ nodes: Math.max(10, nodes >> 2), steps: Math.ceil(steps / 4) })).toBeGreaterThan(0.002);
    const [price, high] = await priced("MC.PRICE", { paths, sampling: "sobol" }, "show=price,high");
    expect(high - price).toBeLessThan(0.002);
    expect(paths).toBeLessThan(10_000);

    await buttons.first().click();
    await eventually(() => buttons.first().innerText()).toBe("Applied");
    await buttons.last().click();
    await eventually(() => buttons.last().innerText()).toBe("Applied");
    await host.enter(page, "A25", [["=OPT.SETTINGS()"]]);
    await eventually(async () => Object.fromEntries(await host.values(page, "A25:B60"))).toMatchObject({
      nodes,
      steps,
      paths,
      sampling: "sobol",
    });
  });
});

describe("under office.js", () => {
  test("an accuracy that is wrong or out of reach gets a reason and nothing to apply", async () => {
    const page = await open.excel();
    await showTab(page, "Tune");
    const find = async (text) => {
      await field(page, "Price within").fill(text);
      await page.keyboard.press("Enter");
      await settled(page);
      return page.locator(".find").innerText();
    };
    expect(await find("soon")).toContain('accuracy "soon" is not a number');
    expect(await find("0")).toContain("must be above 0");
    expect(await find("1%")).toContain("is a percentage");
    expect(await find("1e-14")).toMatch(/cannot confirm[^]*the limit is 1,000,000,000/);
    expect(await page.locator(".found button").count()).toBe(0);
  });

  test("a long search shows how far it has got, and can be cancelled and begun again", async () => {
    const page = await open.excel();
    // Steps that are all implicit converge too slowly for any grid within reach, so the search goes the whole way.
    await field(page, "Rannacher steps").fill("20000");
    await showTab(page, "Tune");
    await field(page, "Price within").fill("0.00002");
    await page.keyboard.press("Enter");
    const card = page.locator(".found").first();
    await eventually(() => card.innerText()).toMatch(/Trying [\d,]+ nodes/);
    await eventually(() => card.getByRole("progressbar").evaluate((bar) => bar.value)).toBeGreaterThan(0);
    await button(page, "Cancel the search: Grid").click();
    await settled(page);
    expect(await card.innerText()).toContain("Cancelled");
    expect(await page.locator(".found").last().innerText()).toMatch(/Sobol paths[^]*As a European put/);
    expect(await page.evaluate(() => document.activeElement.innerText)).toBe("Find settings");
    await page.keyboard.press("Enter");
    await card.getByRole("progressbar").waitFor();
  });

  test("the readouts take Sobol sampling, say what is European, and stay apart at 320 pixels", async () => {
    const page = await open.excel({ viewport: { width: 320, height: 700 } });
    await field(page, "Sampling").selectOption("sobol");
    await study(page, { Strike: "0.5", Spot: "0.5" });
    expect(amount((await readout(page, "Monte Carlo"))["95% interval"])).toBeLessThan(1e-6);
    expect(await page.getByRole("region", { name: "Monte Carlo" }).innerText()).toContain("As a European put");
    const gaps = await page.locator(".readout dl").evaluateAll((lists) =>
      lists.flatMap((list) => {
        const boxes = [...list.querySelectorAll("dd")].map((value) => {
          const range = document.createRange();
          range.selectNodeContents(value);
          return range.getBoundingClientRect();
        });
        return boxes.slice(1).flatMap((box, at) => (box.top === boxes[at].top ? [box.left - boxes[at].right] : []));
      }),
    );
    expect(gaps.length).toBeGreaterThan(2);
    expect(Math.min(...gaps)).toBeGreaterThan(10);
  });

  test("the pane's work never holds up a cell, shows no progress, and is dropped when its input changes", async () => {
    const page = await open.excel();
    await settled(page);
    const longWork = await watchLongWork(page);
    await field(page, "Nodes").fill(String(LONG_GRID.nodes));
    await field(page, "Time steps").fill(String(LONG_GRID.steps));
    await longWork.started();

    expect((await call(page, "AMER.PSOR", ...PUT))[0][0]).toBeCloseTo(AMERICAN, 3);
    expect(await page.locator(".readout[aria-busy=true]").count()).toBe(1);
    await eventually(() => status(page)).toBe("");

    await button(page, "Standard").click();
    await longWork.stopped();
    await settled(page);
  });

  test("an option that is wrong is explained, and the last good one stays under study", async () => {
    const page = await open.excel();
    await showTab(page, "Tune");
    for (const [texts, reason] of [
      [{ Vol: "25" }, "For 25%, enter 0.25"],
      [{ Vol: "25%", Expiry: "0" }, "nothing to study"],
      [{ Expiry: "1", Dividends: "0.5" }, "a colon and its amount"],
    ]) {
      await study(page, texts);
      expect(await page.getByRole("alert").innerText()).toContain(reason);
    }
    expect(await page.locator(".study").innerText()).toContain("Spot 100, vol 25%");
    await study(page, { Dividends: "" });
    await field(page, "Vol").clear();
    await field(page, "Vol").pressSequentially("28");
    expect(await page.locator(".study").innerText()).toContain("Spot 100, vol 25%");
    await study(page, { Vol: "25%", Exercise: "european" });
    expect(await (await chart(page, "Iterations against omega")).innerText()).toContain("nothing to iterate");
  });

  test("a sent chart is drawn natively, with its titles and log axes", async () => {
    const page = await open.excel();
    await showTab(page, "Tune");
    const columns = await sentColumns(EXCEL, page, "Error against grid size");
    const [native] = await page.evaluate(() => JSON.parse(JSON.stringify(window.workbook.sheets.at(-1).charts)));
    expect(native).toMatchObject({
      type: "XYScatterLines",
      Title: { Text: "Error against grid size" },
      Axes: {
        CategoryAxis: { Title: { Text: "Nodes" }, ScaleType: "Logarithmic" },
        ValueAxis: { Title: { Text: "Error in price" }, ScaleType: "Logarithmic" },
      },
    });
    expect(native.data.map(([x]) => x)).toEqual(["Nodes", ...columns.Nodes]);
    expect(native.data[0]).toEqual(Object.keys(columns));
  });
});
