import { dateText, type Moment } from "../../cells/calendar";
import { quoted, type Range } from "../../cells/cell";
import { datedIn, MOST_YEARS, settledMoment } from "../../cells/times";
import { type Section, sectionAt, type Surface, surfaceOf } from "../../engine/market/surface/surface";
import { noAnswer, Refusal, rounded } from "../../refusal";
import { unpaced } from "../../tables/paced";
import { type MarkedSurface, readSurface, type SurfaceRequest, yearsToDate } from "../../tables/surface";
import { years } from "../arguments/market";
import { TABLE_OPTIONS } from "../arguments/table";
import { type CellArgument, type Context, type RangeArgument, requiredRange } from "../core/argument";
import { CLOCK_OPTIONS } from "../core/clock";

export interface GivenSurface extends MarkedSurface {
  readonly slices: Surface;
}

interface Remembered {
  readonly range: Range;
  readonly request: string;
  readonly outcome: GivenSurface | Refusal;
}

const MOST_REMEMBERED = 32;
/** The latest first. Every cell gets a copy of its own of the range, so it is known by its contents. */
const remembered: Remembered[] = [];

function isSame(one: Range, other: Range): boolean {
  if (one.length !== other.length || one[0].length !== other[0].length) return false;
  for (let row = 0; row < one.length; row++) {
    const [cells, others] = [one[row], other[row]];
    for (let column = 0; column < cells.length; column++) if (cells[column] !== others[column]) return false;
  }
  return true;
}

function outcomeOf(range: Range | null, request: SurfaceRequest): GivenSurface | Refusal {
  try {
    const marked = unpaced(readSurface(requiredRange("surface", range), request));
    return { ...marked, slices: surfaceOf(marked.marks) };
  } catch (thrown) {
    if (thrown instanceof Refusal) return thrown;
    throw thrown;
  }
}

function readOnce(range: Range | null, { asOf, close, dateOrder, checks, columns }: Context): GivenSurface {
  const asked = { asOf, close, dateOrder, checks, columns } as SurfaceRequest;
  const request = JSON.stringify(asked);
  const place = remembered.findIndex((known) => known.request === request && range && isSame(known.range, range));
  const outcome = place < 0 ? outcomeOf(range, asked) : remembered[place].outcome;
  if (place > 0) remembered.unshift(...remembered.splice(place, 1));
  if (place < 0 && range) {
    remembered.unshift({ range: range.map((row) => row.slice()), request, outcome });
    remembered.splice(MOST_REMEMBERED);
  }
  if (outcome instanceof Refusal) throw outcome;
  return outcome;
}

export const surface: RangeArgument<"surface", GivenSurface> = {
  key: "surface",
  name: "surface",
  help: "The table that SURFACE.FIT spills, or one like it: expiry, years, spot, forward, rate, strike and vol.",
  options: { ...CLOCK_OPTIONS, ...TABLE_OPTIONS },
  readRange: readOnce,
};

/** A date waits for the surface, which knows how many years away it is. */
export const time: CellArgument<"time", number | Moment> = {
  key: "time",
  name: "years",
  help: 'Years to expiry, a tenor such as "30d", or the expiry date, which the surface turns into years.',
  readCell(cell, context) {
    const date = typeof cell === "number" && cell <= MOST_YEARS ? undefined : datedIn(cell);
    return date ? settledMoment("years", cell, date, context.dateOrder) : years.readCell(cell, context);
  },
};

/** Two year fractions of one date can differ in their last digits. */
const SAME_DATE = 1e-9;

/** The surface at the time that a row asks for. */
export function sectionOf(inputs: { surface: GivenSurface; time: number | Moment }, context: Context): Section {
  const { slices, dates } = inputs.surface;
  const given = inputs.time;
  const wanted = typeof given === "number" ? given : yearsToDate(dates, given, context);
  const last = slices[slices.length - 1].years;
  if (wanted > -SAME_DATE && wanted < last + SAME_DATE) {
    const onExpiry = slices.find((slice) => Math.abs(slice.years - wanted) < SAME_DATE);
    return sectionAt(slices, onExpiry?.years ?? wanted);
  }
  const told = `years ${typeof given === "number" ? rounded(given, 6) : quoted(dateText(given.serial))}`;
  if (wanted < 0) throw noAnswer(`${told} is before the surface's own date: the option has expired. Check the date.`);
  const lastDate = dates.length > 0 ? `${dateText(dates.at(-1)!.serial)}, in ` : "in ";
  throw noAnswer(
    `${told} is after the surface's last expiry, ${lastDate}${rounded(last, 6)} years. Use an earlier one, or add a later expiry to the surface.`,
  );
}
