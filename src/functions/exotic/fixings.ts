import { isBlank, isBlankOrZero, quoted, type Range } from "../../cells/cell";
import { numberReadings, readNumber, withThousands } from "../../cells/numbers";
import type { Fixings } from "../../engine/exotic/asian/contract";
import { evenDates } from "../../engine/exotic/dates";
import { badInput } from "../../refusal";
import { readList } from "../arguments/list";
import { type RangeArgument, requiredRange } from "../core/argument";
import { isContinuous, MOST_FIXINGS } from "./arguments";

/** One number is a count or a single time, which the expiry decides. */
type GivenFixings = "continuous" | number | readonly number[];

const ADVICE = 'Enter a count of fixings, a range of their times in years, or "continuous".';
// Two year fractions of one date can differ in their last digits.
const SAME_DATE = 1e-9;
// A fixing within three seconds is today's spot, which leaves theta room for its step.
const NOW = 1e-7;

function checkCount(count: number): void {
  if (count <= MOST_FIXINGS) return;
  throw badInput(
    `fixings has ${withThousands(count)} dates; the limit is ${withThousands(MOST_FIXINGS)}. Use "continuous".`,
  );
}

function readTimes(range: Range): number[] {
  const cells = readList("fixings", range, true, (name, cell) => (isBlank(cell) ? undefined : readNumber(name, cell)));
  // Excel sends a blank cell as 0, so only the first cell can mean today.
  const times = cells
    .filter((time, index): time is number => time !== undefined && (time !== 0 || index === 0))
    .map((time) => (Math.abs(time) < NOW ? 0 : time));
  checkCount(times.length);
  const past = times.find((time) => time < 0);
  if (past !== undefined)
    throw badInput(
      `fixings has the time ${past}, which is past. Leave it out, and add "pastFixings=…; pastAverage=…" to the options.`,
    );
  const isInOrder = times.every((time, index) => index === 0 || time >= times[index - 1]);
  if (!isInOrder && cells.includes(0, 1))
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
  help: 'The fixings to come: a count (equally spaced, the last at expiry), a range of times in years, or "continuous".',
  readRange(given) {
    const range = requiredRange("fixings", given);
    if (range.length > 1 || range[0].length > 1) return readTimes(range);
    const [[cell]] = range;
    if (isContinuous(cell)) return "continuous";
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
      `fixings has the time ${last}, after the expiry in ${years} years. A range holds years from today, not dates or counts.`,
    );
  return last === years || last < years - SAME_DATE
    ? given
    : given.map((time) => (time > years - SAME_DATE ? years : time));
}
