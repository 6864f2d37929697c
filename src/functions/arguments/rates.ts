// `rate` and `yield`: a number, a curve, or for the yield the word "future".
import { type InputCell, isBlank, quoted, trimmed } from "../../cells/cell";
import { matchName } from "../../cells/names";
import { readNumber } from "../../cells/numbers";
import { type Clock, readTime, tenorIn } from "../../cells/times";
import { type CurvePoint, forwardRate, type RateCurve, ratesTo } from "../../engine/market/curves";
import { badInput, type Refusal, rounded, slip } from "../../refusal";
import { type CellArgument, type Context, Deferred, type Inputs } from "../core/argument";

/** Text that ends in a percent sign says its unit, so it is no slip. */
export const isPercentText = (cell: InputCell): boolean => typeof cell === "string" && trimmed(cell).endsWith("%");

export const pointsSlip = (name: string, value: number): Refusal =>
  slip(
    `${name} ${value} is ${rounded(100 * value)}% a year. For ${value}%, enter ${rounded(value / 100)} or ${value}%.`,
  );

export const isUsualRate = (value: number): boolean => value >= -0.25 && value <= 1;

export const isCurveText = (cell: InputCell): cell is string =>
  typeof cell === "string" && /[\da-z]\s*:/i.test(cell) && !cell.includes("=");

export const isFutureText = (cell: InputCell): boolean =>
  typeof cell === "string" && matchName(cell, ["future", "futures"]) !== undefined;

export const curveRefusal = (name: string, cell: InputCell, taker = "this formula"): Refusal =>
  badInput(
    `${name} ${quoted(cell)} is a curve, and ${taker} takes one rate. OPT.RATE(curve, years) gives the zero rate to expiry, if that is close enough.`,
  );

/** One rate. A curve is refused. */
export function readRate(name: string, cell: InputCell, checks: boolean): number {
  if (typeof cell === "string") {
    if (isCurveText(cell)) throw curveRefusal(name, cell);
    if (tenorIn(cell) !== undefined)
      throw badInput(`${name} ${quoted(cell)} is a tenor. For a table of times and rates, use OPT.CURVE(table).`);
  }
  const value = readNumber(name, cell);
  if (checks && !isUsualRate(value) && !isPercentText(cell)) throw pointsSlip(name, value);
  return value;
}

export const MOST_CURVE_POINTS = 200;
const SAME_DATE = 1e-9;

/** Puts a curve's points in order, and refuses those that cannot be one curve. */
export function curveOf(name: string, given: readonly CurvePoint[], checks: boolean): readonly CurvePoint[] {
  if (given.length > MOST_CURVE_POINTS)
    throw badInput(`${name} has ${given.length} points; the limit is ${MOST_CURVE_POINTS}. Use fewer.`);
  const points: CurvePoint[] = [];
  for (const point of [...given].sort((first, second) => first.years - second.years)) {
    const last = points.at(-1);
    const at = `${rounded(point.years, 4)} years`;
    if (point.years < 0) throw badInput(`${name} has a point at ${at}, which is past. Check it, and asOf.`);
    if (last && point.years - last.years < SAME_DATE) {
      if (point.rate !== last.rate) throw badInput(`${name} has two rates at ${at}. Keep one.`);
      continue;
    }
    // Over no time a rate earns nothing, so a point at 0 says nothing of the curve.
    if (point.years === 0) continue;
    points.push(point);
    const forward = forwardRate(points, point.years);
    if (checks && last && !isUsualRate(forward) && isUsualRate(last.rate) && isUsualRate(point.rate))
      throw slip(
        `${name} implies a forward rate of ${rounded(100 * forward, 4)}% just before ${at}. Check its points.`,
      );
  }
  if (points.length === 0) throw badInput(`${name} has no point after today. Write it as in "3m: 4.3%; 1y: 4%".`);
  return points;
}

function parseCurve(name: string, text: string, clock: Clock): RateCurve {
  const parts = text.split(/[;\n]|,\s+(?=\d[\d.]*\s?[a-z]+\s*:)/i).filter((part) => !isBlank(part));
  const points = parts.map((part) => {
    // A time of day has a colon too.
    const colon = part.lastIndexOf(":");
    if (colon < 0)
      throw badInput(`${name} has the point ${quoted(trimmed(part))}. Write time: rate, as in "3m: 4.3%; 1y: 4%".`);
    const time = trimmed(part.slice(0, colon));
    return {
      years: readTime(`${name}: time`, time, clock),
      rate: readRate(`${name} at ${quoted(time)}:`, trimmed(part.slice(colon + 1)), clock.checks),
    };
  });
  return curveOf(name, points, clock.checks);
}

