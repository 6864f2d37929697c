// Transformed in the spot, the American equation is an ordinary one in time, driven by what exercise earns beyond the
// boundary. Its solution has a pole for the cash and one for the stock (Maswera 2017, 4.2). The paper takes the boundary
// as known. Here it is found date by date, as the spot where that solution equals the payoff.
import { boundaryRange, nextDepth, type PremiumCurve } from "../premium-valuation";
import type { Vanilla } from "../../market/contract";
import { gaussLegendre, type Quadrature } from "../../math/quadrature";
import { noAnswer } from "../../../refusal";
import { invertPole } from "./inversion";

const DATES = 64;
const BOUNDARY_RULE = gaussLegendre(24);
const PRICE_RULE = gaussLegendre(128);
/** The most that halving the dates may change the premium by, as a share of the larger of spot and strike. */
const MOST_CHANGE = 3e-5;
const FURTHEST_DEPTH = 100;

/** The discounted values of a unit of stock and of cash, each paid only on one side of a level. */
interface Legs {
  stock: number;
  cash: number;
}

/** Adds the legs paid after `wait` years if the spot, now `height` over a level in log terms, is then on `side` of it. */
function addLegs(legs: Legs, option: Vanilla, side: number, height: number, wait: number, amounts: Legs): void {
  const { rate, dividendYield, vol } = option;
  const deviation = vol * Math.sqrt(wait);
  const mean = height + (rate - dividendYield) * wait;
  const half = (deviation * deviation) / 2;
  legs.stock += amounts.stock * Math.exp(-dividendYield * wait) * invertPole(side * (mean + half), deviation);
  legs.cash += amounts.cash * Math.exp(-rate * wait) * invertPole(side * (mean - half), deviation);
}

function curveOn(option: Vanilla, dates: number): PremiumCurve {
  const { side, strike, years, rate, dividendYield, vol } = option;
  const { start, mostDepth } = boundaryRange(option);
  /** On dates evenly spaced in the root of the time left. */
  const depths = new Float64Array(dates + 1);

  /** The yield and interest earned, from a date until expiry, while a spot now at `depth` is on one side of the boundary. */
  function flows(date: number, depth: number, paidSide: number, { points, weights }: Quadrature): Legs {
    const yearsLeft = years * (date / dates) ** 2;
    const legs = { stock: 0, cash: 0 };
    for (let index = 0; index < points.length; index++) {
      // Waiting yearsLeft · sin² of an angle takes out the square roots at both ends.
      const sine = Math.sin((Math.PI / 2) * points[index]);
      const cosine = Math.sqrt(1 - sine * sine);
      const before = Math.min(date - 1, Math.floor(date * cosine));
      const boundary = depths[before] + (date * cosine - before) * (depths[before + 1] - depths[before]);
      const weight = Math.PI * yearsLeft * sine * cosine * weights[index];
      const amounts = { stock: weight * dividendYield, cash: weight * rate };
      addLegs(legs, option, paidSide, side * (depth - boundary), yearsLeft * sine * sine, amounts);
    }
    return legs;
  }

  for (let date = 1; date <= dates; date++) {
    // Holding less exercising, written with the legs on the held side so that nothing large cancels.
    const excess = (depth: number): number => {
      depths[date] = depth;
      const spot = start * Math.exp(side * depth);
      const legs = flows(date, depth, -side, BOUNDARY_RULE);
      addLegs(legs, option, -side, Math.log(spot / strike), years * (date / dates) ** 2, { stock: 1, cash: 1 });
      return side * (strike * legs.cash - spot * legs.stock);
    };
    const lastMove = date > 1 ? depths[date - 1] - depths[date - 2] : 0;
    const stride = Math.max(lastMove, (0.1 * vol * Math.sqrt(years)) / dates);
    depths[date] = nextDepth(excess, depths[date - 1], stride, Math.min(mostDepth, FURTHEST_DEPTH));
  }
  return {
    criticalSpot: start * Math.exp(side * depths[dates]),
    premiumAt(spot) {
      const { stock, cash } = flows(dates, side * Math.log(spot / start), side, PRICE_RULE);
      return side * (spot * stock - strike * cash);
    },
  };
}

/** The premium by the Mellin transform, checked against a boundary on half the dates. */
export function mellinPremium(option: Vanilla): PremiumCurve {
  const { spot, strike } = option;
  const curve = curveOn(option, DATES);
  const change = curve.premiumAt(spot) - curveOn(option, DATES / 2).premiumAt(spot);
  if (Math.abs(change) <= MOST_CHANGE * Math.max(spot, strike)) return curve;
  throw noAnswer("method=mellin did not converge at this rate, yield and vol. Use method=grid.");
}

/** Estimated microseconds for one solve. */
export const MELLIN_COST = 10_000;
