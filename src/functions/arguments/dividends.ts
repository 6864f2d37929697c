import { LRUCache } from "lru-cache";
import { isBlankOrZero, quoted, type Range } from "../../cells/cell";
import { passErrors } from "../../cells/passed-error";
import type { Dividend } from "../../engine/market/contract";
import { badInput, rounded, slip } from "../../refusal";
import { bareDividends } from "../../tables/dividends/layout";
import { readDividends, type ScheduledDividend } from "../../tables/dividends/read";
import { unpaced } from "../../tables/paced";
import { type Context, type RangeArgument, shapeOf } from "../core/argument";
import { CLOCK_OPTIONS } from "../core/clock";
import { TABLE_OPTIONS, type TableOptions } from "./table";

export const NO_DIVIDENDS: readonly Dividend[] = [];

/** It is read in one go, on the page. */
const MOST_ROWS = 5000;

function scheduleIn(range: Range, context: Context & TableOptions): readonly Dividend[] {
  if (range.length > MOST_ROWS)
    throw badInput(`dividends has ${shapeOf(range)}. Select the table alone, not whole columns.`);
  const listed = unpaced(readDividends(range, context, context));
  const [first, second] = new Set(listed.map(({ underlying }) => underlying.toUpperCase()).filter(Boolean));
  if (second)
    throw badInput(
      `dividends has rows for both ${quoted(first)} and ${quoted(second)}. Select those of one underlying.`,
    );
  return listed.map(({ years, amount, mostOfSpot }) => ({ years, amount, mostOfSpot }));
}

/** Refuses a first year of dividends that is so much of the spot that the two are likely in different units. */
export function checkAgainstSpot(schedule: readonly ScheduledDividend[], spot: number, strike: number): void {
  const most = schedule[0]?.mostOfSpot;
  if (!most) return;
  const total = schedule.reduce((sum, { years, amount }) => (years < schedule[0].years + 0.95 ? sum + amount : sum), 0);
  // The strike keeps the low end of a ladder of spots from being refused.
  if (total > most * Math.max(spot, strike))
    throw slip(
      `dividends come to ${rounded(total)} in a year, on a spot of ${rounded(spot)}, so may be in cents or pence. Give them for one share, in the spot's unit.`,
    );
}

// A column of cells shares one table, and reading it costs more than most prices.
const remembered = new LRUCache<string, readonly Dividend[]>({
  max: 200,
  maxSize: 1e6,
  sizeCalculation: (_, key) => key.length,
});

export const dividends: RangeArgument<"dividends", readonly Dividend[]> = {
  key: "dividends",
  name: "dividends",
  help: "Cash dividends: two columns, the ex-date or the years to it and the amount, or a download with its header.",
  isOptional: true,
  options: { ...CLOCK_OPTIONS, ...TABLE_OPTIONS },
  readRange(given, context) {
    if (!given || given.every((row) => row.every(isBlankOrZero))) return NO_DIVIDENDS;
    const { asOf, close, dateOrder, checks, columns = [] } = context as Context & Partial<TableOptions>;
    const bare = columns.length === 0 && bareDividends(given, checks);
    if (bare) return bare;
    if (given.length * given[0].length === 1) {
      passErrors("dividends", given);
      throw badInput(
        `dividends ${quoted(given[0][0])} is not two columns, ex-date and amount. Check the order of the arguments: options come after dividends.`,
      );
    }
    // Spare rows under the table cost nothing, however many there are.
    let end = given.length;
    while (given[end - 1].every(isBlankOrZero)) end--;
    const range = given.slice(0, end);
    const key = [JSON.stringify([asOf, close, dateOrder, checks, columns]), ...range.map((row) => row.join("\t"))].join(
      "\n",
    );
    const schedule = remembered.get(key) ?? scheduleIn(range, { ...context, columns });
    remembered.set(key, schedule);
    return schedule;
  },
};
