// What the surface adds to the chain formulas: its columns, the implied rate, and curves.
import { beforeAll, describe, expect, test } from "vitest";
import { refusal } from "../chains/market.js";
import { evaluate } from "../support/evaluate.js";
import "../support/matchers.js";
import {
  chainOf,
  column,
  firsts,
  HESTON,
  MERTON,
  isOutside,
  modelQuotes,
  onChain,
  readAt,
  shareInside,
  TODAY,
} from "./support.js";

async function rowsOf(...call) {
  const [header, ...rows] = await onChain(...call);
  return rows.map((row) => Object.fromEntries(header.map((name, at) => [name, row[at]])));
}

describe("CHAIN.VOLS against the surface", () => {
  const SHOWN = "show=bid,ask,fittedVol,fittedPrice,edge,note";
  const [RICH, CHEAP] = [31, 60];
  let quotes;
  let rows;
  beforeAll(async () => {
    const few = (await modelQuotes(HESTON, { days: [120] })).slice(48, 52);
    quotes = [...(await modelQuotes(HESTON, { days: [91, 365] })), ...few].map((quote, row) => {
      const price = quote.price + (row === RICH ? 2 : row === CHEAP ? -2 : 0);
      return { ...quote, bid: Math.max(0, price - 0.2), ask: price + 0.2 };
    });
    rows = await rowsOf("CHAIN.VOLS", chainOf(quotes), SHOWN);
  });

  test("gives each contract the vol and price that the surface's formulas do", async () => {
    const [surface, fitted] = [await onChain("SURFACE.FIT", chainOf(quotes)), quotes.slice(0, -4)];
    const [vols, prices] = await Promise.all(
      ["VOL", "PRICE"].map((name) => readAt(`SURFACE.${name}`, surface, fitted)),
    );
    expect(rows.slice(0, -4)).toMatchObject(
      fitted.map(({ bid, ask }, row) => ({
        bid,
        ask,
        fittedVol: expect.closeTo(vols[row], 10),
        fittedPrice: expect.closeTo(prices[row], 8),
      })),
    );
  });

  test("has an edge below 0 for a rich quote, above 0 for a cheap one, and of 0 for the rest", () => {
    const edges = rows.slice(0, -4).map(({ edge }) => edge);
    const expected = edges.map((_, row) => (row === RICH ? -1.8 : row === CHEAP ? 1.8 : 0));
    expect(edges).toEqual(expected.map((edge) => edge && expect.closeTo(edge, 1)));
  });

  test("says why an expiry is left out, but only where the surface is asked for", async () => {
    const reason = /^not fitted: fewer than three/;
    expect(rows.at(-1)).toMatchObject({ fittedVol: refusal(reason, "#N/A"), note: expect.stringMatching(reason) });
    expect((await rowsOf("CHAIN.VOLS", chainOf(quotes))).at(-1).note).toBe("");
  });
});

test("two underlyings at one price never share a surface", async () => {
  const [heston, merton] = await Promise.all([HESTON, MERTON].map((model) => modelQuotes(model, { days: [182] })));
  const table = chainOf([...heston, ...merton]).map((row, at) => [
    at === 0 ? "underlying" : at <= heston.length ? "ABC" : "XYZ",
    ...row,
  ]);
  const terms = { spot: null };
  expect(await onChain("SURFACE.FIT", table, null, terms)).toEqual([[refusal(/2 underlyings.*root=ABC/)]]);
  const rows = await rowsOf("CHAIN.VOLS", table, "show=fittedVol", terms);
  for (const row of [50, heston.length + 50])
    expect(rows[row].fittedVol).toBeWithin(1e-3, [...heston, ...merton][row].vol);
});

const CURVE = "3m: 6%; 1y: 4.5%; 2y: 3%";

/** Quotes on that curve and a skew, by a formula that is exact on curves. */
async function curvedQuotes(name, half, days = [91, 365, 730], dividendYield = 0.015) {
  const listed = days.flatMap((day) =>
    Array.from({ length: 15 }, (_, rung) =>
      Math.round(1000 * Math.exp(0.03 * (rung - 7) * Math.sqrt(day / 365))),
    ).flatMap((strike) =>
      ["call", "put"].map((type) => ({ type, strike, days: day, vol: 0.22 - 0.1 * Math.log(strike / 1000) })),
    ),
  );
  const [types, strikes, vols] = ["type", "strike", "vol"].map((key) => column(listed.map((quote) => quote[key])));
  const years = column(listed.map((quote) => quote.days / 365));
  const prices = firsts(await evaluate(name, [types, 1000, strikes, years, CURVE, vols, dividendYield]));
  const rates = firsts(await evaluate("OPT.RATE", [CURVE, years]));
  return listed.map((quote, row) => ({ ...quote, rate: rates[row], bid: prices[row] - half, ask: prices[row] + half }));
}

