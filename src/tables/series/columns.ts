// What each column of a table of numbers is: a series, or something that only names or describes its rows.
import { type InputCell, isBlank, quoted } from "../../cells/cell";
import { datedIn } from "../../cells/times";
import { badInput } from "../../refusal";
import { type Assignment, columnsAssigned, isIgnoring, isNone, notInTable } from "../assignments";
import { keyOf } from "../heading";
import { type Paced, paced } from "../paced";
import { figureIn, isFilled, isMissing, isSummaryLabel, isWord, mostly, type Row, textOf } from "../rows";
import { isUnreadAmount } from "./amounts";
import type { Frame } from "./frame";
import {
  areDates,
  areEvenlySpaced,
  areInOrder,
  arePeriods,
  areTimes,
  isCountingRun,
  isDateHeader,
  isLabelHeader,
  isNumberingHeader,
} from "./labels";

export type ColumnKind = "series" | "date" | "row number" | "label" | "probability" | "ignored";

const SAMPLE = 200;

/** The first cells of a column that hold something, from the rows that are data. */
function sampleOf({ rows, first }: Frame, index: number): Row {
  const cells: InputCell[] = [];
  for (let at = first; at < rows.length && cells.length < SAMPLE; at++) {
    const cell = rows[at][index];
    const isValue = isFilled(cell) && !isMissing(cell) && typeof cell !== "object";
    if (isValue && !isSummaryLabel(rows[at][0]) && !isSummaryLabel(cell)) cells.push(cell);
  }
  return cells;
}

const isWhole = (cell: InputCell): boolean => Number.isInteger(figureIn(cell));

function isDateColumn(header: string, cells: Row, numbers: Row): boolean {
  if (areDates(cells) || arePeriods(cells)) return true;
  const isWholeOrTimed = numbers.every(isWhole) || /date|time/i.test(header);
  return isDateHeader(header) && isWholeOrTimed && mostly(cells, (cell) => datedIn(cell) !== undefined);
}

/** Amounts such as "12k" are a series, to be refused, unless they name scenarios, as "+25bp" does. */
function isLabelColumn(header: string, cells: Row, numbers: Row, index: number): boolean {
  const mayBeAmounts = numbers.length > 0 || (index > 0 && !isLabelHeader(header) && !/bp/i.test(textOf(cells[0])));
  const isText = (cell: InputCell): boolean => isWord(cell) && !(mayBeAmounts && isUnreadAmount(cell));
  if (mostly(cells, (cell) => isText(cell) || typeof cell === "boolean")) return true;
  return isLabelHeader(header) && (index === 0 || areInOrder(numbers));
}

function isNumberingColumn(header: string | undefined, numbers: Row): boolean {
  if (numbers.length >= 5 && isCountingRun(numbers)) return true;
  if (header === undefined || numbers.length < 2) return false;
  const isNamed = isNumberingHeader(header);
  const namesTime = isDateHeader(header) || /\b(?:time|years?|yrs|days|elapsed|tau)\b/i.test(header);
  // "T" and "Index" may be assets, whose prices or sorted returns rise unevenly.
  if ((isNamed || namesTime) && areTimes(numbers) && areEvenlySpaced(numbers)) return true;
  // Numbers that are out of order under "Scenario" or "#" are still no P&L.
  const mayBeAsset = /^(?:|index|idx|[nit])$/.test(keyOf(header));
  return isNamed && numbers.every(isWhole) && (areInOrder(numbers) || !mayBeAsset);
}

const PROBABILITY = /^(?:scenario)?(?:p|pr|probs?|probab\p{L}+|likelihood|weights?|wahrscheinlichkeit|概率)%?$/u;

function isProbabilityColumn(header: string, numbers: Row): boolean {
  // "P" and "PR" are tickers too.
  const most = header.length > 2 ? Infinity : 1;
  return PROBABILITY.test(keyOf(header)) && numbers.every((cell) => figureIn(cell)! >= 0 && figureIn(cell)! < most);
}

function kindOf(frame: Frame, cells: Row, index: number): ColumnKind {
  const header = frame.headers?.[index] ?? "";
  if (cells.length === 0) {
    const isSpare =
      (frame.headers && (!header || /^(?:notes?|comments?|remarks?)$/.test(keyOf(header)))) ||
      frame.rows.every((row, at) => at < frame.first || isBlank(row[index]));
    return isSpare ? "ignored" : "series";
  }
  const numbers = cells.filter((cell) => !isWord(cell));
  if (isDateColumn(header, cells, numbers)) return "date";
  if (isLabelColumn(header, cells, numbers, index)) return "label";
  if (isNumberingColumn(frame.headers && header, numbers)) return "row number";
  return isProbabilityColumn(header, numbers) ? "probability" : "series";
}

export const isSeries = ({ role }: Assignment): boolean =>
  /^(?:pnl|pl|returns?|outcomes?|prices?|assets?)$/.test(keyOf(role));

function assigned(name: string, frame: Frame, kinds: ColumnKind[], assignments: readonly Assignment[]): ColumnKind[] {
  const result = kinds.map((kind) => (kind === "series" && assignments.some(isSeries) ? "ignored" : kind));
  for (const assignment of assignments) {
    const kind = isSeries(assignment)
      ? "series"
      : isIgnoring(assignment)
        ? "ignored"
        : (["date", "label"] as const).find((one) => one === keyOf(assignment.role));
    if (!kind)
      throw badInput(
        `columns has no role ${quoted(assignment.role)} here. Put the role before the colon: return, pnl, date or ignore.`,
      );
    if (isNone(assignment)) {
      kinds.forEach((was, index) => was === kind && (result[index] = "series"));
      continue;
    }
    const indices = columnsAssigned(assignment, frame.headers ?? kinds.map(() => null));
    if (indices.length === 0) throw notInTable(name, assignment);
    for (const index of indices) result[index] = kind;
  }
  return result;
}

export function* kindsOf(name: string, frame: Frame, assignments: readonly Assignment[]): Paced<ColumnKind[]> {
  const samples = yield* paced(frame.rows[0], (_, index) => sampleOf(frame, index), 10);
  let kinds = yield* paced(samples, (cells, index) => kindOf(frame, cells, index), 10);
  const isFilledSeries = (kind: ColumnKind, index: number): boolean => kind === "series" && samples[index].length > 0;
  const isNumeric = (index: number): boolean => samples[index].some((cell) => figureIn(cell) !== undefined);
  if (!kinds.some(isFilledSeries)) {
    // Numbers with nothing beside them are the data, whatever they look like.
    const mayBeData = (kind: ColumnKind, index: number): boolean =>
      kinds.length === 1 || kind === "row number" || (kind === "label" && !isLabelHeader(frame.headers?.[index] ?? ""));
    const last = kinds.map((kind, index) => isNumeric(index) && mayBeData(kind, index)).lastIndexOf(true);
    const isDated = kinds.length === 1 && kinds[0] === "date" && isDateHeader(frame.headers?.[0] ?? "");
    if (last >= 0 && !isDated) kinds[last] = "series";
  } else if (!frame.headers) {
    // A bare block that counts on from its first column is all data.
    const isCounting = kinds.some(
      (kind, index) => isFilledSeries(kind, index) && samples[index].length > 4 && areInOrder(samples[index]),
    );
    if (isCounting) kinds = kinds.map((kind) => (kind === "row number" ? "series" : kind));
    // Beside dates or labels, a column with nothing in it is a spare one.
    if (kinds.some((kind) => kind !== "series"))
      kinds = kinds.map((kind, index) => (samples[index].length === 0 ? "ignored" : kind));
  }
  return assigned(name, frame, kinds, assignments);
}
