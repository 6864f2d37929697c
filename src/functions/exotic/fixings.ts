import { type InputCell, isBlank, isBlankOrZero, quoted, type Range } from "../../cells/cell";
import { settledOrder } from "../../cells/dates";
import { type Clock, datedIn, readTime, tenorIn } from "../../cells/times";
import { numberReadings, readNumber, withThousands } from "../../cells/numbers";
import type { Fixings } from "../../engine/exotic/asian/contract";
import { evenDates } from "../../engine/exotic/dates";
import { badInput } from "../../refusal";
import { readList } from "../arguments/list";
import { type RangeArgument, requiredRange } from "../core/argument";
import { CLOCK_OPTIONS } from "../core/clock";
import { isContinuous, MOST_FIXINGS } from "./arguments";

/** One number is a count or a single time, which the expiry decides. */
type GivenFixings = "continuous" | number | readonly number[];

const ADVICE = 'Enter a count of fixings, a range of their dates or times, or "continuous".';
// Two year fractions of one date can differ in their last digits.
const SAME_DATE = 1e-9;
// A fixing within three seconds is today's spot, which leaves theta room for its step.
const NOW = 1e-7;
/** 2119. A larger number is a count. */
const LATEST_DATE = 80_000;

function checkCount(count: number): void {
  if (count <= MOST_FIXINGS) return;
  throw badInput(
    `fixings has ${withThousands(count)} dates; the limit is ${withThousands(MOST_FIXINGS)}. Use "continuous".`,
  );
}

const isHeading = (cell: InputCell): boolean => typeof cell === "string" && /^\D+$/.test(cell) && !isBlank(cell);

function readTimes(range: Range, given: Clock): number[] {
  const cells = readList("fixings", range, true, (name, cell) => ({ name, cell }));
  if (cells.length > 1 && isHeading(cells[0].cell)) cells.shift();
  const dateOrder = given.dateOrder ?? settledOrder(cells.map(({ cell }) => datedIn(cell)));
  // They are held against the expiry, which has had its check for a slip of unit.
  const clock = { ...given, dateOrder, checks: false };
  const isZero = ({ cell }: (typeof cells)[number]): boolean => isBlankOrZero(cell) && !isBlank(cell);
  const isDated = cells.some(({ cell }) => datedIn(cell));
  // Excel sends a blank cell as 0, so only the first cell can mean today.
  const times = cells
    .filter((one, index) => !isBlank(one.cell) && (!isZero(one) || (index === 0 && !isDated)))
    .map(({ name, cell }) => readTime(name, cell, clock))
    .map((time) => (Math.abs(time) < NOW ? 0 : time));
  checkCount(times.length);
  const past = times.find((time) => time < 0);
  if (past !== undefined)
    throw badInput(
      `fixings has the time ${past}, which is past. Leave it out, and add "pastFixings=…; pastAverage=…" to the options.`,
    );
  const isInOrder = times.every((time, index) => index === 0 || time >= times[index - 1]);
  if (!isInOrder && !isDated && cells.slice(1).some(isZero))
    throw badInput(
      "fixings has a 0 among times that are out of order, so it could be today or a blank cell. Put the times in order.",
    );
  if (times.length === 0 || range.every((row) => row.every(isBlankOrZero)))
    throw badInput(`fixings is blank. ${ADVICE}`);
  return times.sort((first, second) => first - second);
}

export const fixings: RangeArgument<"fixings", GivenFixings> = {
  key: "fixings",
  name: "fixings",
  help: 'The fixings to come: a count (equally spaced, the last at expiry), a range of dates or times, or "continuous".',
  options: CLOCK_OPTIONS,
  readRange(given, clock) {
    const range = requiredRange("fixings", given);
    if (range.length > 1 || range[0].length > 1) return readTimes(range, clock);
    const [[cell]] = range;
    if (isContinuous(cell)) return "continuous";
    const isCount = typeof cell === "number" && (cell <= MOST_FIXINGS || cell > LATEST_DATE);
    if (!isCount && (tenorIn(cell) ?? datedIn(cell)) !== undefined) return readTimes(range, clock);
    if (typeof cell === "string" && numberReadings(cell).length === 0)
      throw badInput(`fixings ${quoted(cell)} is not a number. ${ADVICE}`);
    return readNumber("fixings", cell);
  },
};

/** The fixings of an option with that many years left. */
export function fixingsWithin(given: GivenFixings, years: number): Fixings {
  if (given === "continuous") return given;
  if (typeof given === "number") {
    checkCount(given);
    if (Number.isInteger(given) && given > 0) return evenDates(given, years);
    // Above 1 a fraction is more likely a count gone wrong than a time, unless it is the expiry.
    if (given > 0 && (given < 1 || Math.abs(given - years) < SAME_DATE)) return fixingsWithin([given], years);
    throw badInput(`fixings ${given} is not a whole number above 0. ${ADVICE}`);
  }
  const last = given[given.length - 1];
  if (last > years + SAME_DATE)
    throw badInput(
      `fixings has the time ${last}, after the expiry in ${years} years. A range holds dates or years from today, not counts.`,
    );
  return last === years || last < years - SAME_DATE
    ? given
    : given.map((time) => (time > years - SAME_DATE ? years : time));
}
