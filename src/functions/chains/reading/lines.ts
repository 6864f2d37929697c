import Papa from "papaparse";
import type { Job } from "../../../batch/task";
import { isBlankOrZero, type Range } from "../../../cells/cell";
import { delimiterOf } from "../../../cells/delimiter";
import { paced } from "../paced";
import type { Row } from "./layout";

const SAMPLE_ROWS = 200;

/** The table's rows. A file that was pasted whole lines at a time, into one column or one cell, is split first. */
export function* rowsOf(range: Range): Job<readonly Row[]> {
  const filled = range.slice(0, SAMPLE_ROWS).map((row) => row.filter((cell) => !isBlankOrZero(cell)));
  if (filled.some((cells) => cells.length > 1) || filled.every((cells) => cells.length === 0)) return range;
  const cells = yield* paced(range, (row) => row.find((cell) => !isBlankOrZero(cell)) ?? null);
  const lines = cells.length === 1 && typeof cells[0] === "string" ? cells[0].split(/\r\n?|\n/) : cells;
  const sample = lines.slice(0, SAMPLE_ROWS).filter((line) => typeof line === "string");
  const delimiter = delimiterOf(sample.join("\n"), () => {});
  return yield* paced(lines, (line): Row => {
    if (typeof line !== "string") return [line];
    return line.includes('"') ? (Papa.parse<string[]>(line, { delimiter }).data[0] ?? []) : line.split(delimiter);
  });
}
