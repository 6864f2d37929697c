// Made-up quotes with known vols, priced by methods that owe nothing to the engine.
import { expect } from "vitest";
import { evaluate } from "../support/evaluate.js";

/** Monday 2 March 2026, 10:30. */
export const AS_OF = 46083 + 10.5 / 24;
export const RATE = 0.04;

/** Simpson's rule, good to 1e-10. */
function normal(x) {
  const end = Math.max(-9, Math.min(9, x));
  let sum = 0;
  for (let point = 0; point <= 1000; point++)
    sum += (point % 1000 === 0 ? 1 : 2 + 2 * (point % 2)) * Math.exp(-0.5 * ((end * point) / 1000) ** 2);
  return 0.5 + (sum * end) / 3000 / Math.sqrt(2 * Math.PI);
}

function european({ side, spot, strike, years, dividendYield, vol }) {
  const deviation = vol * Math.sqrt(years);
  const d1 = (Math.log(spot / strike) + (RATE - dividendYield) * years) / deviation + deviation / 2;
  const delta = side * Math.exp(-dividendYield * years) * normal(side * d1);
  return { price: spot * delta - side * strike * Math.exp(-RATE * years) * normal(side * (d1 - deviation)), delta };
}

/** The European price, plus what early exercise adds on a binomial tree. */
function american(option, steps = 600) {
  const { side, spot, strike, years, dividendYield, vol } = option;
  const up = Math.exp(vol * Math.sqrt(years / steps));
  const chance = (Math.exp(((RATE - dividendYield) * years) / steps) - 1 / up) / (up - 1 / up);
  const discount = Math.exp((-RATE * years) / steps);
  const payoffs = Float64Array.from({ length: 2 * steps + 1 }, (_, at) => side * (spot * up ** (at - steps) - strike));
  const held = Float64Array.from({ length: steps + 1 }, (_, node) => Math.max(payoffs[2 * node], 0));
  const free = held.slice();
  for (let step = steps - 1; step >= 0; step--) {
    for (let node = 0; node <= step; node++) {
      held[node] = discount * (chance * held[node + 1] + (1 - chance) * held[node]);
      const waiting = discount * (chance * free[node + 1] + (1 - chance) * free[node]);
      free[node] = Math.max(waiting, payoffs[2 * node + steps - step]);
    }
  }
  return { price: Math.max(european(option).price + free[0] - held[0], payoffs[steps]) };
}

/** A call and a put for each expiry and strike, on a smile that is 25% at the spot. */
export function contracts({
  exercise = "european",
  spot = 100,
  dividendYield = 0.02,
  expiries,
  strikes,
  asOf = AS_OF,
}) {
  return expiries.flatMap((expiry) =>
    strikes.flatMap((strike) =>
      [1, -1].map((side) => {
        const years = (expiry + 16 / 24 - asOf) / 365;
        const option = { side, spot, strike, years, dividendYield, vol: 0.25 - 0.2 * Math.log(strike / spot) };
        const { price, delta } = (exercise === "american" ? american : european)(option);
        const half = Math.min(0.0005 * spot, price / 2);
        const forward = spot * Math.exp((RATE - dividendYield) * years);
        const type = side > 0 ? "call" : "put";
        return { ...option, expiry, type, forward, price, delta, bid: price - half, ask: price + half };
      }),
    ),
  );
}

export const tableOf = (list, names = ["expiry", "type", "strike", "bid", "ask"]) => [
  names,
  ...list.map((contract) => names.map((name) => contract[name])),
];

/** A chain formula's rows as objects, or its error. */
export async function rowsOf(name, table, { exercise = "european", spot = 100, asOf = AS_OF, options } = {}) {
  const [header, ...rows] = await evaluate(name, [table, exercise, RATE, spot, asOf, options]);
  return header[0].error ? header[0] : rows.map((row) => Object.fromEntries(header.map((key, at) => [key, row[at]])));
}

export const refusal = (pattern, error = "#VALUE!") => ({ error, message: expect.stringMatching(pattern) });
