// Every scenario counts the same, so a column of probabilities has to say so too.
import { quoted } from "../../cells/cell";
import { badInput } from "../../refusal";
import { type Paced, paced } from "../paced";
import { figureIn } from "../rows";
import { headOf, seriesAt } from "./grid";
import type { Series } from "./series";

const sumOf = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0);

/** Under any header: never below 0, and adding up to 1. Cash that earns 1% in each of 100 rows does so by chance. */
function looksLikeProbabilities(series: Series, column: number): boolean {
  if (!seriesAt(headOf(series), column).every((value) => value >= 0)) return false;
  const values = seriesAt(series, column);
  const isCash = values.every((value) => value === values[0]) && Number(values[0].toFixed(4)) === values[0];
  return !isCash && Math.abs(sumOf(values) - 1) < 1e-9;
}

/** Probabilities that were rounded may differ by this share. */
const ROUNDING = 0.02;

export function* refuseProbabilities(name: string, series: Series): Paced<void> {
  const { frame, kinds, columns, headers, rows, isInsisted } = series;
  const advice = "Every row counts the same: repeat each in proportion to its probability, and leave that column out.";
  for (const [index, kind] of kinds.entries()) {
    if (kind !== "probability") continue;
    const shares = yield* paced(rows, (row) => figureIn(frame.rows[row][index]) ?? 0);
    if (shares.some((share) => Math.abs(share - shares[0]) > ROUNDING * shares[0]))
      throw badInput(`${name} has probabilities that differ under ${quoted(frame.headers?.[index])}. ${advice}`);
  }
  if (isInsisted || !frame.headers || columns.length < 2 || rows.length < 5) return;
  const column = (yield* paced(columns, (_, at) => looksLikeProbabilities(series, at), 10)).indexOf(true);
  if (column >= 0)
    throw badInput(
      `${name} has what look like probabilities under ${quoted(headers[column])}, as they add up to 1. ${advice} If they are not, select the numbers without their headers.`,
    );
}
