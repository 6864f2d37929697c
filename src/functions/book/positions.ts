import type { Cell } from "../../cells/cell";
import { forwardLine, forwardOf } from "../../engine/book/forward";
import type { Leg } from "../../engine/book/leg";
import type { Contract } from "../../engine/market/contract";
import { zeroRate } from "../../engine/market/curves";
import { noAnswer } from "../../refusal";
import { flag } from "../../settings/fields";
import { paced } from "../../tables/paced";
import { tableFormula } from "../core/table-formula";
import { BOOK_ARGUMENTS, BOOK_OPTIONS } from "./arguments";
import { BOOK_EXAMPLE } from "./example";
import { type BookRow, isSpoilt, type Position, spoilt } from "./position";
import { readBook } from "./read-book";

const HEADER = ["underlying", "quantity", "type", "spot", "strike", "years", "rate", "vol", "yield", "exercise"];

function yieldWithSameForward(contract: Contract): number {
  const { spot, years, rate, dividendYield, dividends } = contract;
  if (dividends.length === 0) return dividendYield;
  const forward = forwardOf(contract);
  if (forward > 0) return rate - Math.log(forward / spot) / years;
  throw noAnswer("its dividends are worth more than the spot, so no yield stands for them. Check their amounts.");
}

function termsOf({ quantity, type, vol = "" }: Omit<Position, "vol"> & { vol?: Cell }, leg: Leg): Cell[] {
  const { spot } = leg;
  if (leg.kind === "stock") return [quantity, type, spot, "", "", "", vol, zeroRate(leg.yieldCurve, 0), ""];
  const { contract } = leg;
  // A future moves as this much stock does.
  if (leg.kind === "future") return [quantity * forwardLine(contract).growth, "stock", spot, "", "", "", vol, 0, ""];
  const { strike, years, rate } = contract;
  return [quantity, type, spot, strike, years, rate, vol, yieldWithSameForward(contract), leg.exercise];
}

function rowsFor(position: BookRow): Cell[][] {
  if (isSpoilt(position)) return [[position.underlying, ...HEADER.slice(1).map(() => ({ ...position.error }))]];
  try {
    return position.leg ? [[position.underlying, ...termsOf(position, position.leg)]] : [];
  } catch (thrown) {
    return rowsFor(spoilt(position, thrown));
  }
}

export const bookPositions = tableFormula({
  name: "BOOK.POSITIONS",
  category: "Books",
  summary:
    "A book as it was read, in the form that RISK.PNL takes: signed units, years, implied vols, and a yield for cash dividends.",
  args: BOOK_ARGUMENTS,
  options: { ...BOOK_OPTIONS, headers: flag("no leaves the header row out.", true) },
  example: BOOK_EXAMPLE,
  *compute(inputs, options) {
    const rows = (yield* paced(yield* readBook(inputs, options, false), rowsFor)).flat();
    if (rows.length === 0) throw noAnswer("Every position has expired. Check asOf and the expiries.");
    return options.headers ? [[...HEADER], ...rows] : rows;
  },
});
