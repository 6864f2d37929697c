// Rows with no date among rows that have one: subtotals, weights and statistics.
import { quoted } from "../../cells/cell";
import { badInput } from "../../refusal";
import { type Paced, paced } from "../paced";
import { isWord } from "../rows";
import { keepRows } from "./grid";
import { keyColumnOf } from "./keys";
import { isMonthName, periodIn } from "./periods";
import type { Series } from "./series";

/** Rounded cells add up to within this share of their sizes. */
const ROUNDING = 1e-3;

const SUMMING_UP = /\b(?:w(?:ee)?k|month|quarter|year|q[1-4]|[wmqy]td|sum|avg|average|mean)(?:ly)?(?:\b|\d)/i;

/** Whether a row is the sum of those from `start` up to `end`. */
function isSumOfRun({ columns, values }: Series, row: number, start: number, end: number): boolean {
  if (start >= end) return false;
  return columns.every((_, column) => {
    let [sum, size] = [0, 0];
    for (let at = start; at < end; at++) {
      const value = values[at * columns.length + column] || 0;
      sum += value;
      size += Math.abs(value);
    }
    return Math.abs(sum - (values[row * columns.length + column] || 0)) <= ROUNDING * size;
  });
}

/** Leaves out subtotals, and refuses a row that may be one. A stress with a name, or a mistyped date, stays. */
export function* withoutSubtotals(name: string, series: Series): Paced<Series> {
  const { frame, kinds, rows } = series;
  const key = keyColumnOf(frame, kinds);
  if (!key) return series;
  const isKeyed = yield* paced(rows, (row) => key.isIn(frame.rows[row]));
  const undated = rows.map((_, at) => at).filter((at) => !isKeyed[at]);
  if (undated.length === 0 || 2 * undated.length >= rows.length) return series;
  const isSum = yield* paced(
    undated,
    (at, place) =>
      isSumOfRun(series, at, (undated[place - 1] ?? -1) + 1, at) ||
      isSumOfRun(series, at, at + 1, undated[place + 1] ?? rows.length),
  );
  const labelAt = (at: number) => frame.rows[rows[at]][key.index];
  const sums = undated.filter((_, place) => isSum[place]);
  // One sum may be chance.
  const hasSubtotals = sums.length > 1 && 2 * sums.length > undated.length;
  const firstKeyed = isKeyed.indexOf(true);
  const doubtful = undated.find((at, place) => {
    if (hasSubtotals) return !isSum[place];
    const label = labelAt(at);
    const isLongerPeriod = isMonthName(label) || (periodIn(label)?.grain ?? "day") !== "day";
    return isLongerPeriod || (isWord(label) && (at < firstKeyed || isSum[place] || SUMMING_UP.test(label)));
  });
  if (doubtful === undefined) {
    const dropped = new Set(hasSubtotals ? sums : []);
    return dropped.size > 0 ? keepRows(series, (at) => !dropped.has(at)) : series;
  }
  const [line, what] = [frame.isTurned ? "column" : "row", kinds[key.index]];
  throw badInput(
    `${name} ${line} ${rows[doubtful] + 1} has ${quoted(labelAt(doubtful) || "")} where the others have a ${what}, so it may be no scenario. Leave it out, with any like it. If it is one, give it a ${what}.`,
  );
}
