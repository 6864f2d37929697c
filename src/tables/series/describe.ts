import type { Range } from "../../cells/cell";
import { datedIn } from "../../cells/times";
import { type DescribedColumn, IGNORED } from "../describe";
import type { Paced } from "../paced";
import { readSeries, type SeriesRequest } from "./read";

/** `role` is what a column of its numbers is called. */
export function* describeSeries(range: Range, request: SeriesRequest, role: string): Paced<DescribedColumn[]> {
  const { frame, kinds, columns, rows, values } = yield* readSeries(range, { ...request, allowsGaps: true });
  return kinds.map((kind, index) => {
    const cell = frame.rows[rows[0]]?.[index] ?? null;
    const value = values[columns.indexOf(index)];
    const date = kind === "date" ? datedIn(cell) : undefined;
    return {
      header: frame.headers?.[index] ?? "",
      role: kind === "series" ? (columns.includes(index) ? role : "total") : kind === "ignored" ? IGNORED : kind,
      value: Number.isFinite(value) ? value : date && date.dmy === date.mdy ? date.dmy! : cell,
    };
  });
}
