import { europeanPrice } from "../../engine/european/black";
import { europeanGreeks } from "../../engine/european/greeks";
import type { Accuracy, Detail, Valuation } from "../../engine/greeks/valuation";
import type { Contract, Side } from "../../engine/market/contract";
import { onCurves, ratesTo } from "../../engine/market/curves";
import { digitalAt, volAt, type VolPoint, withMovingSmile } from "../../engine/market/surface/point";
import type { Section, Surface } from "../../engine/market/surface/surface";
import { noAnswer } from "../../refusal";
import { choice } from "../../settings/fields";
import { automatic } from "../american/automatic";
import { detailOf } from "../american/options";
import { NO_DIVIDENDS } from "../arguments/dividends";
import { strike, type } from "../arguments/market";
import { ALL_GREEK_COLUMNS, showsAny, withFiniteGreeks } from "../core/columns";
import { rowFormula } from "../core/row-formula";
import { Work } from "../core/work";
import { sectionOf, surface, time } from "./arguments";
import { SURFACE_EXAMPLE } from "./example";

/** An option at the surface's vol for its strike, and at the zero rate and yield to its expiry. */
export function vanillaOn(
  slices: Surface,
  section: Section,
  side: Side,
  struck: number,
): { contract: Contract; point: VolPoint } {
  const point = volAt(section, Math.log(struck / section.forward));
  const { years, rate, dividendYield } = section;
  const contract: Contract = {
    side,
    spot: slices[0].forward,
    strike: struck,
    years,
    rate,
    dividendYield,
    vol: point.vol,
    dividends: NO_DIVIDENDS,
    dividendModel: "spot",
  };
  return { contract, point };
}

/** Early exercise sees the rates on the way. The yield stays level, as it is where a chain's quotes become vols. */
function onSurfaceRates(contract: Contract, slices: Surface): Contract {
  const curve = slices.slice(1).map(({ years, interest }) => ({ years, rate: interest / years }));
  return onCurves(contract, ratesTo(contract.years, curve, contract.dividendYield));
}

const VOL_STEP = 0.01;

/** With `moving`, delta and gamma let that smile move with the spot. */
function americanValue(contract: Contract, accuracy: Accuracy, detail: Detail, moving?: VolPoint): Work<Valuation> {
  const at = (vol: number, wanted: Detail): Work<Valuation> =>
    automatic({ contract: { ...contract, vol }, exercise: "american", detail: wanted, accuracy });
  if (!moving) return at(contract.vol, detail);
  const step = VOL_STEP * contract.vol;
  return Work.all([0, step, -step].map((shift) => at(contract.vol + shift, "all-greeks"))).map(([own, up, down]) => {
    const [vanna, volga] = [(up.delta! - down.delta!) / (2 * step), (up.vega! - down.vega!) / (2 * step)];
    const held = { delta: own.delta!, gamma: own.gamma!, vega: own.vega!, vanna, volga };
    return { ...own, ...withMovingSmile(held, contract.spot, moving) };
  });
}

const EUROPEAN_ONLY = noAnswer(
  "phi, vanna, volga and charm are given for European exercise only. Take it out of show=.",
);
const NOT_AMERICAN = { phi: EUROPEAN_ONLY, vanna: EUROPEAN_ONLY, volga: EUROPEAN_ONLY, charm: EUROPEAN_ONLY };
const GREEK_NAMES = Object.keys(ALL_GREEK_COLUMNS).slice(1);

export const surfacePrice = rowFormula({
  name: "SURFACE.PRICE",
  category: "Surfaces",
  summary: "The price of an option of any strike and expiry, at a surface's vol, forward and rate.",
  args: [type, surface, strike, time],
  options: {
    exercise: choice("When the option may be exercised.", ["european", "american"]),
    sticky: choice("strike: delta and gamma hold the strike's vol. moneyness: they move the smile with the spot.", [
      "strike",
      "moneyness",
    ]),
  },
  columns: {
    ...ALL_GREEK_COLUMNS,
    vol: { help: "The surface's vol at that strike and expiry." },
    digital: { help: "The value of 1 paid at expiry if the option ends in the money, skew included." },
  },
  show: ["price"],
  example: ["put", SURFACE_EXAMPLE, 95, "2027-06-18"],
  compute(inputs, options) {
    const { show, exercise, sticky, accuracy } = options;
    const section = sectionOf(inputs, options);
    const { contract, point } = vanillaOn(inputs.surface.slices, section, inputs.side, inputs.strike);
    const { vol } = point;
    const digital = show.includes("digital") ? digitalAt(inputs.side, section, point) : undefined;
    const isMoving = sticky === "moneyness" && section.years > 0 && showsAny(show, ["delta", "gamma"]);
    if (exercise === "american") {
      const onRates = onSurfaceRates(contract, inputs.surface.slices);
      const value = americanValue(onRates, accuracy, detailOf(show), isMoving ? point : undefined);
      return withFiniteGreeks(value.map((found) => ({ ...NOT_AMERICAN, ...found, vol, digital })));
    }
    if (!showsAny(show, GREEK_NAMES)) return { price: europeanPrice(contract), vol, digital };
    const held = europeanGreeks(contract);
    return withFiniteGreeks({ ...held, ...(isMoving && withMovingSmile(held, contract.spot, point)), vol, digital });
  },
});
