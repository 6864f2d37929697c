import { type Cell, isCellError, type Table } from "../../cells/cell";
import { badInput } from "../../refusal";
import { type Chart, spread } from "../charts/chart";
import { amount, figure } from "../figures";
import { type Bench, columnOf, numberIn } from "../study/bench";
import type { Book } from "./book";
import { payoffSheet } from "./sheets";

const POINTS = 61;
const MOST_STRIKES = 60;
const DEVIATIONS = 2.5;
/** Marks within this share of the chart's width would write over each other. */
const CLOSE_SHARE = 0.08;

/** The columns of BOOK.POSITIONS. */
const [QUANTITY, SPOT, STRIKE, YEARS, VOL] = [1, 3, 4, 5, 7];

/** Wide enough for the likely moves, and for the strikes and break-evens that are not far off. */
function spotsAround(spot: number, deviation: number, levels: readonly number[]): number[] {
  const reach = Math.min(0.7, Math.max(0.02, DEVIATIONS * deviation));
  const near = levels.filter((level) => Math.abs(level / spot - 1) < Math.min(0.9, Math.max(0.3, 2 * reach)));
  const [low, high] = [Math.min(spot * (1 - reach), ...near), Math.max(spot * (1 + reach), ...near)];
  const margin = 0.08 * (high - low);
  const step = Number(((high - low + 2 * margin) / (POINTS - 1)).toPrecision(1));
  const [first, last] = [Math.max(1, Math.floor((low - margin) / step)), Math.ceil((high + margin) / step)];
  return spread(first * step, last * step, last - first + 1, spot, ...near.slice(0, MOST_STRIKES));
}

function findingOf(profile: Table, breakEvens: readonly number[]): string {
  const named: Record<string, Cell> = Object.fromEntries(profile);
  const evens =
    breakEvens.length > 0
      ? `It breaks even at ${breakEvens.map((level) => figure(level, 5)).join(", ")}`
      : "It has no break-even";
  const chance = isCellError(named.chance)
    ? ""
    : `, and the chance of a profit is ${figure(100 * Number(named.chance), 2)}%`;
  // A book that cannot gain has a least loss, and one that cannot lose a least profit.
  const extreme = (cell: Cell, own: string, other: string, verb = ""): string =>
    typeof cell === "number" && cell < 0
      ? `the least ${other}${verb} ${amount(-cell)}`
      : `the most ${own}${verb} ${typeof cell === "number" ? amount(cell) : "unlimited"}`;
  const [best, worst] = [extreme(named.maxProfit, "profit", "loss", " is"), extreme(named.maxLoss, "loss", "profit")];
  return `At the first expiry ${best}, and ${worst}. ${evens}${chance}.`;
}

/** One underlying's P&L from cost against its spot. `date` is a date or a count of days; blank is halfway to expiry. */
export async function payoffChart(bench: Bench, book: Book, underlying: string, date: string): Promise<Chart> {
  const [positions, profile] = await Promise.all([
    book.calculate(bench, { name: "BOOK.POSITIONS", underlying, options: ["headers=no"] }),
    book.calculate(bench, { name: "BOOK.PROFILE", underlying }),
  ]);
  const spot = numberIn(positions[0][SPOT]);
  const options = positions.filter((row) => typeof row[YEARS] === "number" && row[QUANTITY] !== 0) as number[][];
  const [first] = [...options].sort((one, other) => one[YEARS] - other[YEARS]);
  const toExpiry = 365 * (first?.[YEARS] ?? 0);
  const later = date.trim() || Math.round(toExpiry / 2);
  const breakEvens = profile.filter(([name]) => name === "breakEven").map(([, level]) => level as number);
  const deviation = first ? (Number(first[VOL]) || 0) * Math.sqrt(first[YEARS]) : 0.1;
  const spots = spotsAround(spot, deviation, [...new Set([...breakEvens, ...options.map((row) => row[STRIKE])])]);

  const call = { name: "BOOK.PNL", underlying, options: ["from=cost", "beta=no"] };
  const moves = spots.map((level) => [level / spot - 1]);
  const pnl = await book.calculate(bench, call, [moves, 0, [[toExpiry, later, 0]]]);
  if (pnl.every((row) => isCellError(row[1])))
    throw badInput(`Later date: ${(pnl[0][1] as { message: string }).message}`);
  const isCount = /^[\d.]+$/.test(String(later));
  const labels = [
    `At first expiry, in ${figure(toExpiry, 4)} days`,
    isCount ? `In ${later} days` : `On ${later}`,
    "Today",
  ];
  const [nearest] = breakEvens
    .filter((level) => Math.abs(level - spot) < CLOSE_SHARE * (spots[spots.length - 1] - spots[0]))
    .sort((one, other) => Math.abs(one - spot) - Math.abs(other - spot));
  const looks = [undefined, "edge", "dashed"] as const;
  return {
    x: { title: underlying ? `${underlying} spot` : "Spot", values: spots },
    y: { title: "P&L", hasZeroLine: true },
    series: labels.map((label, column) => ({ label, values: columnOf(pnl, column), look: looks[column] })),
    marks: [
      // Its name leans away from the nearest break-even, to leave room for that one's.
      { x: spot, label: "Spot", side: nearest === undefined ? undefined : nearest < spot ? "right" : "left" },
      ...breakEvens
        .filter((level) => spots.includes(level))
        .map((level) => ({
          x: level,
          label: figure(level, 4),
          side: level < spot ? ("left" as const) : ("right" as const),
        })),
    ],
    finding: findingOf(profile, breakEvens),
    sheet: payoffSheet(book, call, { spots, later: isCount ? Number(later) : later, positions: positions.length }),
  };
}
