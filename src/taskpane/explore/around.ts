import { spread } from "../charts/chart";
import type { Study } from "../study/study";

const POINTS = 61;
const DEVIATIONS = 2;
const WIDEST_LOG_REACH = 0.9;

/** Round levels of the underlying that take in the spot, the strike and two standard deviations beyond. */
export function levelsAround({ spot, strike, vol, years }: Study): number[] {
  const factor = Math.exp(Math.min(WIDEST_LOG_REACH, DEVIATIONS * vol * Math.sqrt(years)));
  const [low, high] = [Math.min(spot, strike) / factor, Math.max(spot, strike) * factor];
  const rough = (high - low) / (POINTS - 1);
  const unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * [5, 2, 1].find((lead) => lead * unit <= rough * 1.5)!;
  const [first, last] = [Math.ceil(low / step), Math.floor(high / step)];
  return spread(first * step, last * step, last - first + 1, spot, strike);
}
