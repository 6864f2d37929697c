import { describe, expect, test } from "vitest";
import { EXCEL, HOSTS } from "./hosts.js";
import { chart, sentColumns, settled, showTab } from "./pane.js";
import { button, eventually, status, useSite } from "./site.js";

const open = useSite();
const told = (page) => page.locator(".pane .scroller").getByRole("status").innerText();
const FITTED = "4 expiries. 47 of 48 quotes out of the money are priced inside their spread. No arbitrage.";

describe.each(HOSTS)("$name", (host) => {
  test("the example goes from a chain to a surface to a price, and Explore shows that surface", async () => {
    const page = await host.open(open);
    await showTab(page, "Formulas");
    await button(page, "Insert example: Vol surface").click();
    await eventually(() => status(page)).toContain("Added the sheet");
    // The example's quotes are made at this vol.
    const distance = Math.log(0.925) / Math.sqrt(88 / 365);
    const vol = 0.23 - 0.04 * Math.exp((-3 * 88) / 365) - 0.12 * distance + 0.25 * distance ** 2;
    await eventually(() => host.values(page, "L9")).toEqual([[expect.closeTo(vol, 2)]]);

    // A formula that only reads the surface still finds the quotes behind it.
    await host.select(page, "K9");
    await showTab(page, "Explore");
    await eventually(() => told(page)).toBe(FITTED);
    // The charts are the same code in either host.
    if (host !== EXCEL) return;
    const richest = (await chart(page, "Rich and cheap")).getByLabel("Richest").getByRole("row").nth(1);
    expect(await richest.innerText()).toMatch(/^91 put\s+2027-04-16[^]+-0\.5\d$/);

    const relief = await chart(page, "In three dimensions");
    const picture = () => relief.locator("canvas").evaluate((canvas) => canvas.toDataURL());
    const before = await picture();
    await relief.getByRole("img").press("ArrowLeft");
    expect(await picture()).not.toBe(before);

    const smile = await sentColumns(host, page, "Smile");
    const quoted = [...smile.Strike.keys()].filter((row) => smile.Bid[row]);
    expect(quoted).toHaveLength(12);
    expect(quoted.filter((row) => smile.Bid[row] > smile.Surface[row] || smile.Surface[row] > smile.Ask[row])).toEqual(
      [],
    );
    const density = await sentColumns(host, page, "Implied density");
    const [first, second] = density["Spot at expiry"];
    const chance = (density.Implied.reduce((sum, height) => sum + height) * (second - first)) / 100.41;
    expect(chance).toBeCloseTo(1, 1);
  });
});

test("a chain in Explore can be sent to a sheet as its surface", async () => {
  const page = await open.excel();
  await showTab(page, "Formulas");
  await button(page, "Insert example: Option chain").click();
  await eventually(() => status(page)).toContain("Added the sheet");
  await eventually(() => EXCEL.values(page, "J10")).toEqual([[expect.any(Number)]]);
  await EXCEL.select(page, "J10");
  await showTab(page, "Explore");
  await button(page, "Fit a surface").click();
  await eventually(() => EXCEL.values(page, "Surface!C84:E84")).toEqual([[100, expect.closeTo(102.5, 1), 0.04]]);
});

test("a surface marked by hand is shown with its arbitrage, and the library for three dimensions waits to be asked", async () => {
  const page = await open.excel();
  const loaded = [];
  page.on("request", (request) => loaded.push(request.url()));
  const marks = [0.5, 1].flatMap((years) =>
    [80, 100, 120].map((strike) => [years, 100, 0, strike, 0.5 - 0.2 * years - strike / 1000]),
  );
  await EXCEL.enter(page, "A1:E7", [["Years", "Spot", "Rate", "Strike", "Vol"], ...marks]);
  await EXCEL.select(page, "A1:E7");
  await showTab(page, "Explore");
  await eventually(() => told(page)).toMatch(/^2 expiries\. It has calendar arbitrage/);
  await settled(page);
  expect((await sentColumns(EXCEL, page, "Vol by expiry"))["At the money"]).toEqual(
    [30, 20].map((vol) => expect.closeTo(vol, 8)),
  );
  expect((await sentColumns(EXCEL, page, "Skew by expiry"))["Skew at the money"]).toEqual([
    expect.closeTo(-0.1, 1),
    expect.closeTo(-0.1, 1),
  ]);
  const asksForLibrary = () => loaded.some((url) => url.includes("relief"));
  expect(asksForLibrary()).toBe(false);
  await chart(page, "In three dimensions");
  expect(asksForLibrary()).toBe(true);
});
