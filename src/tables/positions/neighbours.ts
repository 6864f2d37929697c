// Headers of positions and markets whose meaning depends on the headers beside them.
import type { InputCell } from "../../cells/cell";
import { blockOf } from "../columns";
import { isFilled, type Row, textOf } from "../rows";
import { assigning, wordsOf } from "../suspect-columns";
import type { Block, Column } from "../vocabulary";

const EX_DATE = /^(?:next )?ex ?(?:div(?:idend)? ?)?(?:date|dt)$|^ex ?div(?:idend)?$/;
const NOT_AN_EXPIRY = /^(?:years|yrs|days|dte|t|tenor)$|\b(?:div|dividends?|dps)\b/;
const TRADE_DATE =
  /^(?:trade|entry|open|purchase|fill|exec(?:ution)?|deal) (?:date|time)$|^(?:date )?(?:opened|acquired)$/;
/** These hold "buy" or "long" too. */
const NOT_A_SIDE =
  /note|comment|remark|rating|recommend|consensus|signal|view|term|tenor|period|horizon|bucket|duration/;

function isMistaken(claim: Column, claims: readonly Column[], headers: readonly string[]): boolean {
  const { role, name, index, tier } = claim;
  const elsewhere = (wanted: string): boolean =>
    claims.some((one) => one.role === wanted && one.index !== index && !one.isEmpty && !one.doubt);
  const isAlso = (wanted: string): boolean => claims.some((one) => one.role === wanted && one.index === index);
  if (tier < 0) return false;
  switch (role) {
    // Whole numbers under "Underlying" are tickers, as in Tokyo, or prices.
    case "spot":
      return isAlso("underlying") && elsewhere("spot");
    case "underlying":
      return isAlso("spot") && !elsewhere("spot") && elsewhere("underlying");
    case "expiry":
      return (
        name === "exdate" &&
        (elsewhere("years") || elsewhere("symbol") || headers.some((header) => NOT_AN_EXPIRY.test(header)))
      );
    case "side":
      return !name && NOT_A_SIDE.test(headers[index]);
    // With nothing in it, it would make every row short.
    case "long":
      return Boolean(claim.isEmpty) && !claims.some((one) => one.role === "short");
    case "carry":
      return elsewhere("yield");
    default:
      return false;
  }
}

function doubtOf(claim: Column, claims: readonly Column[], headers: readonly string[]): string | undefined {
  const { role, name, header, tier, unit, isEmpty } = claim;
  if (tier < 0 || isEmpty) return undefined;
  const isCash = /[$€£¥₹]|\b(?:usd|eur|gbp|share)\b/i.test(header) || headers.some((one) => EX_DATE.test(one));
  if (role === "yield" && /^div(?:idend)?s?$/.test(name) && !unit && isCash)
    return `may be cash. BOOK formulas take cash dividends with their ex-dates, as the fourth argument. If it is a yield a year, add ${assigning("yield", claim)} to the options.`;
  const isTraded = headers.some((one) => TRADE_DATE.test(one)) && !claims.some((one) => /cost$/i.test(one.role));
  if (role === "price" && name === "price" && isTraded)
    return `stands beside a trade's date, and may be what was paid. If it is, add ${assigning("cost", claim)} to the options. If it is today's price, add ${assigning("price", claim)}.`;
  return undefined;
}

/** A row's yield. Where the spot is headed as a futures price, a blank one says so. */
export const yieldBeside = (spot: Column | undefined, cell: InputCell): InputCell =>
  spot && !isFilled(cell) && /\bfut(?:ures?)?\b/.test(wordsOf(spot.header)) ? "future" : cell;

export function blocksAmong<Role extends string>(claims: readonly Column<Role>[], header: Row): Block<Role>[] {
  const headers = header.map((cell) => wordsOf(textOf(cell)));
  const kept = claims.filter((claim) => !isMistaken(claim, claims, headers));
  return [blockOf(kept.map((claim) => ({ ...claim, doubt: claim.doubt ?? doubtOf(claim, kept, headers) })))];
}
