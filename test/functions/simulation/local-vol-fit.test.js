import fc from "fast-check";
import { expect, test } from "vitest";
import { evaluate } from "../../support/evaluate.js";
import { between } from "../../support/options.js";
import { rootMeanSquare, sweep } from "./support.js";

const strikesBetween = (low, high) => fc.array(between(low, high), { minLength: 4, maxLength: 4 });

/** An index's steep skew, quoted only near the money and out to several years. Its best surfaces have a wall of no vol. */
const narrowChain = fc.tuple(
  between(3.5, 6),
  strikesBetween(93, 96),
  strikesBetween(104, 107),
  between(2, 5),
  between(0.8, 1.2),
);

/** A draw whose fit the first release threw away. It turns on every digit. */
const ONCE_REFUSED = [
  5.889045439143221,
  [94.0651285411162, 95.93009742672093, 94.34918197633195, 93.51845106227252],
  [104.03741521622865, 105.89626589086664, 105.96141537463359, 106.1235843469033],
  2.5400093689281538,
  1.1722996707876676,
];

async function expectPriceableFit([longest, lows, highs, kappa, xi]) {
  const quotes = [0.08, 0.5, 1.5, longest].flatMap((years, at) =>
    [lows[at], 100, highs[at]].map((strike) => [strike < 100 ? "put" : "call", strike, years]),
  );
  const [types, strikes, years] = [0, 1, 2].map((column) => quotes.map((quote) => [quote[column]]));
  const call = (name, sixth) => evaluate(name, [types, 100, strikes, years, 0.04, sixth, 0.01]);
  const prices = await call("HESTON.PRICE", [[0.06, kappa, 0.045, xi, -0.95]]);
  const fit = await call("LOCALVOL.FIT", prices);
  expect(fit[0]).toEqual(["a", expect.closeTo(0.24, 1)]);
  const { rmse } = Object.fromEntries(fit);
  expect(rmse).toBeLessThan(0.015);
  const [wanted, reached] = [await call("IMPVOL", prices), await call("IMPVOL", await call("LOCALVOL.PRICE", fit))];
  expect(rootMeanSquare(reached.map(([vol], row) => vol - wanted[row][0]))).toBeCloseTo(rmse, 4);
}

test("LOCALVOL.FIT to a narrow range of strikes gives a surface that prices every quote to its rmse", () =>
  Promise.all([expectPriceableFit(ONCE_REFUSED), sweep(narrowChain, 2, expectPriceableFit)]));