const plain = (value: number): number => Number(value.toPrecision(15));

/** In whole years, months or days where it is one of those. */
function tenorText(years: number): string {
  const counts = Object.entries({ y: 1, m: 12, d: 365 }).map(([unit, size]) => [unit, plain(years * size)] as const);
  const [unit, count] = counts.find(([, count]) => Number.isInteger(count)) ?? counts[0];
  return `${count}${unit}`;
}

/** A curve as `rate` and `yield` take it. Its times are tenors, so it needs no asOf. */
export const curveText = (points: readonly CurvePoint[]): string =>
  points.map(({ years, rate }) => `${tenorText(years)}: ${plain(100 * rate)}%`).join("; ");

// A column of cells repeats one curve, and reading it costs more than pricing the option.
const lastRead = new Map<string, { text: string; clock: Clock; curve: RateCurve }>();

/** A rate or a curve of them. */
export function readRateCurve(name: string, cell: InputCell, clock: Clock): RateCurve {
  if (!isCurveText(cell)) return readRate(name, cell, clock.checks);
  const last = lastRead.get(name);
  if (last?.text === cell && last.clock === clock) return last.curve;
  const curve = parseCurve(name, cell, clock);
  if (lastRead.size > 8) lastRead.clear();
  lastRead.set(name, { text: cell, clock, curve });
  return curve;
}

/** A yield, a curve of them, or "future". A blank is 0. */
export const readYieldCurve = (name: string, cell: InputCell, clock: Clock): RateCurve | "future" =>
  isBlank(cell) ? 0 : isFutureText(cell) ? "future" : readRateCurve(name, cell, clock);

const valueOf = (input: unknown): unknown => (input instanceof Deferred ? input.value : input);

/** Gives a row its zero rates to expiry, its `curves`, and `isFuture`. A future is like a stock whose yield is the rate. */
function settleRates(inputs: Inputs): Inputs {
  const rateCurve = valueOf(inputs.rate) as RateCurve;
  // A formula with no yield is on a forward.
  const yieldCurve = valueOf(inputs.dividendYield) as RateCurve | "future" | undefined;
  const isFuture = yieldCurve === "future";
  if (isFuture && (inputs.dividends as readonly unknown[] | undefined)?.length)
    throw badInput('yield is "future", and a future pays no cash dividends: they are in its price. Leave them out.');
  const rates = ratesTo(inputs.years as number, rateCurve, isFuture ? rateCurve : (yieldCurve ?? rateCurve));
  return isFuture ? { ...inputs, ...rates, isFuture } : { ...inputs, ...rates };
}

const deferCurve =
  (name: string) =>
  (text: string, context: Context): Deferred | undefined =>
    isCurveText(text) ? new Deferred(readRateCurve(name, text, context), settleRates) : undefined;

const FUTURE = new Deferred("future", settleRates);

export const rate: CellArgument<"rate", number> = {
  key: "rate",
  name: "rate",
  help: "The interest rate a year, continuously compounded: 0.05 or 5%.",
  readCell: (cell, { checks }) => readRate("rate", cell, checks),
};

export const dividendYield: CellArgument<"dividendYield", number> = {
  key: "dividendYield",
  name: "yield",
  help: 'The dividend yield or foreign rate a year, continuously compounded, or "future" for a futures price. 0 if omitted.',
  isOptional: true,
  readCell: (cell, { checks }) => (isBlank(cell) ? 0 : readRate("yield", cell, checks)),
  defer: (text) => (isFutureText(text) ? FUTURE : undefined),
};

/** `rate` for a formula that is exact on a curve. Its rows hold the zero rate to expiry, and `curves`. */
export const curvedRate: CellArgument<"rate", number> = {
  ...rate,
  help: 'The interest rate a year, continuously compounded: 5%, or a curve such as "3m: 4.3%; 1y: 4%".',
  defer: deferCurve("rate"),
};

export const curvedYield: CellArgument<"dividendYield", number> = {
  ...dividendYield,
  help: 'The dividend yield or foreign rate a year, a curve of them, or "future" for a futures price. 0 if omitted.',
  defer: (text, context) => (isFutureText(text) ? FUTURE : deferCurve("yield")(text, context)),
};
