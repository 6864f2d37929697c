// Cells that name a stretch of time, from a day to a year.
import type { InputCell } from "../../cells/cell";
import { datedIn, EARLIEST_DATE } from "../../cells/times";
import { type Row, textOf } from "../rows";

export type Grain = "day" | "week" | "month" | "quarter" | "half" | "year";

export interface Period {
  readonly grain: Grain;
  /** Rises with time, among periods of one grain. */
  readonly place: number;
}

const YEAR = "(?:[fc]y ?)?(?<year>(?:19|20)\\d\\d)";
const ANY_YEAR = "(?:[fc]y ?)?(?<year>(?:19|20)?\\d\\d)";
const GAP = "[-/.:'’ _]{0,2}";

const lettered = (letter: string, part: string): string[] => [
  `${ANY_YEAR}${GAP}${letter} ?(?<part>${part})`,
  `${letter} ?(?<part>${part})${GAP}${ANY_YEAR}`,
  `(?<part>${part})${letter}${GAP}${ANY_YEAR}`,
];

const SPELLINGS = Object.entries({
  year: [`${YEAR}年?`, `[fc]y ?(?<year>\\d\\d)`],
  month: [
    `${YEAR}(?<part>0[1-9]|1[0-2])`,
    `${YEAR}[-/m年 ](?<part>0?[1-9]|1[0-2])月?`,
    `(?<part>0?[1-9]|1[0-2])[-/]${YEAR}`,
  ],
  quarter: lettered("(?:q|qtr)", "[1-4]"),
  half: lettered("h", "[12]"),
  week: lettered("(?:w|wk|kw)", "[0-5]?\\d"),
}).flatMap(([grain, forms]) => forms.map((form) => [grain as Grain, new RegExp(`^${form}$`, "i")] as const));

export function periodIn(cell: InputCell): Period | undefined {
  if (typeof cell === "number" && cell >= EARLIEST_DATE && cell < 1e5) return { grain: "day", place: cell };
  const text = textOf(cell);
  // No spelling is a serial date, or as long as a date in full.
  const spellings = /^\d{5}$|^\d{4}-\d\d-/.test(text) ? [] : SPELLINGS;
  for (const [grain, spelling] of spellings) {
    const { year, part = "0" } = spelling.exec(text)?.groups ?? {};
    if (!year) continue;
    const century = year.length > 2 ? 0 : Number(year) < 80 ? 2000 : 1900;
    return { grain, place: 100 * (century + Number(year)) + Number(part) };
  }
  const day = datedIn(cell);
  if (day) return { grain: "day", place: day.dmy ?? day.mdy! };
  const month = /^\p{L}/u.test(text) ? datedIn(`1 ${text}`) : undefined;
  return month && { grain: "month", place: month.dmy! };
}

/** The grain of more than half of the cells. */
export function grainOf(cells: Row): Grain | undefined {
  const grains = cells.map((cell) => periodIn(cell)?.grain);
  return [...new Set(grains)].find((grain) => 2 * grains.filter((one) => one === grain).length > cells.length);
}

export const isMonthName = (cell: InputCell): boolean =>
  typeof cell === "string" && /^\s*\p{L}+\.?\s*$/u.test(cell) && datedIn(`1 ${cell} 2000`) !== undefined;
