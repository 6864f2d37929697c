import { blackValue } from "../../european/black";
import { discountOf, forwardAt, moveOver } from "../lognormal";
import { type Asian, fixingTimes, futureShare, pastPart } from "./contract";

/** Each moment's move in the spot enters the average by the share then unfixed. These integrate that share, and its square. */
function exposureOf(option: Asian): { readonly plain: number; readonly squared: number } {
  const { years, fixings } = option;
  const share = futureShare(option);
  if (fixings === "continuous") return { plain: (share * years) / 2, squared: (share * share * years) / 3 };
  const times = fixingTimes(fixings, years);
  let plain = 0;
  let squared = 0;
  for (let fixing = 0; fixing < times.length; fixing++) {
    const length = times[fixing] - (fixing === 0 ? 0 : times[fixing - 1]);
    const unfixed = share * (1 - fixing / times.length);
    plain += length * unfixed;
    squared += length * unfixed * unfixed;
  }
  return { plain, squared };
}

/** A geometric average is lognormal, and so is the final spot over it. Either way the option is one of Black's. */
export function asBlackOption(option: Asian): { forward: number; strike: number; deviation: number } {
  const { spot, strike, years, vol } = option;
  const { plain, squared } = exposureOf(option);
  const meanLog = pastPart(option) + futureShare(option) * Math.log(spot) + moveOver(option, plain).drift;
  const mean = Math.exp(meanLog + 0.5 * vol * vol * squared);
  if (strike !== "floating") return { forward: mean, strike, deviation: vol * Math.sqrt(squared) };
  const deviation = vol * Math.sqrt(Math.max(0, years - 2 * plain + squared));
  return { forward: forwardAt(option, years), strike: mean, deviation };
}

/** Kemna and Vorst 1990. */
export function geometricAsianPrice(option: Asian): number {
  const { forward, strike, deviation } = asBlackOption(option);
  return discountOf(option) * blackValue(option.side, forward, strike, deviation);
}
