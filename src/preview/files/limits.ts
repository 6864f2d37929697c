import { withThousands } from "../../cells/numbers";
import { badInput } from "../../refusal";

const MEGABYTE = 2 ** 20;

/** For a file, and for all that it unpacks to. */
export const MOST_BYTES = 50 * MEGABYTE;
const MOST_CELLS = 1_000_000;
/** Saving goes over every cell from A1 to the last, filled or not. */
const MOST_SPANNED_CELLS = 50_000_000;

export const tooLarge = (file: string, verb: string): Error =>
  badInput(
    `"${file}" ${verb} over ${MOST_BYTES / MEGABYTE} MB, the most that the preview opens. Save a copy with fewer sheets or rows.`,
  );

export function checkFileSize({ name, size }: File): void {
  if (size > MOST_BYTES) throw tooLarge(name, "is");
}

export function checkCellCount(file: string, count: number): void {
  if (count <= MOST_CELLS) return;
  throw badInput(
    `"${file}" has over ${withThousands(MOST_CELLS)} cells, the most that the preview opens. Save a copy with fewer.`,
  );
}

export function checkSpan(sheet: string, rows: number, columns: number): void {
  if (rows * columns <= MOST_SPANNED_CELLS) return;
  throw badInput(
    `The sheet "${sheet}" spans ${withThousands(rows)} rows and ${withThousands(columns)} columns, too many cells to save. Clear its farthest ones.`,
  );
}