describe("a curve", () => {
  test.each([
    ["european", "BS.PRICE", 1e-9],
    ["american", "AMER.PRICE", 2e-5],
  ])("gives back the vols of %s quotes that were priced on it", async (exercise, name, tolerance) => {
    const quotes = await curvedQuotes(name, 0.05);
    const terms = { exercise, rate: CURVE };
    const rows = await rowsOf("CHAIN.VOLS", chainOf(quotes), "show=vol,rate,yield", terms);
    for (const [row, quote] of quotes.entries()) {
      if (isOutside(quote)) expect(rows[row].vol).toBeWithin(tolerance, quote.vol);
      expect(rows[row].rate).toBeWithin(1e-12, quote.rate);
      expect(rows[row].yield).toBeWithin(tolerance, 0.015);
    }
    expect(await rowsOf("CHAIN.CHECK", chainOf(quotes), null, terms)).toEqual([]);
    const surface = await onChain("SURFACE.FIT", chainOf(quotes), null, terms);
    const outside = quotes.filter((quote) => isOutside(quote));
    expect(await shareInside(surface, outside, `exercise=${exercise}`)).toBe(1);
  });

  test("is not flattened for American quotes", async () => {
    const quotes = await curvedQuotes("AMER.PRICE", 0.05, [730]);
    const rows = await rowsOf("CHAIN.VOLS", chainOf(quotes), "yield=0.015", { exercise: "american", rate: 0.03 });
    expect(Math.abs(rows[15].vol - quotes[15].vol)).toBeGreaterThan(1e-3);
  });

  test("may be the yield too, and may have dates, which count from the quotes' own", async () => {
    const quotes = await curvedQuotes("BS.PRICE", 0.05, [91, 730], "1y: 1%; 2y: 2%");
    const options = [
      ["yield", "2027-01-02: 1%; 2028-01-02: 2%"],
      ["show", "vol"],
    ];
    const rows = await rowsOf("CHAIN.VOLS", chainOf(quotes), options, { rate: CURVE });
    expect(rows).toEqual(quotes.map(({ vol }) => ({ vol: expect.closeTo(vol, 8) })));
  });

  test("yield=future makes the spot every forward", async () => {
    const rows = await rowsOf("CHAIN.FORWARDS", chainOf(await curvedQuotes("BS.PRICE", 0.05)), "yield=future", {
      rate: CURVE,
    });
    expect(rows.map(({ forward }) => forward)).toEqual([1000, 1000, 1000]);
  });
});

describe("the implied rate", () => {
  const IMPLIED = { rate: "implied" };
  const ratesOf = async (quotes) =>
    (await rowsOf("CHAIN.FORWARDS", chainOf(quotes), "show=rate", IMPLIED)).map(({ rate }) => rate);
  const trueRates = (quotes) => [...new Map(quotes.map(({ days, rate }) => [days, rate])).values()];

  test("is each expiry's own, whatever a few stale quotes say", async () => {
    const quotes = await curvedQuotes("BS.PRICE", 0.05);
    const stale = quotes.map((quote, row) =>
      row % 30 < 3 ? { ...quote, bid: quote.bid + 9, ask: quote.ask + 9 } : quote,
    );
    for (const given of [quotes, stale])
      expect(await ratesOf(given)).toEqual(trueRates(quotes).map((rate) => expect.closeTo(rate, 5)));
  });

  test("leaves no breach where every flat rate leaves some", async () => {
    const table = chainOf(await curvedQuotes("BS.PRICE", 0.05));
    expect(await rowsOf("CHAIN.CHECK", table, null, IMPLIED)).toEqual([]);
    for (const rate of [0.03, 0.04, 0.045, 0.06])
      expect((await rowsOf("CHAIN.CHECK", table, null, { rate })).length).toBeGreaterThan(0);
  });

  test("of an expiry a day away, which a tick would swamp, leans on the later ones", async () => {
    const toTicks = (quote) => ({
      ...quote,
      bid: Math.floor(10 * quote.bid) / 10,
      ask: Math.ceil(10 * quote.ask) / 10,
    });
    const quotes = (await curvedQuotes("BS.PRICE", 0.05, [1, 91, 365])).map(toTicks);
    expect((await ratesOf(quotes))[0]).toBeWithin(0.003, 0.06);
    expect(await onChain("CHAIN.FORWARDS", chainOf(quotes.slice(0, 30)), null, IMPLIED)).toEqual([
      [refusal(/too few. Enter a rate/, "#N/A")],
    ]);
  });

  test("goes into the surface, which then prices an unlisted option between its neighbours", async () => {
    const quotes = await curvedQuotes("BS.PRICE", 0.05);
    const surface = await onChain("SURFACE.FIT", chainOf(quotes), null, IMPLIED);
    expect(surface.at(-1)[4]).toBeWithin(1e-6, 0.03);
    const [[price]] = await evaluate("SURFACE.PRICE", ["put", surface, 1000, TODAY + 200]);
    const [sooner, later] = quotes.filter(({ type, strike }) => type === "put" && strike === 1000);
    expect([sooner.ask < price, price < later.bid]).toEqual([true, true]);
  });

  test("is refused for American quotes", async () => {
    const table = chainOf(await curvedQuotes("BS.PRICE", 0.05));
    expect(await onChain("CHAIN.VOLS", table, null, { ...IMPLIED, exercise: "american" })).toEqual([
      [refusal(/needs European options/)],
    ]);
  });
});
