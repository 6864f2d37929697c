// Chains made from a model, whose true vols are known, and a search for arbitrage that uses nothing but prices.
import { evaluate } from "../support/evaluate.js";

export const TODAY = 46024;
export const column = (values) => values.map((value) => [value]);
export const firsts = (table) => table.map(([first]) => first);

export const HESTON = { name: "HESTON.PRICE", parameters: [0.04, 2, 0.05, 0.6, -0.7] };
export const MERTON = { name: "MERTON.PRICE", parameters: [0.15, 0.8, -0.12, 0.15] };

const MARKET = { spot: 1000, rate: 0.04, dividendYield: 0.015 };

/** The model's price and vol of each `{ type, strike, days }`. */
export async function priced({ name, parameters }, options, market = MARKET) {
  const { spot, rate, dividendYield } = market;
  const [types, strikes] = ["type", "strike"].map((key) => column(options.map((option) => option[key])));
  const years = column(options.map(({ days }) => days / 365));
  const prices = await evaluate(name, [types, spot, strikes, years, rate, [parameters], dividendYield]);
  const vols = await evaluate("IMPVOL", [types, spot, strikes, years, rate, prices, dividendYield]);
  return options.map((option, row) => ({ ...option, price: prices[row][0], vol: vols[row][0] }));
}

/** Calls and puts, with a bid and an ask at the ticks on either side of the model's price. */
export async function modelQuotes(model, { days = [30, 60, 91, 182, 365], tick = 0.05, market = MARKET } = {}) {
  const listed = days.flatMap((day) => {
    const deviation = 0.22 * Math.sqrt(day / 365);
    const strikes = Array.from({ length: 41 }, (_, rung) =>
      Math.round(market.spot * Math.exp((deviation * (rung - 25)) / 9)),
    );
    return [...new Set(strikes)].flatMap((strike) => ["call", "put"].map((type) => ({ type, strike, days: day })));
  });
  return (await priced(model, listed, market)).map((quote) => {
    const ticks = Math.floor(quote.price / tick);
    return { ...quote, bid: Number((ticks * tick).toFixed(6)), ask: Number(((ticks + 1) * tick).toFixed(6)) };
  });
}

export const chainOf = (quotes, prices = ["bid", "ask"]) => [
  ["expiry", "type", "strike", ...prices],
  ...quotes.map((quote) => [TODAY + quote.days, quote.type, quote.strike, ...prices.map((name) => quote[name])]),
];

export const onChain = (name, table, options, { exercise = "european", rate = MARKET.rate, spot = MARKET.spot } = {}) =>
  evaluate(name, [table, exercise, rate, spot, TODAY, options]);

export const isOutside = ({ type, strike, days }, { spot, rate, dividendYield } = MARKET) =>
  (type === "call") === strike > spot * Math.exp(((rate - dividendYield) * days) / 365);

export async function readAt(name, surface, options, shown) {
  const [types, strikes] = ["type", "strike"].map((key) => column(options.map((option) => option[key])));
  const dates = column(options.map(({ days }) => TODAY + days));
  return firsts(await evaluate(name, [...(name === "SURFACE.PRICE" ? [types] : []), surface, strikes, dates, shown]));
}

/** The share of quotes that the surface prices inside their spread. */
export async function shareInside(surface, quotes, options) {
  const prices = await readAt("SURFACE.PRICE", surface, quotes, options);
  return quotes.filter(({ bid, ask }, row) => prices[row] >= bid && prices[row] <= ask).length / quotes.length;
}

/** Butterflies and calendar spreads with a price under 0, at the expiries, between them and far into the wings. */
export async function breachesIn(surface) {
  const expiries = [0, ...new Set(surface.slice(1).map(([, years]) => years))];
  const times = expiries
    .slice(1)
    .flatMap((end, at) => [0.1, 0.5, 1].map((share) => end - (1 - share) * (end - expiries[at])));
  const shares = Array.from({ length: 601 }, (_, at) => Math.exp(0.03 * Math.sinh((at - 300) / 55)));
  const breaches = [];
  let earlier = shares.map(() => 0);
  for (const years of times) {
    const [[forward, rate]] = await evaluate("SURFACE.VOL", [surface, 1, years, "by=moneyness; show=forward,rate"]);
    const types = column(shares.map((share) => (share < 1 ? "put" : "call")));
    const prices = await evaluate("SURFACE.PRICE", [
      types,
      surface,
      column(shares.map((share) => share * forward)),
      years,
    ]);
    const values = firsts(prices).map((price) => (price * Math.exp(rate * years)) / forward);
    const slopeAfter = (at) => (values[at + 1] - values[at]) / (shares[at + 1] - shares[at]);
    for (const [at, share] of shares.entries()) {
      if (!(values[at] >= earlier[at] * (1 - 1e-9))) breaches.push({ rule: "calendar", years, share });
      // Passing from puts to calls takes 1 off the slope.
      const bend = at > 0 && at < 600 ? slopeAfter(at) - slopeAfter(at - 1) + Number(share === 1) : 0;
      if (!(bend >= -1e-9 * values[at])) breaches.push({ rule: "butterfly", years, share });
    }
    earlier = values;
  }
  return breaches;
}
