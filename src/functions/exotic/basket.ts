import { isBlank } from "../../cells/cell";
import { readNumber } from "../../cells/numbers";
import {
  type Asset,
  type Basket,
  basketScales,
  certainBasket,
  largestDeviation,
  leastBumpedSpot,
  movedBasket,
} from "../../engine/exotic/basket/contract";
import { bestOfTwoPrice, hasClosedForm } from "../../engine/exotic/basket/best-of-two";
import { integratedBasket, integrationCost } from "../../engine/exotic/basket/many-assets";
import { basketSimulation } from "../../engine/exotic/basket/simulation";
import { smallBasketPrice } from "../../engine/exotic/basket/two-assets";
import { certainValuation, isCertain } from "../../engine/exotic/certain";
import { checkUncappedTail } from "../../engine/exotic/lognormal";
import { badInput } from "../../refusal";
import { choice, count, optional } from "../../settings/fields";
import { correlation, loadingsOf, MOST_ASSETS } from "../arguments/correlation";
import { listArgument, readList } from "../arguments/list";
import { checkVol, numberArgument, rate, readPositive, readRate, type, years } from "../arguments/market";
import type { InputsOf, RangeArgument } from "../core/argument";
import { pricedFormula } from "../core/priced-formula";

const yields: RangeArgument<"yields", readonly number[]> = {
  key: "yields",
  name: "yields",
  help: "Each asset's dividend yield, or one for all. 0 if omitted.",
  isOptional: true,
  readRange(range, { checks }) {
    if (!range || range.every((row) => row.every(isBlank))) return [0];
    // A blank yield is 0, at the end of the list too.
    const filled = range.map((row) => row.map((cell) => (isBlank(cell) ? 0 : cell)));
    return readList("yields", filled, checks, readRate);
  },
};

const ARGUMENTS = [
  type,
  listArgument("spots", "Each asset's price today, in one row or column.", readNumber),
  numberArgument("strike", "The strike on what the assets combine to. A spread's may be 0 or below."),
  years,
  rate,
  listArgument("vols", "Each asset's volatility.", readNumber),
  listArgument("weights", "How many of each asset the basket holds. Weights below 0 give a spread.", readNumber),
  correlation,
  yields,
] as const;

type Inputs = InputsOf<typeof ARGUMENTS>;

function assetsOf(inputs: Inputs): Asset[] {
  // Excel sends the blanks of spare cells as zeros, and an asset with no spot, vol or weight is none.
  const lists = [inputs.spots, inputs.vols, inputs.weights];
  let held = Math.max(...lists.map(({ length }) => length));
  while (held > 1 && lists.every((list) => !list[held - 1])) held--;
  const [spots, vols, weights] = lists.map((list) => list.slice(0, held));
  const lengths = { vols: vols.length, weights: weights.length, yields: inputs.yields.length };
  if (inputs.yields.slice(held).every((spare) => spare === 0)) lengths.yields = Math.min(held, lengths.yields);
  for (const [name, length] of Object.entries(lengths)) {
    if (length !== spots.length && !(name === "yields" && length === 1))
      throw badInput(`${name} lists ${length} but spots lists ${spots.length}. Give one for each asset.`);
  }
  if (weights.every((weight) => weight === 0)) throw badInput("weights are all 0. Are their cells blank?");
  return spots.map((spot, asset) => {
    readPositive(spots.length > 1 ? `spots item ${asset + 1}` : "spots", spot);
    return { spot, vol: vols[asset], weight: weights[asset], dividendYield: inputs.yields[asset] ?? inputs.yields[0] };
  });
}

type Holdings = Pick<Basket, "assets" | "loadings"> & { readonly volNames: readonly string[] };

// The rows of one formula share its lists, and laying those out costs more than a closed form does. The spots stand for
// them all, since every call reads a list of its own.
const holdingsBySpots = new WeakMap<Inputs["spots"], Holdings>();

function holdingsOf(inputs: Inputs, checks: boolean): Holdings {
  let holdings = holdingsBySpots.get(inputs.spots);
  if (!holdings) {
    const assets = assetsOf(inputs);
    const loadings = loadingsOf(inputs.correlation, assets.length, "spots");
    holdings = { assets, loadings, volNames: assets.map((_, asset) => `vols item ${asset + 1}`) };
    holdingsBySpots.set(inputs.spots, holdings);
  }
  const { assets, volNames } = holdings;
  if (inputs.strike <= 0 && assets.every(({ weight }) => weight >= 0))
    throw badInput(`strike ${inputs.strike} must be above 0 unless a weight is below 0. Is its cell blank?`);
  for (let asset = 0; asset < assets.length; asset++)
    checkVol(volNames[asset], assets[asset].vol, inputs.years, checks);
  return holdings;
}

const isSum = ({ combine, assets }: Basket): boolean => combine === "sum" || assets.length === 1;

export const basketPrice = pricedFormula({
  name: "BASKET.PRICE",
  category: "Other payoffs",
  summary: "An option on a weighted sum of assets, a spread, or the best or worst of them.",
  args: ARGUMENTS,
  options: {
    asset: optional(
      count(
        "The asset, counted from 1, whose spot and vol the Greeks move. All move together if omitted.",
        1,
        1,
        MOST_ASSETS,
      ),
    ),
    combine: choice("What the option is on: the sum, the best or the worst of weight × spot.", [
      "sum",
      "best",
      "worst",
    ]),
  },
  example: ["call", [[100, 90]], 10, 1, 0.05, [[0.2, 0.3]], [[1, -1]], 0.5],
  optionOf(inputs, { asset, checks, combine }): Basket {
    const { assets, loadings } = holdingsOf(inputs, checks);
    if (asset !== undefined && asset > assets.length)
      throw badInput(`asset ${asset} is not in a basket of ${assets.length}. Use a number from 1 to ${assets.length}.`);
    const unheld = combine === "sum" ? -1 : assets.findIndex(({ weight }) => weight <= 0);
    if (unheld >= 0)
      throw badInput(
        `weights item ${unheld + 1} is ${assets[unheld].weight}, but combine=${combine} compares weight × spot, so each must be above 0. Is its cell blank?`,
      );
    return {
      combine,
      side: inputs.side,
      strike: inputs.strike,
      years: inputs.years,
      rate: inputs.rate,
      assets,
      loadings,
      bumped: asset === undefined ? "all" : asset - 1,
    };
  },
  limit: (basket, wanted) =>
    isCertain(largestDeviation(basket))
      ? certainValuation((bump) => certainBasket(movedBasket(basket, bump)), leastBumpedSpot(basket), wanted)
      : undefined,
  moved: movedBasket,
  scales: basketScales,
  pricer: {
    cost: (basket) => (isSum(basket) ? 60 : 1),
    price: (basket) => (isSum(basket) ? smallBasketPrice(basket) : bestOfTwoPrice(basket)),
  },
  integrator: {
    isNeeded: (basket) => (isSum(basket) ? basket.assets.length > 2 : !hasClosedForm(basket)),
    cost: integrationCost,
    integrate: integratedBasket,
  },
  simulator: {
    pathCost: ({ assets }) => 0.01 + assets.length * (0.012 + 0.0007 * assets.length),
    build: basketSimulation,
    check(basket, { paths, control }) {
      // With no weight below 0 a call is a put plus the control, which then stands in for the tail.
      const isCovered = control && isSum(basket) && basket.assets.every(({ weight }) => weight >= 0);
      checkUncappedTail(largestDeviation(basket, basket.side) / (isCovered ? 2 : 1), paths);
    },
  },
});
