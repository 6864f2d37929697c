// European options under either model of cash dividends, or with none.
import { centralSlope } from "../greeks/bumps";
import { withCurveDecay } from "../greeks/curve-decay";
import { flattened } from "../market/curves";
import { certainGreeks, certainValue, LEAST_DEVIATION } from "./certain-path";
import { CALL, type CashDividends, type Contract, type Terms } from "../market/contract";
import { escrowSlopes, hasEscrow, hasSpotDrops, lessEscrow } from "../market/dividends";
import { noAnswer } from "../../refusal";
import { searchVol } from "./vol-search";
import { europeanPrice } from "./black";
import { type Bounds, europeanBounds } from "./bounds";
import { type AllGreeks, europeanGreeks } from "./greeks";
import { type Curve, spotDropCurve } from "./spot-drops";

const MOST_DEVIATION = 12;

function isCertain(contract: Contract): boolean {
  const deviation = contract.vol * Math.sqrt(contract.years);
  if (deviation <= MOST_DEVIATION) return deviation < LEAST_DEVIATION;
  throw noAnswer(
    `vol ${contract.vol} is too high to price with cash dividends. Check it, or use dividendModel=escrowed.`,
  );
}

export function contractPrice(contract: Contract): number {
  if (!hasSpotDrops(contract)) return europeanPrice(lessEscrow(contract));
  return isCertain(contract) ? certainValue(contract, "european") : spotDropCurve(contract).price;
}

/** The quadrature is smooth to rounding in every input, so small differences give its other Greeks. */
function spotDropGreeks(contract: Contract): AllGreeks {
  const { spot, rate, dividendYield, vol } = contract;
  const moved = (change: Partial<Contract>): Curve => spotDropCurve({ ...contract, ...change });
  const curve = spotDropCurve(contract);
  const decayOf = ({ price, delta, gamma }: Curve, level: number): number =>
    rate * price - (rate - dividendYield) * level * delta - 0.5 * (vol * level) ** 2 * gamma;
  const volStep = 1e-3 * vol;
  const [up, down] = [moved({ vol: vol + volStep }), moved({ vol: vol - volStep })];
  const spotStep = 1e-3 * spot * Math.min(1, vol * Math.sqrt(contract.years));
  return {
    ...curve,
    vega: (up.price - down.price) / (2 * volStep),
    theta: decayOf(curve, spot),
    rho: centralSlope((shift) => moved({ rate: rate + shift }).price, 1e-5),
    phi: centralSlope((shift) => moved({ dividendYield: dividendYield + shift }).price, 1e-5),
    vanna: (up.delta - down.delta) / (2 * volStep),
    volga: (up.price - 2 * curve.price + down.price) / (volStep * volStep),
    charm: centralSlope((shift) => decayOf(moved({ spot: spot + shift }), spot + shift), spotStep),
  };
}

export function contractGreeks(contract: Contract): Partial<AllGreeks> & Curve {
  if (contract.curves) return withCurveDecay(contract, contractGreeks(flattened(contract)));
  if (hasSpotDrops(contract))
    return isCertain(contract) ? certainGreeks(contract, "european") : spotDropGreeks(contract);
  const greeks = europeanGreeks(lessEscrow(contract));
  if (!hasEscrow(contract)) return greeks;
  const { perYear, perRate } = escrowSlopes(contract);
  return {
    ...greeks,
    theta: greeks.theta + greeks.delta * perYear,
    rho: greeks.rho + greeks.delta * perRate,
    charm: greeks.charm + greeks.gamma * perYear,
  };
}

/** The plain option with the same forward: the spot is less the dividends, or nearly 0 where they take all of it. */
export function withSameForward(terms: Terms & CashDividends): Terms {
  if (!hasSpotDrops(terms)) return lessEscrow(terms);
  const carry = terms.rate - terms.dividendYield;
  const lost = terms.dividends.reduce((sum, { years, amount }) => sum + amount * Math.exp(-carry * years), 0);
  return { ...terms, spot: Math.max(terms.spot - lost, Number.EPSILON * terms.spot) };
}

/**
 * The no-arbitrage bounds, taking the dividends as certain to be paid. A wild enough vol can take the spot under a
 * dividend, and so take a price a little outside them.
 */
export const contractBounds = (terms: Terms & CashDividends): Bounds => europeanBounds(withSameForward(terms));

/**
 * A dividend cannot take more than the spot. Where that limit binds, a put's price falls with vol before it rises, and
 * a price under its value with no vol has two vols or none.
 */
export function checkVolIsUnique(terms: Terms & CashDividends, price: number, withNoVol: number): void {
  if (terms.side === CALL || !hasSpotDrops(terms) || price >= withNoVol) return;
  const priceAt = (deviation: number): number => contractPrice({ ...terms, vol: deviation / Math.sqrt(terms.years) });
  if (Math.min(...[0.1, 0.3, 0.6, 1].map(priceAt)) >= contractBounds(terms).lower - 1e-6 * terms.strike) return;
  throw noAnswer(
    `With dividends this large against the spot, this put's price falls with vol before it rises, so price ${price} implies no single vol. Use the call, or dividendModel=escrowed.`,
  );
}

/** The implied vol where the spot drops. With no dividends, or escrowed ones, the closed form's own inverse serves. */
export function spotDropImpliedVol(terms: Terms & CashDividends, price: number): number {
  const plain = withSameForward(terms);
  // With a vol high enough the dividends are all but never paid in full, and a call tends to the whole stock.
  const bounds = { lower: europeanBounds(plain).lower, upper: europeanBounds(terms).upper };
  checkVolIsUnique(terms, price, bounds.lower);
  return searchVol({
    terms,
    price,
    bounds,
    moneyness:
      Math.log(Math.max(plain.spot, 0.1 * terms.spot) / terms.strike) +
      (terms.rate - terms.dividendYield) * terms.years,
    hasPlateau: false,
    resolution: 1e-9 * (terms.side === CALL ? terms.spot : terms.strike),
    pricers: [(vol) => contractPrice({ ...terms, vol })],
  });
}
