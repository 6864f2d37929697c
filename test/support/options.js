import fc from "fast-check";
import "./matchers.js";
import { evaluate } from "./evaluate.js";

/** Evenly spread, where fast-check's own doubles crowd towards 0. */
export const between = (low, high) => fc.integer({ min: 0, max: 1e6 }).map((step) => low + ((high - low) * step) / 1e6);

const type = fc.constantFrom("call", "put");

export const everyday = fc.record({
  type,
  spot: between(80, 120),
  strike: fc.constant(100),
  years: between(30 / 365, 3),
  rate: between(0, 0.1),
  vol: between(0.1, 0.6),
  dividendYield: between(0, 0.08),
});

export const stretched = fc
  .record({
    type,
    moneyness: between(0.5, 2),
    strike: between(0.5, 4000),
    years: between(1 / 365, 10),
    rate: between(-0.02, 0.15),
    vol: between(0.05, 1.5),
    dividendYield: between(-0.02, 0.12),
  })
  .map((option) => ({ ...option, spot: option.moneyness * option.strike }));

/** An everyday option that pays a quarterly cash dividend. */
export const withDividends = fc
  .tuple(everyday, between(0.003, 0.08), between(0.2, 3))
  .map(([option, first, amount]) => ({
    ...option,
    dividends: Array.from({ length: 12 }, (_, quarter) => [first + quarter / 4, amount]),
  }));

/** The table that a formula gives for an option. For an implied vol, pass the price as its `vol`. */
export const tableOf = (
  name,
  { type, spot, strike, years, rate, vol, dividendYield = 0, dividends = null },
  options = null,
) => evaluate(name, [type, spot, strike, years, rate, vol, dividendYield, dividends, options]);

export const rowOf = async (...call) => (await tableOf(...call))[0];

export const valueOf = async (...call) => (await rowOf(...call))[0];

export const intrinsic = ({ type, spot, strike }) => Math.max(type === "call" ? spot - strike : strike - spot, 0);

/** Checks a property on seeded draws. */
export const forAll = (arbitrary, numRuns, check) =>
  fc.assert(fc.asyncProperty(arbitrary, check), { seed: 7, numRuns });

/** A formula's slope in one input, by a central difference. Ex-dates come nearer as expiry does. */
export async function slopeOf(name, option, input, step, options) {
  const moved = (shift) => ({
    ...option,
    [input]: option[input] + shift,
    dividends: option.dividends?.map(([time, amount]) => [input === "years" ? time + shift : time, amount]),
  });
  return ((await valueOf(name, moved(step), options)) - (await valueOf(name, moved(-step), options))) / (2 * step);
}

export const AT_THE_MONEY = { type: "put", spot: 100, strike: 100, years: 1, rate: 0.05, vol: 0.2, dividendYield: 0 };
