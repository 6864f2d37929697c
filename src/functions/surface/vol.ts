import { densityAt, moneynessOfDelta, volAt } from "../../engine/market/surface/point";
import { localVariance, type Section, sectionAt } from "../../engine/market/surface/surface";
import { badInput, noAnswer, rounded, slip } from "../../refusal";
import { choice } from "../../settings/fields";
import { numberArgument } from "../arguments/market";
import { rowFormula } from "../core/row-formula";
import { sectionOf, surface, time } from "./arguments";
import { SURFACE_EXAMPLE } from "./example";

const by = choice("What the strike argument holds: a strike, strike/forward, or a forward delta (below 0 for a put).", [
  "strike",
  "moneyness",
  "delta",
]);

const MOST_PLAIN_MONEYNESS = 20;
/** A strike that is under 2 and under this share of the forward is more likely a moneyness or a delta. */
const LEAST_PLAIN_STRIKE = 1 / 500;

function moneynessOf(given: number, meaning: typeof by.default, section: Section, checks: boolean): number {
  if (meaning === "delta") {
    if (!(Math.abs(given) < 1) || given === 0)
      throw badInput(`strike ${given} is not a delta. With by=delta, enter 0.25 for a call or -0.25 for a put.`);
    if (section.years > 0) return moneynessOfDelta(section, given);
    throw noAnswer("At 0 years every delta is 0 or 1, so no strike has this one. Enter years above 0.");
  }
  if (given <= 0) {
    const advice = given === 0 ? "Is its cell blank?" : 'For a put\'s delta, add "by=delta" to the options.';
    throw badInput(`strike ${given} must be above 0. ${advice}`);
  }
  if (meaning === "moneyness") {
    if (!checks || given <= MOST_PLAIN_MONEYNESS) return Math.log(given);
    throw slip(`strike ${given} is read as strike/forward, since by=moneyness. For ${given}%, enter ${given / 100}.`);
  }
  if (!checks || given >= 2 || given >= LEAST_PLAIN_STRIKE * section.forward) return Math.log(given / section.forward);
  throw slip(
    `strike ${given} is far under the forward of ${rounded(section.forward, 6)}. For a share of the forward add "by=moneyness", and for a delta "by=delta".`,
  );
}

const NO_LOCAL_VOL = noAnswer("The surface has arbitrage here, so it has no local vol. SURFACE.CHECK lists it.");
const NO_DENSITY = noAnswer("At 0 years the spot is known, so it has no density. Enter years above 0.");
/** Today's local vol is its limit, which this share of the first expiry gives to rounding. */
const AN_INSTANT = 1e-15;

export const surfaceVol = rowFormula({
  name: "SURFACE.VOL",
  category: "Surfaces",
  summary: "The vol of any strike and expiry, read from a surface.",
  args: [surface, numberArgument("strike", "The strike. With by=moneyness or by=delta, that instead."), time],
  options: { by },
  columns: {
    vol: { help: "The implied volatility, as a decimal a year." },
    strike: { help: "The strike, which by=moneyness and by=delta find." },
    forward: { help: "The forward to that time." },
    rate: { help: "The zero rate to that time." },
    yield: { help: "The continuous yield that takes the spot to the forward." },
    skew: { help: "Change in vol per 1% of strike.", divisor: 100 },
    localVol: { help: "Dupire's local vol, for a spot at the strike at that time." },
    density: { help: "The chance that the spot ends at the strike, per 1.00 of strike." },
    years: { help: "The years to that time." },
  },
  show: ["vol"],
  example: [SURFACE_EXAMPLE, 95, "2027-06-18"],
  compute(inputs, options) {
    const section = sectionOf(inputs, options);
    const { forward, rate, years } = section;
    const moneyness = moneynessOf(inputs.strike, options.by, section, options.checks);
    const { vol, slope } = volAt(section, moneyness);
    const localVol = (): number | typeof NO_LOCAL_VOL => {
      const at = years > 0 ? section : sectionAt(inputs.surface.slices, AN_INSTANT * section.after.years);
      const variance = localVariance(at, moneyness);
      return variance >= 0 ? Math.sqrt(variance) : NO_LOCAL_VOL;
    };
    return {
      vol,
      strike: options.by === "strike" ? inputs.strike : forward * Math.exp(moneyness),
      forward,
      rate,
      yield: section.dividendYield,
      skew: slope,
      localVol: options.show.includes("localVol") ? localVol() : undefined,
      density: years === 0 ? NO_DENSITY : options.show.includes("density") ? densityAt(section, moneyness) : undefined,
      years,
    };
  },
});
