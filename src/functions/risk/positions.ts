import { isBlank, isBlankOrZero, quoted, type Range } from "../../cells/cell";
import { readNumber } from "../../cells/numbers";
import type { HeldOption, Position } from "../../engine/risk/book";
import { badInput, noAnswer, rounded } from "../../refusal";
import { type Paced, paced } from "../../tables/paced";
import { cellsOf, type Given, holdingOf, inRow, type OptionTerms, underlyingOf } from "../../tables/positions/holding";
import { isOptionRow } from "../../tables/positions/money";
import { type PositionsTable, readPositionsTable } from "../../tables/positions/read";
import type { PositionRole } from "../../tables/positions/vocabulary";
import { missingHeaders } from "../../tables/scan";
import type { CellIn, Has } from "../../tables/vocabulary";
import { checkVol, readPositive } from "../arguments/market";
import { readRate, readYieldCurve } from "../arguments/rates";
import type { TableOptions } from "../arguments/table";
import type { Context } from "../core/argument";

/** A row of the table, with what it says of its underlying. */
export interface PositionRow extends Omit<Position, "underlying"> {
  /** The underlying's name, or "" if it has none. */
  readonly name: string;
  readonly spot: number;
  /** 0 where it is blank. */
  readonly drift: number;
  /** A stock's own vol, where its row gives one. */
  readonly stockVol?: number;
}

type Options = Context & Given & TableOptions;

function heldOption(terms: OptionTerms, cellIn: CellIn<PositionRole>, { checks }: Options): HeldOption {
  if (terms.years < 0)
    throw noAnswer(`years ${rounded(terms.years)} is below 0: the option has expired. Check the expiry date.`);
  const option = { ...terms, rate: readRate("rate", cellIn("rate"), checks), vol: readNumber("vol", cellIn("vol")) };
  checkVol("vol", option.vol, option.years, checks);
  return option;
}

/** A futures price grows as a stock would whose yield is the rate. */
function yieldOf(cellIn: CellIn<PositionRole>, option: HeldOption | undefined, options: Options): number {
  const cell = cellIn("yield");
  if (isBlank(cell)) return 0;
  const isFuture = typeof cell === "string" && readYieldCurve("yield", cell, options) === "future";
  return isFuture ? (option?.rate ?? 0) : readRate("yield", cell, options.checks);
}

function readRow(table: PositionsTable, at: number, horizon: number, options: Options): PositionRow {
  const cellIn = cellsOf(table, at);
  const { instrument, quantity, option: terms } = holdingOf(table, at, options);
  if (instrument === "future") {
    const type = quoted(cellIn("type") || cellIn("instrument"));
    throw badInput(
      `type ${type} is not allowed here. Use "call", "put" or "stock", or pass the table through BOOK.POSITIONS.`,
    );
  }
  const option = terms && heldOption(terms, cellIn, options);
  const stockVol = option || isBlankOrZero(cellIn("vol")) ? undefined : readNumber("vol", cellIn("vol"));
  if (stockVol) checkVol("vol", stockVol, horizon, options.checks);
  return {
    row: table.entries[at].rowNumber,
    quantity,
    spot: readPositive("spot", cellIn("spot")),
    dividendYield: yieldOf(cellIn, option, options),
    drift: isBlank(cellIn("drift")) ? 0 : readRate("drift", cellIn("drift"), options.checks),
    name: underlyingOf(table, at),
    option,
    stockVol: stockVol || undefined,
  };
}

function missingRoles(has: Has<PositionRole>, hasOptions = true, hasSymbols = has("symbol")): PositionRole[] {
  const terms: PositionRole[] = hasSymbols ? [] : has("expiry") ? ["strike"] : ["strike", "years"];
  const needed: PositionRole[] = hasOptions ? ["spot", ...terms, "rate", "vol"] : ["spot"];
  return needed.filter((role) => !has(role));
}

/** Reads the table. Rows are numbered as in the range, header included. One bad row is an error for the whole book. */
export function* readPositions(range: Range, horizon: number, options: Options): Paced<PositionRow[]> {
  const { columns, dateOrder, checks, multiplier } = options;
  const table = yield* readPositionsTable(range, { columns, dateOrder, checks, multiplier, alsoMissing: missingRoles });
  const hasSymbols = table.contracts.some(Boolean);
  const hasOptions = hasSymbols || table.entries.some((_, at) => isOptionRow(table, at));
  const missing = missingRoles(table.has, hasOptions, hasSymbols);
  if (missing.length > 0) throw missingHeaders("positions", missing);
  yield* table.trust(["spot", "rate", "vol", "yield", "drift"]);
  return yield* paced(table.entries, ({ rowNumber }, at) => {
    try {
      return readRow(table, at, horizon, options);
    } catch (thrown) {
      throw inRow(rowNumber, thrown);
    }
  });
}
