import { distance } from "fastest-levenshtein";
import { quoted, type Range } from "../../cells/cell";
import { simplified } from "../../cells/names";
import { badInput } from "../../refusal";

/** The headers of a table of positions, and the others that are taken for each where it is missing. */
const HEADERS = {
  quantity: ["qty"],
  type: [],
  spot: [],
  strike: [],
  years: [],
  rate: [],
  vol: ["volatility", "impliedvol"],
  yield: ["dividendyield", "divyield"],
  exercise: ["style", "exercisestyle"],
  underlying: ["ticker", "symbol"],
  drift: [],
} as const satisfies Record<string, readonly string[]>;

export type Header = keyof typeof HEADERS;

/** Each header's column, if the table has it. */
export type Columns = Partial<Record<Header, number>>;

const NAMES = Object.keys(HEADERS) as Header[];
const OPTIONAL: readonly Header[] = ["yield", "exercise", "underlying", "drift"];

export const missingHeader = (name: Header): Error =>
  badInput(
    `positions has no header "${name}". Select the table with its header row: quantity, type, spot, strike, years, rate, vol.`,
  );

/** Finds the columns. Others, such as notes or prices, are ignored, unless one looks like a slip for an optional header. */
export function readHeaders(cells: Range[0]): Columns {
  const words = cells.map((cell) => (typeof cell === "string" ? simplified(cell) : ""));
  const columns: Columns = {};
  for (const name of NAMES) {
    const word = [name, ...HEADERS[name]].find((spelling) => words.includes(spelling));
    if (word === undefined) continue;
    columns[name] = words.indexOf(word);
    if (words.lastIndexOf(word) !== columns[name])
      throw badInput(`positions has the header "${name}" twice. Rename the column that is not meant.`);
  }
  for (const name of ["quantity", "type", "spot"] as const) if (columns[name] === undefined) throw missingHeader(name);
  for (const name of OPTIONAL.filter((optional) => columns[optional] === undefined)) {
    const slip = words.findIndex((word) => word[0] === name[0] && word.length < 20 && distance(word, name) <= 2);
    if (slip >= 0)
      throw badInput(`positions has the header ${quoted(cells[slip])}. Did you mean ${name}? If not, rename it.`);
  }
  return columns;
}
