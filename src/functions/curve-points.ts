// OPT.CURVE: from a table of times and rates to the text that `rate` and `yield` take.
import { type InputCell, isBlank, isBlankOrZero, quoted } from "../cells/cell";
import { alternatives } from "../cells/names";
import { readNumber } from "../cells/numbers";
import { passError } from "../cells/passed-error";
import { type Clock, readTime } from "../cells/times";
import type { CurvePoint } from "../engine/market/curves";
import { badInput, rounded, slip } from "../refusal";
import { choice, optional } from "../settings/fields";
import { CURVE, type CurveRole, shortTermIn, timesDown } from "../tables/curve";
import { checkDecimals, checkOneCurve, checkZeroRates, statedConventions } from "../tables/curve-checks";
import { keyOf } from "../tables/heading";
import { type ReadTable, readTable } from "../tables/read-table";
import { textOf } from "../tables/rows";
import type { Entry } from "../tables/scan";
import { curveOf, curveText, isUsualRate, MOST_CURVE_POINTS, readRate } from "./arguments/rates";
import { TABLE_OPTIONS, tableArgument } from "./arguments/table";
import { CLOCK_OPTIONS } from "./core/clock";
import { tableFormula } from "./core/table-formula";

/** The log of what 1 grows to at a rate, over a time in the rate's own years. */
const GROWTH = {
  continuous: (rate: number, time: number) => rate * time,
  annual: (rate: number, time: number) => Math.log1p(rate) * time,
  semiannual: (rate: number, time: number) => 2 * Math.log1p(rate / 2) * time,
  simple: (rate: number, time: number) => Math.log1p(rate * time),
};
const DAYS_A_YEAR = { "ACT/365": 365, "ACT/360": 360 };

const COMPOUNDINGS = Object.keys(GROWTH) as (keyof typeof GROWTH)[];
const BASES = Object.keys(DAYS_A_YEAR) as (keyof typeof DAYS_A_YEAR)[];

/** A row's own convention, or else the option's. */
function conventionOf<Name extends string>(label: string, cell: InputCell, names: readonly Name[], given?: Name): Name {
  if (isBlankOrZero(cell)) return given ?? names[0];
  const spelt = keyOf(textOf(cell))
    .replace(/^actual/, "act")
    .replace(/(?:ly|f|fixed)$/, "");
  const name = names.find((one) => keyOf(one) === spelt);
  if (!name) throw badInput(`${label} ${quoted(cell)} is not allowed. Use ${alternatives(names)}.`);
  if (given && given !== name) throw badInput(`${label} is ${name}, but the options say ${given}. Keep one.`);
  return name;
}

interface Conventions extends Clock {
  readonly compounding?: keyof typeof GROWTH;
  readonly basis?: keyof typeof DAYS_A_YEAR;
}

type Table = ReadTable<CurveRole>;

/** A row's rate, continuously compounded. */
function zeroRateOf(table: Table, entry: Entry<CurveRole>, years: number, options: Conventions): number {
  const place = `points row ${entry.rowNumber}:`;
  const rate = readRate(`${place} rate`, table.cell(entry, "rate"), options.checks);
  if (years <= 0) return rate;
  const stated = statedConventions(table);
  const said = (role: keyof typeof stated): InputCell => textOf(table.cell(entry, role)) || (stated[role] ?? null);
  const compounding = conventionOf(`${place} compounding`, said("compounding"), COMPOUNDINGS, options.compounding);
  const basis = conventionOf(`${place} basis`, said("basis"), BASES, options.basis);
  const zero = GROWTH[compounding](rate, (years * 365) / DAYS_A_YEAR[basis]) / years;
  if (Number.isFinite(zero)) return zero;
  throw badInput(`${place} rate ${rate} loses more than everything. Check it.`);
}

/** How far a rate may be from its discount factor's, over a year or more. It allows for a spot lag and for rounding. */
const SAME_RATE = 5e-4;

