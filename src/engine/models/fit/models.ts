// Each model as a fit sees it. Its coordinates are of about one size, straighten its valleys, and make valid parameters
// anywhere inside their box.
import type { Heston } from "../heston/moments";
import { hestonSmile } from "../heston/smile";
import { localVolSmile, smileOnGrid, strikeMesh } from "../local-vol/european";
import { converged, refinedCost } from "../local-vol/refinement";
import type { VolSurface } from "../local-vol/surface";
import { type Merton, mertonTimeValue } from "../merton";
import type { Fittable } from "./fit";
import { dampedSolution } from "./least-squares";
import type { Quote } from "./quotes";

/** The weights of some terms in the quotes' vols, by least squares. */
function regression(quotes: readonly Quote[], termsOf: (quote: Quote) => number[]): number[] {
  const rows = quotes.map(termsOf);
  const columns = rows[0].map((_, term) => Float64Array.from(rows, (row) => row[term]));
  return dampedSolution(
    columns,
    Float64Array.from(quotes, (quote) => -quote.vol),
    1e-8,
  );
}

/** The at-the-money vols of the first and last expiry, and which way the smile leans: -1 where low strikes are dearer. */
function shapeOf(quotes: readonly Quote[]): { short: number; long: number; lean: number } {
  const vols = quotes.map((quote) => quote.vol);
  const [level, perYear, skew] = regression(quotes, ({ years, moneyness }) => [
    1,
    Math.sqrt(years),
    -moneyness,
    moneyness ** 2,
  ]);
  const volAt = ({ years }: Quote): number =>
    Math.min(Math.max(...vols), Math.max(Math.min(...vols), level + perYear * Math.sqrt(years)));
  return { short: volAt(quotes[0]), long: volAt(quotes[quotes.length - 1]), lean: skew > 0 ? 1 : -1 };
}

/** The vol today, ln kappa, ln(kappa·theta), xi and rho. Short quotes fix kappa·theta better than either factor. */
export const HESTON_FIT: Fittable<Heston> = {
  lower: [1e-3, Math.log(1e-3), Math.log(1e-8), 1e-4, -0.99999],
  upper: [10, Math.log(200), Math.log(1000), 30, 0.99999],
  modelAt: ([vol, logKappa, logPull, xi, rho]) => ({
    v0: vol * vol,
    kappa: Math.exp(logKappa),
    theta: Math.exp(logPull - logKappa),
    xi,
    rho,
  }),
  starts(quotes) {
    const { short, long, lean } = shapeOf(quotes);
    return [0.5, 2, 8].map((kappa) => [
      short,
      Math.log(kappa),
      Math.log(kappa * long * long),
      2 * long * Math.sqrt(kappa),
      0.5 * lean,
    ]);
  },
  smile: (model, { years, moneynesses }) => hestonSmile(model, years, moneynesses),
  cost: (strikes) => 30 + 2 * strikes,
};

/** The whole vol, the jumps' share of its variance, ln intensity, and the jumps' mean over their root mean square. */
export const MERTON_FIT: Fittable<Merton> = {
  lower: [1e-3, 0, Math.log(1e-3), -1],
  upper: [10, 1 - 1e-6, Math.log(1000), 1],
  modelAt([vol, share, logIntensity, lean]) {
    const intensity = Math.exp(logIntensity);
    const size = vol * Math.sqrt(share / intensity);
    return {
      vol: vol * Math.sqrt(1 - share),
      intensity,
      jumpMean: size * lean,
      jumpVol: size * Math.sqrt(1 - lean * lean),
    };
  },
  starts(quotes) {
    const { long, lean } = shapeOf(quotes);
    return [0.2, 1, 3, 10].flatMap((intensity) => [
      [long, 0.03, Math.log(intensity / 5), 0.95 * lean],
      [long, 0.2, Math.log(intensity), 0.7 * lean],
      [long, 0.6, Math.log(intensity), 0.2 * lean],
      [1.1 * long, 0.9, Math.log(intensity), 0.5 * lean],
      [1.1 * long, 0.85, Math.log(intensity), 0.97 * lean],
    ]);
  },
  smile: (model, { years, moneynesses }) =>
    // Jumps that each multiply the spot many times over would make the series endless.
    Math.hypot(model.jumpMean, model.jumpVol) > 3
      ? undefined
      : moneynesses.map((moneyness) => mertonTimeValue(model, years, moneyness)),
  cost: (strikes) => 3 * strikes,
};

/** The six parameters themselves. */
export const LOCAL_VOL_FIT: Fittable<VolSurface> = {
  lower: [1e-3, -1e3, -1e3, -1e3, -1e3, -1e3],
  upper: [10, 1e3, 1e3, 1e3, 1e3, 1e3],
  // Quotes over a narrow range of strikes can be fitted best by a huge vol in a narrow band, with none on either side.
  // These keep the smile convex, and the terms in time to 30 points of vol each.
  tameBounds: (years) => ({
    lower: [1e-3, -1e3, -0.3 / years, 0, -0.3 / years ** 2, -3 / years],
    upper: [10, 1e3, 0.3 / years, 1e3, 0.3 / years ** 2, 3 / years],
  }),
  modelAt: ([a, b, c, d, e, f]) => ({ a, b, c, d, e, f }),
  // One date says nothing of the terms in time, and two nothing of its square.
  heldFor: (dates) => (dates === 1 ? [2, 4, 5] : dates === 2 ? [4] : []),
  starts(quotes) {
    // An implied vol is about the mean of the local vol along the straight line from today's spot to the strike at expiry.
    const averaged = regression(quotes, ({ years, carry, moneyness }) => {
      const move = Math.expm1(carry * years - moneyness);
      return [1, move / 2, years / 2, (move * move) / 3, (years * years) / 3, (move * years) / 3];
    });
    const { short } = shapeOf(quotes);
    return [averaged, [short, averaged[1] / 2, 0, Math.abs(averaged[3]) / 2, 0, 0], [short, 0, 0, 0, 0, 0]];
  },
  smile: (model, expiry, near) => Float64Array.from(localVolSmile(model, expiry, [...expiry.moneynesses], near)),
  exactSmile: (model, expiry) =>
    Float64Array.from(
      converged(smileOnGrid(model, expiry, strikeMesh(model, expiry), [...expiry.moneynesses]), "standard").values,
    ),
  cost: (strikes) => refinedCost(2) + strikes,
};
