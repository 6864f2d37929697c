import { certainValue } from "../european/certain-path";
import { CALL, type CashDividends, type Contract, type Exercise, payoff, type Terms } from "../market/contract";
import { hasSpotDrops, lessEscrow } from "../market/dividends";
import { checkVolIsUnique, spotDropImpliedVol, withSameForward } from "../european/valuation";
import { logMoneyness } from "../european/black";
import { europeanImpliedVol } from "../european/implied-vol";
import { searchVol } from "../european/vol-search";
import { autoValuation, takesIntegral } from "./auto";
import { exDateValuer, suitsExDates } from "./ex-dates/valuation";
import { RefinedGrid } from "./grid/refined";
import { mayExerciseEarly } from "./grid/valuation";
import { limitValuation } from "./limits";
import { boundaryCount } from "./region";
import type { Accuracy } from "../greeks/valuation";

const TYPICAL_VOL = 0.3;

type Pricer = (vol: number) => number;

/** From rough to final. */
function pricersOf(
  withVol: (vol: number) => Contract,
  exercise: Exercise,
  accuracy: Accuracy,
  needsGrid: boolean,
): Pricer[] {
  const automatic =
    (level: Accuracy): Pricer =>
    (vol) =>
      autoValuation(withVol(vol), exercise, level, "price").price;
  if (!needsGrid) return [automatic("fast"), automatic(accuracy)];
  if (suitsExDates(withVol(TYPICAL_VOL), exercise)) {
    // The integral is so exact that it need not be held to the European price.
    const integrated: Pricer = (vol) => {
      const contract = withVol(vol);
      return suitsExDates(contract, exercise) ? exDateValuer(contract)(contract.spot).price : automatic(accuracy)(vol);
    };
    return [integrated];
  }
  const rough =
    (grids: 1 | 2): Pricer =>
    (vol) => {
      const contract = withVol(vol);
      return (
        limitValuation(contract, exercise, "price")?.price ??
        new RefinedGrid(contract, exercise, accuracy).roughPrice(grids)
      );
    };
  return [rough(1), rough(2), automatic(accuracy)];
}

/** The vol at which `autoValuation` gives `price`. */
export function americanImpliedVol(
  terms: Terms & CashDividends,
  price: number,
  exercise: Exercise,
  accuracy: Accuracy,
): number {
  const { side, spot, strike, years, rate, dividendYield, dividends, dividendModel } = terms;
  const withVol = (vol: number): Contract =>
    terms.curves
      ? { ...terms, vol }
      : { side, spot, strike, years, rate, dividendYield, vol, dividends, dividendModel };
  if (years === 0 || !mayExerciseEarly(withVol(0), exercise)) {
    return hasSpotDrops(terms) ? spotDropImpliedVol(terms, price) : europeanImpliedVol(lessEscrow(terms), price);
  }

  // With no end of vol the option is worth the stock, or the strike, taken on the best date allowed.
  const whole = { ...withVol(0), dividends: [], ...(side === CALL ? { strike: 0 } : { spot: 0 }) };
  const bounds = { lower: certainValue(withVol(0), exercise), upper: certainValue(whole, exercise) };
  checkVolIsUnique(terms, price, bounds.lower);
  const intrinsic = payoff(side, spot, strike);
  const needsGrid =
    exercise !== "american" ||
    dividends.length > 0 ||
    (terms.curves ? !takesIntegral(withVol(TYPICAL_VOL), exercise) : boundaryCount(terms) === 2);
  const plain = withSameForward(terms);
  return searchVol({
    terms,
    price,
    bounds,
    moneyness: logMoneyness({ ...plain, spot: Math.max(plain.spot, 0.1 * spot) }),
    hasPlateau: exercise === "american" && intrinsic > 0 && bounds.lower <= intrinsic * (1 + 1e-12),
    // Out of the money the integral keeps its relative accuracy; a grid's error does not shrink with the price.
    resolution: needsGrid ? 1e-7 * strike : bounds.lower > 0 ? 1e-9 * strike : 0,
    pricers: pricersOf(withVol, exercise, accuracy, needsGrid),
  });
}
