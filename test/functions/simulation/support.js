import fc from "fast-check";
import { evaluate } from "../../support/evaluate.js";

export const GREEKS = ["delta", "gamma", "vega", "theta", "rho"];

/** SIMULATION_RUNS=10 makes every sweep ten times as wide. */
const WIDER = Number(process.env.SIMULATION_RUNS ?? 1);

/** Runs a measurement on seeded draws. It gets each draw's number, to use as a seed of its own. */
export const sweep = (arbitrary, count, measure) =>
  Promise.all(fc.sample(arbitrary, { seed: 14, numRuns: count * WIDER, unbiased: true }).map(measure));

export const rootMeanSquare = (values) => Math.hypot(...values) / Math.sqrt(values.length);

export const shareOf = (flags) => flags.filter(Boolean).length / flags.length;

/** The row of a formula that takes `own` arguments between the rate and the yield. An error in it is thrown. */
export async function rowFor(name, { type, spot, strike, years, rate, dividendYield }, own, options) {
  const [row] = await evaluate(name, [type, spot, strike, years, rate, ...own, dividendYield, options]);
  const error = row.find((cell) => cell.error);
  if (error) throw new Error(`${name} ${JSON.stringify([type, spot, strike, years, rate, own])}: ${error.message}`);
  return row;
}

/** LOCALVOL.FIT of SPX from a month to a year. Its vol falls to 0 about 7% above the spot. */
export const STEEP_SURFACE = [0.2357, -2.387, 0.2135, -14.72, 0.1374, 2.124];
