import fc from "fast-check";
import { expect, test } from "vitest";
import { evaluate } from "../../support/evaluate.js";
import { between } from "../../support/options.js";
import { rootMeanSquare, sweep } from "./support.js";

/** An index's steep skew, quoted only near the money and out to several years. Its best surfaces have a wall of no vol. */
const narrowChain = fc.tuple(between(4.5, 6), between(4, 7), between(2, 5), between(0.8, 1.2));

test("LOCALVOL.FIT to a narrow range of strikes gives a surface that prices every quote to its rmse", () =>
  sweep(narrowChain, 3, async ([longest, reach, kappa, xi]) => {
    const quotes = [0.08, 0.5, 1.5, longest].flatMap((years) =>
      [-1, 0, 1].map((away) => [away < 0 ? "put" : "call", 100 + away * reach, years]),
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
  }));
