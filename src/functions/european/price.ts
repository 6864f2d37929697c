import type { Contract } from "../../engine/market/contract";
import { hasSpotDrops } from "../../engine/market/dividends";
import { contractGreeks, contractPrice } from "../../engine/european/valuation";
import type { AllGreeks } from "../../engine/european/greeks";
import { DELTA_CONVENTIONS, type DeltaConvention, quotedDelta } from "../../engine/european/delta-conventions";
import { choice } from "../../settings/fields";
import { CURVED_ARGUMENTS, contractOf, DIVIDEND_OPTIONS } from "../arguments/contract";
import { ALL_GREEK_COLUMNS, PRICE_AND_GREEKS, withFiniteGreeks } from "../core/columns";
import type { Formula } from "../core/formula";
import { rowFormula } from "../core/row-formula";
import { task, Work } from "../core/work";

/** Estimated microseconds for a price where the spot drops. */
export const spotDropCost = (dividends: readonly unknown[]): number => 10 * dividends.length ** 1.5;

const spotDropPrice = task({
  name: "european price",
  cost: (contract: Contract) => spotDropCost(contract.dividends),
  run: (contract) => ({ price: contractPrice(contract) }),
});

const spotDropGreeks = task({
  name: "european greeks",
  cost: (contract: Contract) => 9 * spotDropCost(contract.dividends),
  run: contractGreeks,
});

type European = Partial<AllGreeks> & { readonly price: number };

/** A closed form costs less than a look in the cache, so only the quadrature for cash dividends goes to the workers. */
export function europeanValue(contract: Contract, wantsGreeks: boolean): European | Work<European> {
  if (hasSpotDrops(contract)) return wantsGreeks ? spotDropGreeks(contract) : spotDropPrice(contract);
  return wantsGreeks ? contractGreeks(contract) : { price: contractPrice(contract) };
}

export const showsGreeks = (show: readonly string[]): boolean =>
  show.some((name) => name !== "price" && name !== "note");

export const CONVENTION_OPTION = {
  convention: choice(
    "How delta is quoted, as in FX: against the spot or the forward, and less the premium where that is paid in the underlying.",
    DELTA_CONVENTIONS,
  ),
};

function quotedAs(convention: DeltaConvention, contract: Contract, value: European | Work<European>) {
  const quoted = ({ delta, ...others }: European): European =>
    delta === undefined ? others : { ...others, delta: quotedDelta(convention, contract, others.price, delta) };
  return value instanceof Work ? value.map(quoted) : quoted(value);
}

const blackScholes = (name: string, summary: string, show: readonly (keyof AllGreeks)[]): Formula =>
  rowFormula({
    name,
    category: "European",
    summary,
    args: CURVED_ARGUMENTS,
    options: { ...DIVIDEND_OPTIONS, ...CONVENTION_OPTION },
    columns: ALL_GREEK_COLUMNS,
    show,
    example: ["call", 100, 100, 1, 0.05, 0.2],
    compute(inputs, options) {
      const contract = contractOf(inputs, options);
      const value = europeanValue(contract, showsGreeks(options.show));
      return withFiniteGreeks(options.convention === "spot" ? value : quotedAs(options.convention, contract, value));
    },
  });

export const BLACK_SCHOLES_FORMULAS = [
  blackScholes("BS.PRICE", "The Black-Scholes-Merton price of a European option.", ["price"]),
  blackScholes("BS.DELTA", "A European option's change in price per 1.00 of spot.", ["delta"]),
  blackScholes("BS.GAMMA", "A European option's change in delta per 1.00 of spot.", ["gamma"]),
  blackScholes("BS.VEGA", "A European option's change in price per point of vol.", ["vega"]),
  blackScholes("BS.THETA", "A European option's change in price per calendar day.", ["theta"]),
  blackScholes("BS.RHO", "A European option's change in price per point of rate.", ["rho"]),
  blackScholes("BS.GREEKS", "A European option's price, delta, gamma, vega, theta and rho.", PRICE_AND_GREEKS),
];
