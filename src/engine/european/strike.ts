import { type Side, sideName } from "../market/contract";
import { normalQuantile } from "../math/normal";
import { badInput, noAnswer, rounded } from "../../refusal";

export interface DeltaQuote {
  readonly side: Side;
  readonly spot: number;
  readonly delta: number;
  readonly years: number;
  readonly rate: number;
  readonly dividendYield: number;
  readonly vol: number;
}

/** The strike with that spot delta. A desk's "25-delta put" has no sign, so a put's delta may be given with either. */
export function strikeForDelta({ side, spot, delta, years, rate, dividendYield, vol }: DeltaQuote): number {
  if (side * delta < 0 && delta < 0)
    throw badInput(`delta ${delta} is below 0, but a call's delta is above 0. Check the type and the sign.`);
  const most = Math.exp(-dividendYield * years);
  const size = Math.abs(delta);
  if (size > Math.max(most, 1))
    throw badInput(`delta ${delta} is too large. For a ${size}-delta option, enter ${rounded(delta / 100)}.`);
  if (size === 0 || size >= most) {
    throw noAnswer(
      `No strike has a delta of ${delta}: this ${sideName(side)}'s lies strictly between 0 and ${rounded(side * most)}. Choose one in that range.`,
    );
  }
  const deviation = vol * Math.sqrt(years);
  if (deviation === 0)
    throw noAnswer(`With no time or no vol left, no strike has a delta of ${delta}. Enter years and vol above 0.`);
  const d1 = side * normalQuantile(size / most);
  return spot * Math.exp((rate - dividendYield) * years + deviation * (deviation / 2 - d1));
}
