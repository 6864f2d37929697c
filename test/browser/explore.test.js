import { describe, expect, test } from "vitest";
import { EXCEL, HOSTS } from "./hosts.js";
import { amount, chart, listed, sentColumns, settled, showTab, study } from "./pane.js";
import { button, eventually, field, openTab, useSite } from "./site.js";

const open = useSite();

// Hull, Options, Futures and Other Derivatives, example 15.6: the put is 0.81, and N(d1) is 0.7791.
const HULL = { Strike: "40", Spot: "42", Expiry: "0.5", Rate: "10%" };

describe.each(HOSTS)("$name", (host) => {
  test("the Explore charts hold the prices, Greeks, boundary and bounds of the option", async () => {
    const page = await host.open(open);
    await showTab(page, "Explore");
    await study(page, HULL);

    const prices = await sentColumns(host, page, "Price against spot");
    expect(prices.European[prices.Spot.indexOf(42)]).toBeCloseTo(0.81, 2);
    prices.Spot.forEach((spot, index) => {
      expect(prices.Payoff[index]).toBeCloseTo(Math.max(0, 40 - spot), 10);
      expect(prices.American[index]).toBeGreaterThanOrEqual(
        Math.max(prices.European[index], prices.Payoff[index] - 1e-12),
      );
    });

    const deltas = await sentColumns(host, page, "Greeks against spot");
    expect(deltas.European[deltas.Spot.indexOf(42)]).toBeCloseTo(0.7791 - 1, 4);
    expect(deltas.American[0]).toBeCloseTo(-1, 10);

    const boundary = await sentColumns(host, page, "Exercise boundary");
    expect([boundary["Years from today"][0], boundary["Years from today"].at(-1)]).toEqual([0, 0.5]);
    expect(boundary["Critical spot"].at(-1)).toBeCloseTo(40, 10);
    const held = prices.Spot.filter((_, index) => prices.American[index] > prices.Payoff[index] + 1e-9);
    expect(held).toEqual(prices.Spot.filter((spot) => spot > boundary["Critical spot"][0]));

    const strikes = await sentColumns(host, page, "Price against strike");
    strikes.Strike.forEach((strike, index) => {
      const discounted = strike * Math.exp(-0.05);
      expect(strikes["Upper bound"][index]).toBeCloseTo(discounted, 9);
      expect(strikes["Lower bound"][index]).toBeCloseTo(Math.max(0, discounted - 42), 9);
    });
  });
});

describe("a chart", () => {
  test("reads out its values under the pointer and by the arrow keys", async () => {
    const page = await open.excel();
    await showTab(page, "Explore");
    const fold = await chart(page, "Price against spot");
    const plot = fold.getByRole("slider");
    const { width, height } = await plot.boundingBox();
    await plot.hover({ position: { x: width / 4, y: height / 2 } });
    await eventually(async () => amount((await listed(fold)).Spot)).toBeLessThan(90);
    const { Spot, Payoff } = await listed(fold);
    expect(amount(Payoff)).toBe(100 - amount(Spot));
    await plot.press("ArrowRight");
    await eventually(async () => amount((await listed(fold)).Spot)).toBeGreaterThan(amount(Spot));
  });

  test("draws its axes' titles, the dividends and the shaded region", async () => {
    const record = () => {
      const { fillText } = CanvasRenderingContext2D.prototype;
      window.drawn = [];
      CanvasRenderingContext2D.prototype.fillText = function (...args) {
        window.drawn.push(args[0]);
        fillText.apply(this, args);
      };
    };
    const page = await open.excel({ prepare: (blank) => blank.addInitScript(record) });
    await showTab(page, "Explore");
    await study(page, { Dividends: "0.1: 0.5; 2: 9" });
    const fold = await chart(page, "Exercise boundary");
    await eventually(() => page.evaluate(() => window.drawn)).toEqual(
      expect.arrayContaining(["Years from today", "Spot", "Dividend 0.5"]),
    );
    expect(await page.evaluate(() => window.drawn)).not.toContain("Dividend 9");
    const shadedShare = await fold.locator("canvas").evaluate((canvas) => {
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      return (
        data.filter((alpha, index) => index % 4 === 3 && alpha === Math.round(0.18 * 255)).length / (data.length / 4)
      );
    });
    expect(shadedShare).toBeGreaterThan(0.2);
  });

  test("offers every Greek, and says why an option has no boundary", async () => {
    const page = await open.excel();
    await showTab(page, "Explore");
    const fold = await chart(page, "Greeks against spot");
    const greeks = await fold.locator("option").allInnerTexts();
    expect(greeks).toEqual(["delta", "gamma", "vega", "theta", "rho", "phi", "vanna", "volga", "charm"]);
    for (const greek of greeks) {
      await field(page, "Greek").selectOption(greek);
      await settled(page);
      expect(amount((await listed(fold)).European), greek).not.toBe(0);
      expect((await fold.getByRole("slider").getAttribute("aria-label")).toLowerCase()).toContain(`${greek} against`);
    }
    await study(page, { Type: "call" });
    expect(await (await chart(page, "Exercise boundary")).innerText()).toContain("never worth exercising early");
    await study(page, { Type: "put", Exercise: "bermudan" });
    expect((await sentColumns(EXCEL, page, "Exercise boundary"))["Critical spot"]).toHaveLength(12);
  });

  test("has its code loaded on first use, and again if that fails", async () => {
    const requested = [];
    const page = await open.excel({
      prepare: (blank) => blank.on("request", (request) => requested.push(request.url())),
    });
    await settled(page);
    expect(requested.filter((url) => /charts\.|formulas\./.test(url))).toEqual([]);
    await page.route("**/charts.*.js", (route) => route.abort(), { times: 1 });
    await openTab(page, "Explore");
    await button(page, "Try again").click();
    await page.locator("canvas").waitFor();
  });
});
