// Options and dividends come after optional arguments, and a comma too few puts them in the place of one.
import { type InputCell, isBlankOrZero, quoted, type Range } from "../../cells/cell";
import { matchName } from "../../cells/names";
import { datedIn, tenorIn } from "../../cells/times";
import { badInput, slip } from "../../refusal";
import { SETTING_NAMES } from "../../settings/schema";
import type { Formula } from "./formula";
import { COMMON_OPTIONS, liftsChecks } from "./options";

const isOptionsText = (cell: InputCell): boolean =>
  typeof cell === "string" && cell.includes("=") && /^\s*[a-z]+\s*=/i.test(cell);

const filledRows = (range: Range): Range => range.filter((row) => !row.every(isBlankOrZero));

/** The arguments in which a date or a table of two columns can only be out of place. */
const RATE_LIKE = new Set(["vol", "yield", "yields"]);
const MOST_OPTION_ROWS = 100;

function looksLikeOptions(range: Range, formula: Formula, index: number): boolean {
  const { name, isOptional } = formula.parameters[index];
  const [[first]] = range;
  if (isOptionsText(first)) return range[0].length <= 2;
  if (!isOptional) return false;
  if (range[0].length === 1)
    return range.length === 1 && (RATE_LIKE.has(name) || name === "dividends") && datedIn(first) !== undefined;
  if (range[0].length > 2 || typeof first !== "string" || range.length > MOST_OPTION_ROWS) return false;
  const names = [...SETTING_NAMES, ...Object.keys({ ...COMMON_OPTIONS, ...formula.options })];
  const isNamed = ([cell]: readonly InputCell[]): boolean =>
    typeof cell === "string" && (isOptionsText(cell) || matchName(cell, names) !== undefined);
  const rows = filledRows(range);
  // The first row may be a header.
  return rows.slice(1).every(isNamed) && rows.some(isNamed);
}

const isTime = (cell: InputCell): boolean => datedIn(cell) !== undefined || tenorIn(cell) !== undefined;

/** No yield that is tried beside another is this large, and few cash dividends are smaller. */
const LEAST_AMOUNT = 0.2;

/** Rising years beside amounts. As yields they would give a table of prices, and no error. */
function isBareSchedule(range: Range): boolean {
  const rows = filledRows(range).filter(([time], row) => row > 0 || typeof time === "number") as number[][];
  const isDividend = ([time, amount]: number[], row: number): boolean =>
    typeof time === "number" && typeof amount === "number" && amount > 0 && time > (rows[row - 1]?.[0] ?? 0);
  return rows.every(isDividend) && rows.some(([, amount]) => amount >= LEAST_AMOUNT);
}

function whereItGoes({ name, parameters }: Formula, index: number, wanted: string): string {
  const places = parameters.findIndex((parameter) => parameter.name === wanted) - index;
  if (places < 0) return `which ${name} does not take there. Check the order of the arguments.`;
  const order = parameters.slice(index, index + places + 1).map((parameter) => parameter.name);
  const [later, commas] = places > 1 ? [`${places} places`, `${places} commas`] : ["one place", "a comma"];
  return `which go ${later} later: the order is ${order.join(", ")}. Add ${commas} before them.`;
}

/** Refuses options or dividends that stand before their place, and says where they go. */
export function checkPlaces(formula: Formula, ranges: readonly (Range | null)[]): void {
  const { parameters } = formula;
  const last = parameters.length - 1;
  if (parameters[last]?.name !== "options") return;
  for (let index = 0; index < Math.min(last, ranges.length); index++) {
    const range = ranges[index];
    if (!range) continue;
    const { name } = parameters[index];
    if (looksLikeOptions(range, formula, index)) {
      const seen = range.length === 1 && range[0].length === 1 ? ` ${quoted(range[0][0])}` : "";
      const what = seen && !isOptionsText(range[0][0]) ? "today's date for the options" : "options";
      throw badInput(`${name}${seen} looks like ${what}, ${whereItGoes(formula, index, "options")}`);
    }
    if (!RATE_LIKE.has(name) || range[0].length === 1) continue;
    const cause = `${name} looks like cash dividends, ${whereItGoes(formula, index, "dividends")}`;
    if (range.slice(0, 3).some((row) => row.some(isTime))) throw badInput(cause);
    // Beside another range of two columns, it is part of a table of options.
    const isAlone = ranges.every((other, place) => place === index || place === last || other?.[0].length !== 2);
    if (name === "yield" && range[0].length === 2 && isAlone && isBareSchedule(range) && !liftsChecks(ranges[last]))
      throw slip(cause);
  }
}
