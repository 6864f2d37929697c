import { type Cell, isCellError } from "../../cells/cell";
import { CALL, PUT, sideName } from "../../engine/market/contract";
import { type Breach, breachesIn } from "../../engine/market/arbitrage";
import { badInput, noAnswer } from "../../refusal";
import { tableFormula } from "../core/table-formula";
import { CHAIN_ARGUMENTS, CHAIN_OPTIONS, resultLayout, QUOTE_OPTION } from "./arguments";
import { CHAIN_EXAMPLE } from "./example";
import { checkContractCount, priceChain, refuseUnread } from "./markets";
import { hasBidAndAsk } from "./series";

function tradeOf({ side, strike, rule, isBought, against }: Breach): string {
  const option = `the ${strike} ${sideName(side)}`;
  if (against) return `Sell ${option} and buy the ${against.join(" and ")} ${sideName(side)}${against[1] ? "s" : ""}.`;
  const hedge = `${(side === CALL) === Boolean(isBought) ? "sell" : "buy"} the underlying`;
  if (rule === "parity") return `Sell ${option}, buy the ${sideName(side === CALL ? PUT : CALL)} and ${hedge}.`;
  if (isBought) return `Buy ${option} and ${hedge}.`;
  return `Sell ${option} and ${side === CALL ? hedge : "set the strike aside"}.`;
}

const LAYOUT = resultLayout(["expiry", "type", "strike", "rule", "amount"], ["root", "trade"]);

export const chainCheck = tableFormula({
  name: "CHAIN.CHECK",
  category: "Chains and dates",
  summary:
    "The breaches of bounds, parity, monotonicity or convexity in a pasted option chain that can be traded at its bids and asks: expiry, type, strike, rule, amount.",
  args: CHAIN_ARGUMENTS,
  options: {
    // So that one options cell can serve all three formulas.
    quote: { ...QUOTE_OPTION.quote, help: "Has no effect here: every trade is at the bid or the ask." },
    ...CHAIN_OPTIONS,
    ...LAYOUT.options,
  },
  columns: LAYOUT.columns,
  example: CHAIN_EXAMPLE,
  *compute(inputs, options) {
    const { chain, series } = yield* priceChain(inputs, options, checkContractCount);
    if (!hasBidAndAsk(chain))
      throw badInput("table has no bid and ask columns, so nothing in it can be traded. Select a chain that has both.");
    refuseUnread(chain, series);
    // An empty list would pass for a clean chain.
    const reasons = series.map(({ market }) => market).filter(isCellError);
    if (reasons.length === series.length)
      throw noAnswer(`No expiry can be checked. The first is ${reasons[0].message}`);

    const rows: Cell[][] = options.headers ? [[...options.show]] : [];
    for (const { root, expiry, quotes, market, isForwardKnown, spotBand, isQuoted } of series) {
      if (isCellError(market) || !isQuoted) continue;
      for (const breach of breachesIn(quotes, market, isForwardKnown && spotBand.high < Infinity, spotBand)) {
        const cells = { ...breach, root, expiry, type: sideName(breach.side), trade: tradeOf(breach) };
        rows.push(options.show.map((name) => cells[name]));
      }
      yield;
    }
    return rows.length > 0 ? rows : [[""]];
  },
});
