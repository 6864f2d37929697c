import { type ArgumentValue, type Cell, type Table, toRange } from "../../cells/cell";

/** The name of an output that is a date, in any formula: expiry, asOf, date, exDate, firstExpiry and the like. */
const DATE_NAME = /^(expiry|date|asOf)$|[a-z](Expiry|Date)$/;
/** 1954 to 2173. A smaller number under such a name is in years. */
const [EARLIEST, LATEST] = [20_000, 100_000];

const isDateName = (cell: unknown): boolean =>
  typeof cell === "string" && DATE_NAME.test(cell.replace(/^(expiry|date)$/i, (name) => name.toLowerCase()));

/** Univer hands a format on through arithmetic, so the years between two dates come with one that they must not show. */
export function suitsAsDate(pattern: string, value: number): boolean {
  return /[yd]/i.test(pattern) ? value >= EARLIEST && value <= LATEST : value >= 0 && value < 1;
}

/** The columns that `show=` asks for, as text or as a row of an options range. */
function shownIn(options: ArgumentValue): string[] {
  const text = (toRange(options) ?? []).map((row) => row.join("=")).join(";");
  return (
    /\bshow\s*=+([^;=]*)/i
      .exec(text)?.[1]
      .trim()
      .split(/[\s,]+/) ?? []
  );
}

/**
 * Gives the number format for each cell of a result that is a date. It goes by the name of the cell's column, or of its
 * row in a list of names and values, so a new formula need declare nothing.
 */
export function dateFormats(table: Table, options: ArgumentValue): (cell: Cell, row: number, column: number) => string {
  const shown = shownIn(options);
  const dateColumns = table[0].map((heading, column) => isDateName(heading) || isDateName(shown[column]));
  const isList = table[0].length === 2 && typeof table.at(-1)![0] === "string";
  return (cell, row, column) => {
    if (typeof cell !== "number" || cell < EARLIEST || cell > LATEST) return "";
    if (!dateColumns[column] && !(isList && isDateName(table[row][0]))) return "";
    return "yyyy-mm-dd";
  };
}