function pointOf(
  table: Table,
  entry: Entry<CurveRole>,
  usesRates: boolean,
  options: Conventions,
): CurvePoint | undefined {
  const place = `points row ${entry.rowNumber}:`;
  const [time, discount] = [table.cell(entry, "time"), table.cell(entry, "discount")];
  const written = usesRates ? table.cell(entry, "rate") : discount;
  passError("points", time);
  passError("points", written);
  if (usesRates ? isBlank(written) : isBlankOrZero(written)) return undefined;
  // A curve runs to 30 years and more, where an option's 30 is more likely days.
  const years = readTime(`${place} time`, shortTermIn(time) ?? time, { ...options, checks: false });
  if (options.checks && years > MOST_YEARS)
    throw badInput(`${place} time ${quoted(time)} is over ${MOST_YEARS} years. If it is days, head its column "Days".`);
  if (!usesRates) {
    const factor = readNumber(`${place} discount factor`, written);
    const rate = years > 0 ? Number((-Math.log(factor) / years).toPrecision(12)) : 0;
    if (Number.isFinite(rate) && (isUsualRate(rate) || !options.checks)) return { years, rate };
    throw badInput(
      `${place} discount factor ${factor} is not what 1 paid in ${rounded(years, 4)} years is worth. Check both.`,
    );
  }
  const rate = zeroRateOf(table, entry, years, options);
  if (options.checks && rate !== 0 && typeof discount === "number" && discount > 0) {
    const rounding = 0.5 * 10 ** -Math.max(2, String(discount).length - 2);
    if (Math.abs(Math.exp(-rate * years) - discount) > SAME_RATE * Math.max(1, years) + rounding)
      throw slip(
        `${place} its rate gives a discount factor of ${rounded(Math.exp(-rate * years))}, not ${discount}. Add "compounding=" or "basis=", or "columns=rate:none" to use the factors.`,
      );
  }
  return { years, rate };
}

const MOST_YEARS = 60;
/** Among rates that are all further than this from 0, a 0 is a blank cell. */
const CLEAR_OF_ZERO = 0.005;

function withoutBlanks(points: readonly CurvePoint[]): readonly CurvePoint[] {
  const filled = points.filter(({ rate }) => rate !== 0);
  return filled.length > 0 && filled.every(({ rate }) => Math.abs(rate) > CLEAR_OF_ZERO) ? filled : points;
}

export const curveFromPoints = tableFormula({
  name: "OPT.CURVE",
  category: "Chains and dates",
  summary: "A curve for any rate or yield, as text, from a table of times and zero rates. It does not bootstrap.",
  args: [
    tableArgument(
      "points",
      "Times and zero rates or discount factors, in two columns or two rows. A time is years, a tenor or a date.",
    ),
  ],
  options: {
    compounding: optional(choice("How the table's rates compound. continuous unless given.", COMPOUNDINGS)),
    basis: optional(choice("The day count of the table's rates. ACT/365 unless given.", BASES)),
    ...CLOCK_OPTIONS,
    ...TABLE_OPTIONS,
  },
  example: [
    [
      ["3m", 0.043],
      ["1y", 0.04],
    ],
  ],
  *compute({ points }, options) {
    const table = yield* readTable(timesDown(points), CURVE, {
      name: "points",
      columns: options.columns,
      dateOrder: options.dateOrder,
      advice: "With no header, give two columns: the time, then the zero rate.",
      checkCount(count) {
        if (count > MOST_CURVE_POINTS) throw badInput(`points has over ${MOST_CURVE_POINTS} rows. Use fewer.`);
      },
    });
    const { rate } = table.layout.blocks[0].columns;
    const usesRates = !table.has("discount") || (rate !== undefined && !rate.doubt && !rate.isEmpty);
    yield* table.trust(usesRates ? ["time", "rate", "compounding", "basis"] : ["time", "discount"]);
    checkOneCurve(table, options.columns);
    const read = table.entries.flatMap((entry) => pointOf(table, entry, usesRates, options) ?? []);
    // Discount factors beside the rates have borne them out.
    if (!table.has("discount")) checkZeroRates(table, options.columns);
    if (!table.has("discount") && options.checks) checkDecimals(table);
    return [[curveText(curveOf("points", withoutBlanks(read), options.checks))]];
  },
});
