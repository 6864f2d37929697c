import { dateText, serialOf } from "../../cells/calendar";
import { type InputCell, isBlankOrZero, type Range, toRange } from "../../cells/cell";
import { matchName } from "../../cells/names";
import { datedIn } from "../../cells/times";
import { BOOK_FORMULAS } from "../../functions/book";
import { BOOK_OPTIONS } from "../../functions/book/arguments";
import { pairsIn } from "../../functions/core/options";
import { addressOf, cellName } from "../../host/address";
import type { SelectedRange } from "../../host/workbook";
import { fromAnySheet, referenceTo } from "../explore/references";
import type { Selection } from "../explore/subject";
import { isSame } from "../selection/selected-call";
import { argumentsOf } from "../study/from-selection";

/** The arguments after the positions, as the pane's fields hold them: the options as text, and the rest as typed in a formula. */
export type Terms = Readonly<Record<"market" | "asOf" | "dividends" | "options", string>>;

export interface SelectedBook {
  readonly positions: Range;
  readonly source: string;
  readonly sheet: string;
  /** The positions, as a formula on another sheet refers to them. */
  readonly reference: string;
  readonly terms: Terms;
  /** What the terms came to, where they are a formula's arguments. */
  readonly values?: Readonly<Record<string, Range | null>>;
}

export const TODAY = "TODAY()";

export function today(): number {
  const now = new Date();
  return serialOf(now.getFullYear(), now.getMonth() + 1, now.getDate())!;
}

/** Those that say what the book is. The pane chooses what to show of it. */
const KEPT_OPTIONS = [...Object.keys(BOOK_OPTIONS), "accuracy", "checks"];

const optionsText = (options: Range | null): string =>
  (options ? pairsIn(options) : [])
    .filter(([name, value]) => matchName(name, KEPT_OPTIONS) && !isBlankOrZero(value))
    .map(([name, value]) => `${name}=${String(value)}`)
    .join("; ");

/** The book of the formula in the selected cell. */
export function bookInCell({ cell, calls }: Selection): SelectedBook | undefined {
  // RISK.PNL over BOOK.POSITIONS is a column of outcomes.
  const call = calls.slice(0, 1).find(({ formula }) => BOOK_FORMULAS.includes(formula));
  const values = call && argumentsOf(call);
  if (!values?.positions) return undefined;
  const { place } = cell.formula!;
  const [positions, market = "", asOf = "", dividends = ""] = call!.args.map(({ text }) => text);
  return {
    positions: values.positions,
    source: addressOf(place),
    sheet: place.sheet,
    reference: fromAnySheet(positions, place.sheet),
    terms: { market, asOf, dividends, options: optionsText(values.options) },
    values,
  };
}

const QUANTITY =
  /(?:^|[,;\t])["\s]*(?:net )?(?:qty|quantity|position|pos|lots|contracts|shares|units)\b[^,;\t]{0,12}(?:$|[,;\t])/i;
const HOLDING = /\b(?:type|symbol|ticker|instrument|strike|description)\b/i;
/** A statement may list much else before its positions. */
const HEADER_ROWS = 500;

const isHeader = (row: readonly InputCell[]): boolean =>
  [QUANTITY, HOLDING].every((words) => row.some((cell) => typeof cell === "string" && words.test(cell)));

/** Where a sheet keeps its tables. */
const TOP_LEFT = "A1:Z200";

/** Where a block of values stands among a sheet's, or "" if it is not there. */
function placeOf(block: Range | null, cells: Range): string {
  const top = block?.findIndex((row) => !row.every(isBlankOrZero)) ?? -1;
  if (!block || top < 0) return "";
  const left = block[top].findIndex((cell) => !isBlankOrZero(cell));
  for (let row = 0; row + top < cells.length; row++)
    for (let column = 0; column + left < cells[0].length; column++) {
      if (cells[row + top][column + left] !== block[top][left]) continue;
      const [lastRow, lastColumn] = [row + block.length - 1, column + block[0].length - 1];
      const there = cells.slice(row, lastRow + 1).map((line) => line.slice(column, lastColumn + 1));
      const corners = new Set([cellName({ row, column }), cellName({ row: lastRow, column: lastColumn })]);
      if (isSame(there, block)) return [...corners].join(":");
    }
  return "";
}

/** The terms of a BOOK formula on this sheet that was given these positions. Only its values are known, so they are looked for. */
async function termsFor(positions: Range, sheet: string, { addIn }: Selection): Promise<Terms> {
  const filled = (table: Range | null): Range => (table ?? []).filter((row) => !row.every(isBlankOrZero));
  const args = BOOK_FORMULAS.flatMap(({ name, parameters }) =>
    addIn.calls
      .onSheet(name, sheet)
      .map((call) => [0, 1, 2, 3, parameters.length - 1].map((at) => toRange(call.args[at]))),
  ).find(([given]) => isSame(filled(given), filled(positions)));
  if (!args) return { market: "", asOf: TODAY, dividends: "", options: "" };
  const [, market, asOf, dividends, options] = args;
  const cells = (await addIn.workbook.readRange(TOP_LEFT, sheet).catch(() => undefined)) ?? [];
  const serial = datedIn(asOf?.[0][0])?.dmy;
  return {
    market: placeOf(market, cells),
    asOf: serial === today() ? TODAY : placeOf(asOf, cells) || (serial ? dateText(serial) : ""),
    dividends: placeOf(dividends, cells),
    options: optionsText(options),
  };
}

/** A table with the headers of positions. */
export async function bookInRange(range: SelectedRange, selection: Selection): Promise<SelectedBook | undefined> {
  const { values: positions, address: source } = range;
  if (positions.length < 2 || !positions.slice(0, HEADER_ROWS).some(isHeader)) return undefined;
  const { sheet } = selection.cell.place;
  return {
    positions,
    source,
    sheet,
    reference: referenceTo(range),
    terms: await termsFor(positions, sheet, selection),
  };
}
