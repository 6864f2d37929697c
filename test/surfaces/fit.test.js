import { beforeAll, describe, expect, test } from "vitest";
import { evaluate } from "../support/evaluate.js";
import "../support/matchers.js";
import {
  breachesIn,
  chainOf,
  column,
  HESTON,
  isOutside,
  MERTON,
  modelQuotes,
  onChain,
  priced,
  readAt,
  shareInside,
  TODAY,
} from "./support.js";

const fit = (quotes, options, terms) => onChain("SURFACE.FIT", chainOf(quotes), options, terms);
const expiriesOf = (surface) => [...new Set(surface.slice(1).map(([expiry]) => expiry - TODAY))];
const telling = (quotes) => quotes.filter((quote) => isOutside(quote) && quote.bid > 0);
const worstGap = (values, others) => Math.max(...values.map((value, row) => Math.abs(value - others[row])));

const A_TENTH_OF_A_POINT = 1e-3;

describe.each([HESTON, MERTON])("a chain of $name, rounded to ticks", (model) => {
  let quotes;
  let between;
  beforeAll(async () => {
    quotes = await modelQuotes(model);
    // At under five ticks, rounding alone moves a vol by more than is asked.
    const listed = telling(quotes).filter(({ bid }) => bid >= 0.25);
    const halfWay = listed
      .slice(1)
      .flatMap((next, row) =>
        next.days === listed[row].days ? [{ ...next, strike: (next.strike + listed[row].strike) / 2 }] : [],
      );
    between = await priced(model, halfWay);
  });

  test("is fitted inside its spreads, with no arbitrage anywhere", async () => {
    const surface = await fit(quotes);
    expect(surface[0]).toEqual(["expiry", "years", "spot", "forward", "rate", "strike", "vol"]);
    expect(await shareInside(surface, telling(quotes))).toBeGreaterThanOrEqual(0.99);
    expect(await breachesIn(surface)).toEqual([]);
    expect(await evaluate("SURFACE.CHECK", [surface])).toEqual([["years", "strike", "rule"]]);
  });

  test.each([["bid", "ask"], ["last"]])("gives back its vols between the quotes, from the %s", async (...prices) => {
    const rounded = quotes.map((quote) => ({ ...quote, last: Math.round(20 * quote.price) / 20 }));
    const surface = await onChain("SURFACE.FIT", chainOf(rounded, prices));
    const vols = await readAt("SURFACE.VOL", surface, between);
    expect(
      worstGap(
        vols,
        between.map(({ vol }) => vol),
      ),
    ).toBeLessThan(A_TENTH_OF_A_POINT);
  });
});

