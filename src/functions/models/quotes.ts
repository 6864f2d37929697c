import type { Job } from "../../batch/task";
import { type InputCell, isBlank, isBlankOrZero, isCellError, type Range } from "../../cells/cell";
import { numberReadings } from "../../cells/numbers";
import type { Terms } from "../../engine/market/contract";
import { type PricedTerms, worstForwardGap } from "../../engine/models/fit/parity";
import { type Quote, quoteOf } from "../../engine/models/fit/quotes";
import { badInput, rounded } from "../../refusal";
import { dividendYield, price, rate, spot, strike, type, years } from "../arguments/market";
import type { CellArgument, Context, RangeArgument } from "../core/argument";
import { Broadcast } from "../core/broadcast";
import { checkCellCount } from "../core/formula";

const readingsOf = (cell: InputCell): readonly number[] =>
  typeof cell === "number" ? [cell] : typeof cell === "string" ? numberReadings(cell) : [];

/** A column of a chain. An error in it marks a row with no quote, and so does any cell that `isMissing`. */
const column = (
  argument: CellArgument,
  name: string,
  help: string,
  isMissing: (cell: InputCell) => boolean = () => false,
): CellArgument => ({ ...argument, name, help, isSpare: (cell) => isCellError(cell) || isMissing(cell) });

const COLUMNS = [
  column(type, "types", 'Each quote\'s "call" or "put", or one for all.', isBlankOrZero),
  column(spot, "spot", spot.help),
  column(strike, "strikes", "Each quote's strike.", isBlankOrZero),
  column(
    years,
    "years",
    "Each quote's years to expiry, or one for all.",
    (cell) => isBlank(cell) || readingsOf(cell)[0] <= 0,
  ),
  column(rate, "rate", "The interest rate a year, for each quote or for all."),
  // Text here is a heading, or a vendor's mark for no quote.
  column(
    price,
    "prices",
    "European prices. A row with no usable price is skipped.",
    (cell) => !(readingsOf(cell)[0] > 0),
  ),
  column(dividendYield, "yield", "The dividend yield a year, for each quote or for all. 0 if omitted."),
];

/** The arguments of a fit. Each is taken whole, and `readQuotes` lines them up. */
export const FIT_ARGUMENTS: readonly RangeArgument<string, Range | null>[] = COLUMNS.map(
  ({ key, name, help, isOptional, options }) => ({ key, name, help, isOptional, options, readRange: (range) => range }),
);

const ROWS_PER_STEP = 256;

export type QuotedOption = Terms & Quote;

export interface ReadQuotes {
  readonly quotes: readonly QuotedOption[];
  /** All the rows, used or not. */
  readonly rows: number;
}

function checkForwards(options: readonly PricedTerms[]): void {
  const gap = worstForwardGap(options);
  if (!gap) return;
  throw badInput(
    `At ${rounded(gap.years, 3)} years the calls and puts imply a forward of ${rounded(gap.implied, 5)}, but spot, rate and yield give ${rounded(gap.given, 5)}. Give each row its own spot and yield, from CHAIN.VOLS with "show=spot,yield". The prices must be European.`,
  );
}

/** The usable quotes. A row with none is skipped; a mistake in a row that has a price stops the whole fit. */
export function* readQuotes(ranges: readonly (Range | null)[], context: Context): Job<ReadQuotes> {
  // A single value belongs to every row, so whatever is wrong with it is said.
  const declared = COLUMNS.map((argument, index) =>
    (ranges[index]?.length ?? 1) * (ranges[index]?.[0].length ?? 1) > 1
      ? argument
      : { ...argument, isSpare: undefined },
  );
  const broadcast = new Broadcast(declared, ranges, context);
  const rows = broadcast.rows * broadcast.columns;
  checkCellCount(rows);
  const priced: PricedTerms[] = [];
  const quotes: QuotedOption[] = [];
  for (let index = 0; index < rows; index++) {
    if (index % ROWS_PER_STEP === ROWS_PER_STEP - 1) yield;
    const row = broadcast.read(Math.floor(index / broadcast.columns), index % broadcast.columns);
    const option = row as PricedTerms | undefined;
    if (!option) continue;
    priced.push(option);
    const quote = quoteOf(option, option.price);
    if (quote) quotes.push({ ...option, ...quote });
  }
  checkForwards(priced);
  return { quotes, rows };
}
