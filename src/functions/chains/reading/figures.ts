import type { Job } from "../../../batch/task";
import { type CellError, type InputCell, isBlank, isCellError, quoted, trimmed } from "../../../cells/cell";
import { type DecimalMark, numberReadings } from "../../../cells/numbers";
import { badInput } from "../../../refusal";
import { paced } from "../../../tables/paced";
import { PRICE_ROLES } from "./headings";
import { cellOf, type Entry } from "./scan";

const FIGURE_ROLES = ["strike", "spot", "days", ...PRICE_ROLES] as const;
type FigureRole = (typeof FIGURE_ROLES)[number];

/** A number, 0 if it is missing, or why it cannot be read. */
export type Figure = number | CellError;

export interface FigureReader {
  /** The table's decimal mark, where its numbers prove one. */
  readonly mark?: DecimalMark;
  read(entry: Entry, role: FigureRole): Figure;
}

// Most cells are like this, and mean the same under either mark or prove the point.
const PLAIN = /^\d+(?:\.(?:\d\d?|\d{4,}))?$/;
const MISSING = /^(?:[-–—−.?*]+|#?n\/?a\b.*|n\.a\.?|nan|null|none|nil|<empty>|<na>|unch|\\N)$/i;

/** The mark that a text can only be read with. */
function markOf(text: string): DecimalMark | undefined {
  if (PLAIN.test(text)) return text.includes(".") ? "." : undefined;
  const [withPoint, withComma] = [numberReadings(text, ".").length, numberReadings(text, ",").length];
  return withPoint === withComma ? undefined : withPoint ? "." : ",";
}

const onlyOne = (marks: Set<DecimalMark>): DecimalMark | undefined => (marks.size === 1 ? [...marks][0] : undefined);

export const spoilt = ({ rowNumber }: Entry, problem: string): CellError => ({
  error: "#VALUE!",
  message: `unreadable: in row ${rowNumber} of the table, ${problem}`,
});

/** Settles "1,234" and "1.234" from the rest of their column, or else from the other columns. */
export function* figureReader(entries: readonly Entry[]): Job<FigureReader> {
  const proven = new Map(FIGURE_ROLES.map((role) => [role, new Set<DecimalMark>()]));
  yield* paced(entries, (entry) => {
    for (const [role, marks] of proven) {
      const cell = cellOf(entry, role);
      const mark = typeof cell === "string" ? markOf(cell) : undefined;
      if (mark) marks.add(mark);
    }
  });
  const mark = onlyOne(new Set([...proven.values()].flatMap((marks) => [...marks])));

  function numberIn(cell: InputCell, role: FigureRole): number | undefined {
    if (typeof cell !== "string") return typeof cell === "number" && Number.isFinite(cell) ? cell : undefined;
    if (PLAIN.test(cell) && cell.length < 30) return Number(cell);
    const settled = numberReadings(cell, onlyOne(proven.get(role)!) ?? mark);
    const readings = settled.length > 0 ? settled : numberReadings(cell);
    if (readings.length < 2) return readings[0];
    throw badInput(
      `table has the ${role} ${quoted(cell)}, which has two readings, ${readings.join(" and ")}, and no other number settles it. Turn that column into numbers.`,
    );
  }

  function read(entry: Entry, role: FigureRole): Figure {
    const cell = cellOf(entry, role);
    const value = numberIn(cell, role);
    // Some feeds write -1 for a price that they do not have.
    if (value !== undefined) return Math.max(value, 0);
    if (isBlank(cell) || (typeof cell === "string" && MISSING.test(trimmed(cell)))) return 0;
    if (!isCellError(cell)) return spoilt(entry, `${role} ${quoted(cell)} is not a number. Mend that cell.`);
    // #N/A is how a live feed says that there is no quote.
    if (cell.error === "#N/A") return 0;
    return { ...spoilt(entry, `${role} is ${cell.error}. Mend that cell.`), error: cell.error };
  }
  return { mark, read };
}