describe("a chain with faults", () => {
  let quotes;
  let clean;
  beforeAll(async () => {
    quotes = (await modelQuotes(HESTON)).map((quote) => {
      const half = 0.1 + 0.005 * quote.price;
      return { ...quote, bid: Math.max(0, quote.price - half), ask: quote.price + half };
    });
    clean = await fit(quotes);
  });

  /** The faults move no vol of the sound quotes by a tenth of a point, and bring no arbitrage. */
  async function expectUnbent(faulty, sound = telling(quotes)) {
    const surface = await fit(faulty);
    // A cheaper option's own spread is worth several tenths, so it is only asked to stay inside that.
    const firm = sound.filter(({ price }) => price > 2);
    const [vols, before] = await Promise.all([surface, clean].map((each) => readAt("SURFACE.VOL", each, firm)));
    expect(worstGap(vols, before)).toBeLessThan(A_TENTH_OF_A_POINT);
    expect(await shareInside(surface, sound)).toBeGreaterThanOrEqual(0.99);
    expect(await breachesIn(surface)).toEqual([]);
    return surface;
  }

  const scaled = (quote, factor) => ({ ...quote, bid: factor * quote.bid, ask: factor * quote.ask });

  test.each([
    ["stale", (quote, row) => scaled(quote, row % 2 ? 1.4 : 0.7)],
    ["crossed", (quote) => ({ ...quote, bid: 1.5 * quote.ask })],
    ["without a bid", (quote) => ({ ...quote, bid: 0, ask: 3 * quote.ask })],
    ["without an ask", (quote) => ({ ...quote, ask: 0 })],
  ])("one quote in eleven that is %s does not bend the rest", async (_, spoil) => {
    await expectUnbent(quotes.map((quote, row) => (row % 11 === 5 ? spoil(quote, row) : quote)));
  });

  test("an expiry with three strikes is fitted, and takes its wings from its neighbours", async () => {
    const few = (await modelQuotes(HESTON, { days: [120] })).slice(46, 52);
    const surface = await expectUnbent([...quotes, ...few]);
    expect(expiriesOf(surface)).toContain(120);
    const wing = await priced(HESTON, [{ type: "put", strike: 800, days: 120 }]);
    expect((await readAt("SURFACE.VOL", surface, wing))[0]).toBeWithin(0.01, wing[0].vol);
  });

  test("an expiry with two strikes is left out", async () => {
    const few = (await modelQuotes(HESTON, { days: [120] })).slice(48, 52);
    expect(expiriesOf(await expectUnbent([...quotes, ...few]))).toEqual([30, 60, 91, 182, 365]);
  });

  test("an expiry that ends today does not bend the rest", async () => {
    const today = Array.from({ length: 21 }, (_, rung) => 950 + 5 * rung).flatMap((strike) =>
      ["call", "put"].map((type) => {
        const intrinsic = Math.max(0, (type === "call" ? 1 : -1) * (1000 - strike));
        return {
          type,
          strike,
          days: 0,
          bid: Math.max(0, intrinsic - 0.3),
          ask: intrinsic + (strike === 1000 ? 1 : 0.05),
        };
      }),
    );
    await expectUnbent([...today, ...quotes]);
  });

  test("an expiry of stale quotes, under the one before it, is left out", async () => {
    const stale = (await modelQuotes(HESTON, { days: [45] })).map((quote) => ({ ...quote, days: 120 }));
    expect(expiriesOf(await expectUnbent([...quotes, ...stale]))).not.toContain(120);
  });

  test("a jump in variance over earnings is kept", async () => {
    const later = quotes.filter(({ days }) => days > 60);
    const vols = column(later.map(({ vol, days }) => Math.sqrt(vol ** 2 + (0.15 ** 2 * 365) / days)));
    const [types, strikes] = ["type", "strike"].map((key) => column(later.map((quote) => quote[key])));
    const years = column(later.map(({ days }) => days / 365));
    const prices = await evaluate("BS.PRICE", [types, 1000, strikes, years, 0.04, vols, 0.015]);
    const jumped = later.map((quote, row) => ({ ...quote, bid: prices[row][0] - 0.2, ask: prices[row][0] + 0.2 }));
    const earlier = quotes.filter(({ days }) => days <= 60);
    const surface = await expectUnbent([...earlier, ...jumped], telling(earlier));
    expect(await shareInside(surface, telling(jumped))).toBe(1);
  });

  test("every third strike, left out, is still priced inside its spread", async () => {
    const isLeftOut = (_, row) => Math.floor(row / 2) % 3 === 1;
    const surface = await fit(quotes.filter((quote, row) => !isLeftOut(quote, row)));
    expect(await shareInside(surface, telling(quotes.filter(isLeftOut)))).toBeGreaterThanOrEqual(0.98);
  });

  test("two roots that share an expiry end as one slice", async () => {
    const table = chainOf([...quotes, ...quotes.filter(({ days }) => days === 91)]).map((row, at) => [
      at === 0 ? "root" : at <= quotes.length ? "SPXW" : "SPX",
      ...row,
    ]);
    const surface = await onChain("SURFACE.FIT", table, "knots=12");
    expect(surface).toHaveLength(1 + 5 * 12);
  });

  test("quotes that are pure noise give an error or a surface with no arbitrage", async () => {
    const noisy = quotes.map((quote, row) => (isOutside(quote) ? scaled(quote, 1 + 0.5 * Math.sin(row * row)) : quote));
    const surface = await fit(noisy, "yield=0.015");
    expect(surface[0][0].error === "#N/A" ? [] : await breachesIn(surface)).toEqual([]);
  });

  test("a chain with no expiry to fit says why", async () => {
    const [[refusal]] = await fit(quotes.slice(48, 52));
    expect(refusal).toEqual({ error: "#N/A", message: expect.stringMatching(/2026-02-01.*three of its strikes/) });
  });
});

test("American quotes are priced back inside their spreads", async () => {
  const listed = await modelQuotes(HESTON, { days: [60, 365] });
  const [types, strikes, vols] = ["type", "strike", "vol"].map((key) => column(listed.map((quote) => quote[key])));
  const years = column(listed.map(({ days }) => days / 365));
  const prices = await evaluate("AMER.PRICE", [types, 1000, strikes, years, 0.04, vols, 0.015]);
  const quotes = listed.map((quote, row) => ({ ...quote, bid: prices[row][0] - 0.05, ask: prices[row][0] + 0.05 }));
  const surface = await fit(quotes, null, { exercise: "american" });
  expect(await shareInside(surface, telling(quotes), "exercise=american")).toBe(1);
  expect(await shareInside(surface, telling(quotes))).toBeLessThan(0.9);
});
