import { noAnswer, rounded } from "../../../../refusal";
import { type Bump, movedMarket } from "../../../greeks/differences";
import type { Accuracy } from "../../../greeks/valuation";
import { localVariance, type Marks, sectionAt, type Surface, varianceAt } from "../../../market/surface/surface";
import { timesOf, yearsToFirst } from "../../dates";
import type { Barrier } from "../contract";

/** A barrier option under a surface's local vol. Its own vol, rate and yield are those that price its vanilla. */
export interface SurfaceBarrier extends Barrier {
  readonly marks: Marks;
  readonly accuracy: Accuracy;
  /** For a simulation: about how many steps a path takes, and how many parts each is then cut into. */
  readonly steps: number;
  readonly parts: number;
}

/** Each knot keeps its strike and, but for vega, its vol: the Greeks are those of the vanilla where the barrier is far. */
export function movedOnSurface(option: SurfaceBarrier, bump: Bump): SurfaceBarrier {
  const { spot = 0, vol = 0, years: passed = 0, rate = 0 } = bump;
  const { marks, watched } = option;
  // The time that passes comes out of the wait for the first date, so that no two dates change places.
  const wait = watched === "continuous" ? option.years : yearsToFirst(watched, option.years);
  const expiries = marks.expiries.map((expiry) => {
    const share = expiry.years / wait;
    const years = expiry.years - passed * (watched === "continuous" ? share : Math.min(1, share));
    const carry = Math.log(expiry.forward / marks.spot) / expiry.years + rate;
    return {
      years,
      forward: (marks.spot + spot) * Math.exp(carry * years),
      rate: expiry.rate + rate,
      strikes: expiry.strikes,
      vols: expiry.vols.map((marked) => marked + vol),
    };
  });
  return { ...movedMarket(option, bump), marks: { spot: marks.spot + spot, expiries } };
}

/** A part of the option's life with no expiry of the surface and no fixing inside it. */
export interface Piece {
  readonly start: number;
  readonly end: number;
  /** Whether the barrier is looked at when it ends, if it is watched on dates. */
  readonly endsOnFixing: boolean;
}

const SAME_DATE = 1e-8;

/** From today on. */
export function piecesOf({ marks, watched, years }: SurfaceBarrier): Piece[] {
  const pieces: Piece[] = [];
  let [start, next] = [0, 0];
  for (const date of watched === "continuous" ? [years] : timesOf(watched, years)) {
    for (; next < marks.expiries.length && marks.expiries[next].years < date + SAME_DATE; next++) {
      const end = marks.expiries[next].years;
      if (end > date - SAME_DATE) continue;
      pieces.push({ start, end, endsOnFixing: false });
      start = end;
    }
    pieces.push({ start, end: date, endsOnFixing: watched !== "continuous" });
    start = date;
  }
  return pieces;
}

/** In deviations. One path in 30,000 ends further out. */
const MATTERS_WITHIN = 4;
const POINTS_PER_DEVIATION = 20;
const SHARES = [0.01, 0.5, 0.99];

/** Refuses a surface that has arbitrage, and so no local vol, where the spot is likely to go before that time. */
export function checkLocalVol(surface: Surface, years: number): void {
  for (let next = 1; next < surface.length && surface[next - 1].years < years - SAME_DATE; next++) {
    const [start, end] = [surface[next - 1].years, Math.min(years, surface[next].years)];
    for (const share of SHARES) {
      const section = sectionAt(surface, start + share * (end - start));
      const step = Math.sqrt(varianceAt(section, 0).value) / POINTS_PER_DEVIATION;
      for (const direction of [-1, 1]) {
        for (let point = 0; point <= 2 * MATTERS_WITHIN * POINTS_PER_DEVIATION; point++) {
          const moneyness = direction * point * step || 0;
          if (point > 0 && moneyness ** 2 > MATTERS_WITHIN ** 2 * varianceAt(section, moneyness).value) break;
          if (localVariance(section, moneyness) >= 0) continue;
          throw noAnswer(
            `The surface has arbitrage near strike ${rounded(section.forward * Math.exp(moneyness), 5)} at ${rounded(section.years, 3)} years, so it has no local vol there. SURFACE.CHECK lists what to mend.`,
          );
        }
      }
    }
  }
}
