// What a cell or a row looks like, before any header says what it is.
import { type InputCell, isBlank, isBlankOrZero, trimmed } from "../cells/cell";
import { numberReadings } from "../cells/numbers";
import { datedIn, tenorIn } from "../cells/times";

export type Row = readonly InputCell[];

export const isFilled = (cell: InputCell): boolean => !isBlankOrZero(cell);

/** The number in a cell, by its first reading. It is for judging a column, not for pricing. */
export function figureIn(cell: InputCell): number | undefined {
  if (typeof cell !== "string") return typeof cell === "number" && Number.isFinite(cell) ? cell : undefined;
  if (!/\d/.test(cell)) return undefined;
  return /^-?\d{1,15}(?:\.\d+)?$/.test(cell) ? Number(cell) : numberReadings(cell)[0];
}

/** True for a number other than 0, which may be a blank. */
export const isFigure = (cell: InputCell): boolean => Boolean(figureIn(cell));

/** True for text that is neither blank nor a number. */
export const isWord = (cell: InputCell): cell is string =>
  typeof cell === "string" && !isBlank(cell) && figureIn(cell) === undefined;

export const isDateOrTenor = (cell: InputCell): boolean => (datedIn(cell) ?? tenorIn(cell)) !== undefined;

const MISSING = /^(?:[-–—−.?*]+|#?n\/?a\b.*|n\.a\.?|nan|null|none|nil|<empty>|<na>|unch|\\N)$/i;

/** True for a blank, and for the marks that vendors put in place of a value. */
export const isMissing = (cell: InputCell): boolean =>
  isBlank(cell) || (typeof cell === "string" && MISSING.test(trimmed(cell)));

const TOTAL =
  /^\s*(?:(?:grand|sub|net)[\s-]?)?tot(?:als?)?\W*$|^\s*(?:sub)?totals?\s.{1,40}$|^.{1,40}\s(?:sub)?totals?\W*$/i;
const STATISTIC =
  /^\s*(?:sum|net|mean|average|avg|median|st(?:andard|d)?\.?\s?dev(?:iation)?|std|sd|variance|min(?:imum)?|max(?:imum)?|count|summe|gesamt|合计)\W*$/i;

export const isTotalLabel = (cell: InputCell): boolean => typeof cell === "string" && TOTAL.test(cell);

/** A total's label, or an average's or the like. Some of these are tickers too, so a whole entry is never judged by it. */
export const isSummaryLabel = (cell: InputCell): boolean =>
  typeof cell === "string" && (TOTAL.test(cell) || STATISTIC.test(cell));

/** Whether more than half of the cells pass. An empty list does, as it disproves nothing. */
export const mostly = (cells: Row, passes: (cell: InputCell) => boolean): boolean =>
  cells.length === 0 || 2 * cells.filter(passes).length > cells.length;

/** A cell as a name, such as a header or a ticker. "" if it is blank. */
export const textOf = (cell: InputCell | undefined): string =>
  (typeof cell === "string" || typeof cell === "number") && isFilled(cell) ? trimmed(String(cell)) : "";
