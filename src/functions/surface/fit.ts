import { dateText } from "../../cells/calendar";
import { type Cell, type CellError, isCellError, quoted } from "../../cells/cell";
import { badInput, noAnswer } from "../../refusal";
import { CHAIN_ARGUMENTS, CHAIN_OPTIONS, QUOTE_OPTION } from "../chains/arguments";
import { byUnderlying, fitChain, KNOTS_OPTION } from "../chains/fitted";
import { checkContractCount, priceChain, refuseUnread } from "../chains/markets";
import { tableFormula } from "../core/table-formula";

const HEADER = ["expiry", "years", "spot", "forward", "rate", "strike", "vol"];

/** Made-up quotes. */
const QUOTES = [
  ["Expiry", "Call Bid", "Call Ask", "Strike", "Put Bid", "Put Ask"],
  ["2027-03-19", 11.7, 11.9, 90, 0.9, 1],
  ["2027-03-19", 7.7, 7.9, 95, 1.8, 1.9],
  ["2027-03-19", 4.4, 4.6, 100, 3.4, 3.6],
  ["2027-03-19", 2.1, 2.3, 105, 6.1, 6.3],
  ["2027-03-19", 0.85, 0.95, 110, 9.7, 10],
];

export const surfaceFit = tableFormula({
  name: "SURFACE.FIT",
  category: "Surfaces",
  summary:
    "A vol surface from a pasted option chain, inside its bids and asks and free of arbitrage: expiry, years, spot, forward, rate, strike, vol.",
  args: CHAIN_ARGUMENTS,
  options: {
    ...KNOTS_OPTION,
    // So that one options cell can serve every formula on a chain.
    quote: {
      ...QUOTE_OPTION.quote,
      help: "Has no effect here: the fit takes the bids and asks, or else what prices there are.",
    },
    ...CHAIN_OPTIONS,
  },
  example: [QUOTES, "european", 0.04, 100, "2026-12-21", "knots=6"],
  *compute(inputs, options) {
    const { chain, series } = yield* priceChain(inputs, options, checkContractCount);
    refuseUnread(chain, series);
    const roots = byUnderlying(series).map(([{ root }]) => root);
    if (roots.length > 1)
      throw badInput(
        `table holds ${roots.length} underlyings, among them ${quoted(roots[0])} and ${quoted(roots[1])}, and a surface is of one. Add "root=${roots[0]}" to the options.`,
      );
    const { spot, expiries, markets } = yield* fitChain(series, options.knots);
    if (expiries.length === 0) {
      const first = series.find(({ market }) => !isCellError(market)) ?? series[0];
      const { message } = markets.get(first) as CellError;
      throw noAnswer(`No expiry can be fitted. For ${dateText(first.expiry)}, ${message}`);
    }
    const rows = expiries.flatMap(({ expiry, years, forward, rate, strikes, vols }) =>
      strikes.map((strike, knot): Cell[] => [expiry, years, spot, forward, rate, strike, vols[knot]]),
    );
    return [HEADER, ...rows];
  },
});
