import { blackValue } from "../european/black";
import { CALL, type Contract } from "../market/contract";
import { hasSpotDrops } from "../market/dividends";
import { exp } from "../math/exp";
import { normalCdf } from "../math/normal";

/** How far in the money exercise is tried, in deviations of the time left. */
const DEPTHS = [0.5, 1.5, 3];

/**
 * A low estimate of what American exercise adds where the spot drops: the gain from using it on the last ex-date alone,
 * at one of a few spots, times the chance of being past that spot. It costs a hundredth of the European price.
 */
export function leastPremium(contract: Contract): number {
  const { side, spot, strike, years, rate, dividendYield, vol, dividends } = contract;
  if (!hasSpotDrops(contract) || contract.curves || (side === CALL && dividendYield < 0)) return 0;
  const last = dividends[dividends.length - 1];
  const left = years - last.years;
  const carry = rate - dividendYield;
  const deviation = vol * Math.sqrt(left);
  const spread = vol * Math.sqrt(last.years);
  // Dividends bring a put nearer to exercise, so they are left out. Against a call they are counted twice.
  const paid = side === CALL ? 2 * dividends.reduce((sum, { amount }) => sum + amount, 0) : 0;
  const forward = Math.max(0, spot - paid) * exp(carry * last.years);
  // A call is exercised before the drop, and a put after it.
  const taken = side === CALL ? last.amount : 0;
  let most = 0;
  for (const depth of DEPTHS) {
    const level = strike * exp(side * depth * deviation);
    const held = exp(-rate * left) * blackValue(side, level * exp(carry * left), strike, deviation);
    // A yield below 0 takes from the gain further in the money.
    const gain = side * (level + taken - strike) - held + level * Math.min(0, dividendYield) * left;
    most = Math.max(most, gain * normalCdf(side * (Math.log(forward / level) / spread - spread / 2)));
  }
  return exp(-rate * last.years) * most;
}
