// The column that tells one row from another, and tables that give each of its values several rows.
import { type InputCell, quoted } from "../../cells/cell";
import { timeIn } from "../../cells/date-spellings";
import { badInput } from "../../refusal";
import { type Paced, paced } from "../paced";
import { isFigure, isFilled, isWord, type Row } from "../rows";
import type { ColumnKind } from "./columns";
import type { Frame } from "./frame";
import { isDateHeader, isLabelHeader } from "./labels";
import { grainOf, isMonthName, periodIn } from "./periods";
import type { Series } from "./series";

export interface KeyColumn {
  readonly index: number;
  /** Whether a row has a date, or a number, like the others'. */
  readonly isIn: (row: Row) => boolean;
}

const SAMPLE = 60;

// Reading a date takes many times as long as seeing its shape.
const IN_FIGURES = /^\d{1,4}([-/.])\d\d?\1\d{1,4}(?:$|[ T]\d)/;

export function keyColumnOf({ rows, first }: Frame, kinds: readonly ColumnKind[]): KeyColumn | undefined {
  const index = kinds.findIndex((kind) => kind === "date" || kind === "row number");
  if (index < 0) return undefined;
  if (kinds[index] === "row number") return { index, isIn: (row) => isFigure(row[index]) };
  const cells = rows.slice(first, first + SAMPLE).map((row) => row[index]);
  const grain = grainOf(cells.filter(isFilled)) ?? "day";
  const isKey = (cell: InputCell): boolean =>
    (grain === "day" && typeof cell === "string" && IN_FIGURES.test(cell)) || periodIn(cell)?.grain === grain;
  return { index, isIn: (row) => isKey(row[index]) };
}

const MOST_LABEL_COLUMNS = 4;

/** A month beside a year, or an hour beside a date, makes a finer time and names no series. */
const isPartOfTime = (cell: InputCell): boolean =>
  !isWord(cell) ||
  isMonthName(cell) ||
  /^(?:[qh]\d|(?:mon|tue|wed|thu|fri)(?:\w*day)?)$/i.test(cell) ||
  Boolean(timeIn(cell));

/** Refuses a row for each date and name, where each name should have a column. `otherwise` ends the advice. */
export function* refuseLongForm(name: string, { frame, kinds, rows }: Series, otherwise = ""): Paced<void> {
  if (rows.length < 4) return;
  const headerOf = (index: number): string => frame.headers?.[index] ?? "";
  const cellAt = (at: number, index: number): InputCell => frame.rows[rows[at]][index];
  const namesRows = (index: number): boolean => isLabelHeader(headerOf(index)) || isDateHeader(headerOf(index));
  const others = kinds.flatMap((kind, index) => (kind === "series" ? [] : index));
  const keys = others.filter((index) => kinds[index] === "date" || kinds[index] === "row number" || namesRows(index));
  const labels = others.filter(
    (index) => kinds[index] === "label" && !namesRows(index) && !isPartOfTime(cellAt(0, index)),
  );
  for (const key of keys.slice(0, MOST_LABEL_COLUMNS))
    for (const label of labels.slice(0, MOST_LABEL_COLUMNS)) {
      const namesOf = new Map<InputCell, Set<InputCell>>();
      const names = new Set<InputCell>();
      let [current, pairs] = [null as InputCell, 0];
      yield* paced(rows, (_, at) => {
        // A pivot table writes a date on the first of its rows only.
        if (isFilled(cellAt(at, key))) current = cellAt(at, key);
        const seen = namesOf.get(current) ?? new Set();
        pairs += Number(!seen.has(cellAt(at, label)));
        namesOf.set(current, seen.add(cellAt(at, label)));
        names.add(cellAt(at, label));
      });
      // A list of trades repeats its dates too, but it fills little of the grid of dates and names.
      const isGrid = namesOf.size > 1 && pairs >= 1.3 * namesOf.size && 2 * pairs > namesOf.size * names.size;
      if (!isGrid) continue;
      const [one, another] = names;
      throw badInput(
        `${name} has several rows for each date or scenario, such as ${quoted(one)} and ${quoted(another)}. Give each of those a column of its own, as a PivotTable does.${otherwise}`,
      );
    }
}

/** Refuses a second table under the first, whose dates start again. */
export function refuseSecondBlock(name: string, { frame, kinds, rows }: Series): void {
  const index = kinds.indexOf("date");
  if (index < 0) return;
  const dateAt = (at: number): InputCell => frame.rows[rows[at]][index];
  const again = rows.findIndex(
    (row, at) => at > 1 && row > rows[at - 1] + 1 && dateAt(at) === dateAt(0) && dateAt(at - 1) !== dateAt(0),
  );
  if (again >= 0)
    throw badInput(
      `${name} has a second table from row ${rows[again] + 1}, whose dates start again. Select one table.`,
    );
}
