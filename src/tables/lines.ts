import Papa from "papaparse";
import { type InputCell, type Range } from "../cells/cell";
import { delimiterOf } from "../cells/delimiter";
import { isFilled, type Row } from "./rows";

const SAMPLE_ROWS = 200;

export interface Lines {
  readonly lines: Range;
  readonly cellsOf: (line: Row) => Row;
}

/** The table's rows. Those of a file that was pasted whole, into one column or one cell, have yet to be split. */
export function linesOf(range: Range): Lines {
  const filled = range.slice(0, SAMPLE_ROWS).map((row) => row.filter(isFilled));
  if (filled.some((cells) => cells.length > 1) || filled.flat().length === 0)
    return { lines: range, cellsOf: (row) => row };
  const [[first]] = filled;
  const lines = range.length === 1 && typeof first === "string" ? first.split(/\r\n?|\n/).map((line) => [line]) : range;
  const sample = lines.slice(0, SAMPLE_ROWS).flatMap((row) => row.filter((cell) => typeof cell === "string"));
  const delimiter = delimiterOf(sample.join("\n"), () => {});
  const split = (cell: InputCell): Row => {
    if (typeof cell !== "string") return [cell];
    return cell.includes('"') ? (Papa.parse<string[]>(cell, { delimiter }).data[0] ?? []) : cell.split(delimiter);
  };
  return { lines, cellsOf: (line) => line.filter(isFilled).flatMap(split) };
}
