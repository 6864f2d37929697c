// A vol surface: a row for each knot, as SURFACE.FIT spills it or as someone marked it by hand.
import { dateText, type Moment } from "../cells/calendar";
import { type InputCell, isBlank, isBlankOrZero, quoted, type Range } from "../cells/cell";
import { readNumber } from "../cells/numbers";
import { type Clock, datedIn, readTime, settledMoment, yearsToExpiry } from "../cells/times";
import type { MarkedExpiry, Marks } from "../engine/market/surface/surface";
import { badInput, rounded, slip } from "../refusal";
import { AS_OF, EXPIRY, RATE, SPOT, STRIKE, UNDERLYING, VOL, YEARS, YIELD } from "./common-roles";
import type { Paced } from "./paced";
import { type ReadTable, readTable, type TableRequest } from "./read-table";
import { isFigure, isSummaryLabel, textOf } from "./rows";
import type { Entry } from "./scan";
import type { RoleDeclaration, Vocabulary } from "./vocabulary";

const ROLES = {
  expiry: EXPIRY,
  years: YEARS,
  spot: SPOT,
  forward: { measure: "money", names: "forward fwd forwardprice fwdprice atmforward | future futures futuresprice f" },
  rate: RATE,
  yield: YIELD,
  strike: STRIKE,
  vol: { ...VOL, names: `${VOL.names} | fittedvol markvol markiv mark` },
  underlying: { ...UNDERLYING, names: `${UNDERLYING.names} symbol` },
  asOf: AS_OF,
} satisfies Record<string, RoleDeclaration>;

type Role = keyof typeof ROLES;

export const SURFACE: Vocabulary<Role> = {
  roles: ROLES,
  missing: (has) => [
    ...(has("expiry") || has("years") ? [] : (["years"] as const)),
    ...(["spot", "rate", "strike", "vol"] as const).filter((role) => !has(role)),
  ],
  holdsEntry: (cellIn, row) => (isFigure(cellIn("strike")) || isFigure(cellIn("vol"))) && !row.some(isSummaryLabel),
};

/** An expiry's date, and how many years the table says it is away. */
export interface DatedExpiry {
  readonly serial: number;
  readonly years: number;
}

export interface MarkedSurface {
  readonly marks: Marks;
  /** In order. Empty for a table with no dates. */
  readonly dates: readonly DatedExpiry[];
}

export type SurfaceRequest = Clock & Pick<TableRequest<Role>, "columns">;

const DAYS_A_YEAR = 365;
const USUAL_CLOSE = 16 / 24;

/** A whole date stands for its close, so a time of day counts from that. */
const atClose = ({ serial }: Moment, close?: Moment): number =>
  Number.isInteger(serial) ? serial : serial - (close?.serial ?? USUAL_CLOSE);

/** The years to a date: linear between the table's own dates, and by the calendar beyond them. */
export function yearsToDate(dates: readonly DatedExpiry[], date: Moment, { asOf, close }: Clock): number {
  if (dates.length === 0) {
    if (asOf) return yearsToExpiry(date, asOf, close);
    throw badInput(
      `years is the date ${dateText(date.serial)}, and the surface has no expiry dates to count by. Give it an expiry column, or add "asOf="&TODAY() to the options.`,
    );
  }
  const serial = atClose(date, close);
  const next = dates.findIndex((dated) => dated.serial >= serial);
  const after = dates.at(next)!;
  const before = next > 0 ? dates[next - 1] : undefined;
  const perDay = before ? (after.years - before.years) / (after.serial - before.serial) : 1 / DAYS_A_YEAR;
  return after.years + (serial - after.serial) * perDay;
}

/** The rows of one expiry. */
interface Group {
  readonly years: number;
  readonly date?: Moment;
  readonly entries: Entry<Role>[];
}

const placeOf = ({ rowNumber }: Entry<Role>): string => `surface row ${rowNumber}:`;

function timeOf(table: ReadTable<Role>, entry: Entry<Role>, clock: Clock): Omit<Group, "entries"> | undefined {
  const [expiry, count, quotedOn] = (["expiry", "years", "asOf"] as const).map((role) => table.cell(entry, role));
  if (isBlankOrZero(expiry) && isBlankOrZero(count)) return undefined;
  const place = placeOf(entry);
  const momentIn = (cell: InputCell): Moment | undefined => {
    const written = datedIn(cell);
    return written && settledMoment(`${place} date`, cell, written, clock.dateOrder);
  };
  const [name, cell] = isBlankOrZero(count) ? ["expiry", expiry] : ["years", count];
  const years = readTime(`${place} ${name}`, cell, { ...clock, asOf: momentIn(quotedOn) ?? clock.asOf });
  if (years > 0) return { years, date: momentIn(expiry) ?? momentIn(count) };
  throw badInput(`${place} ${name} ${quoted(cell)} is not after today. Leave out the rows of that expiry.`);
}

const SAME_DATE = 1e-9;

/** In order of time. A row with no time belongs to the expiry above it. */
function groupsOf(table: ReadTable<Role>, clock: Clock): Group[] {
  const groups: Group[] = [];
  let group: Group | undefined;
  for (const entry of table.entries) {
    const time = timeOf(table, entry, clock);
    if (time) {
      group = groups.find(({ years }) => Math.abs(years - time.years) < SAME_DATE);
      if (!group) groups.push((group = { ...time, entries: [] }));
      if (time.date && group.date && time.date.serial !== group.date.serial)
        throw badInput(
          `${placeOf(entry)} ${dateText(time.date.serial)} and ${dateText(group.date.serial)} are both ${rounded(time.years, 6)} years away. Give years with more digits.`,
        );
    }
    if (!group) throw badInput(`${placeOf(entry)} the expiry and years are blank. Enter one, or clear the row.`);
    group.entries.push(entry);
  }
  return groups.sort((first, second) => first.years - second.years);
}

function datesOf(groups: readonly Group[], close?: Moment): DatedExpiry[] {
  const dates: DatedExpiry[] = [];
  for (const { date, years, entries } of groups) {
    if (!date) continue;
    const serial = atClose(date, close);
    const last = dates.at(-1);
    // Two roots may end at different hours of one date, which then means the later.
    if (last?.serial === serial && years - last.years < 1 / DAYS_A_YEAR) dates.pop();
    else if (last && last.serial >= serial)
      throw badInput(
        `${placeOf(entries[0])} ${dateText(date.serial)} is ${rounded(years, 6)} years away, but ${dateText(last.serial)} is ${rounded(last.years, 6)}. Keep one day's surface, and check its years.`,
      );
    dates.push({ serial, years });
  }
  return dates;
}

/** The one value that those rows give for a role. Some of them may leave it blank. */
function sharedCell(table: ReadTable<Role>, entries: readonly Entry<Role>[], role: Role, scope: string): InputCell {
  const filled = entries.filter((entry) => !isBlankOrZero(table.cell(entry, role)));
  const cell = table.cell(filled[0] ?? entries[0], role);
  const isSame = (own: InputCell): boolean =>
    typeof own === "number" && typeof cell === "number"
      ? Math.abs(own / cell - 1) < 1e-9
      : textOf(own) === textOf(cell);
  const other = filled.find((entry) => !isSame(table.cell(entry, role)));
  if (!other) return cell;
  throw badInput(
    `surface has the ${role} ${quoted(cell)} in row ${filled[0].rowNumber} and ${quoted(table.cell(other, role))} in row ${other.rowNumber}, but ${scope} has one ${role}. Select one surface, or make them agree.`,
  );
}

function positive(name: string, cell: InputCell): number {
  if (isBlankOrZero(cell)) throw badInput(`${name} is blank or 0. Enter it, or clear the row.`);
  const value = readNumber(name, cell);
  if (value > 0) return value;
  throw badInput(`${name} ${value} must be above 0. Check its sign.`);
}

function checkPoints(name: string, cell: InputCell, isUsual: boolean, checks: boolean): void {
  if (isUsual || !checks || String(cell).trim().endsWith("%")) return;
  throw slip(`${name} ${quoted(cell)} looks like points. Enter decimals or percentages, or add "(%)" to its header.`);
}

function rateIn(name: string, cell: InputCell, checks: boolean): number {
  const value = readNumber(name, cell);
  checkPoints(name, cell, value >= -0.25 && value <= 1, checks);
  return value;
}

/** A wing of a short expiry can have any vol, so points are told by the lowest. */
const isUsualVol = (vol: number, years: number): boolean => vol <= 3 || (vol < 10 && vol * Math.sqrt(years) <= 2);

function knotsOf(table: ReadTable<Role>, { entries, years }: Group, checks: boolean) {
  const knots = entries
    .map((entry) => {
      const [strike, vol] = (["strike", "vol"] as const).map((role) =>
        positive(`${placeOf(entry)} ${role}`, table.cell(entry, role)),
      );
      return { entry, strike, vol };
    })
    .sort((first, second) => first.strike - second.strike);
  const lowest = knots.reduce((least, knot) => (knot.vol < least.vol ? knot : least));
  checkPoints(`${placeOf(lowest.entry)} vol`, table.cell(lowest.entry, "vol"), isUsualVol(lowest.vol, years), checks);
  const distinct = knots.filter(({ strike, vol, entry }, index) => {
    const last = knots[index - 1];
    if (last?.strike !== strike || last.vol === vol) return last?.strike !== strike;
    throw badInput(
      `surface lists strike ${strike} twice in one expiry, in rows ${last.entry.rowNumber} and ${entry.rowNumber}, with different vols. Keep one.`,
    );
  });
  return { strikes: distinct.map(({ strike }) => strike), vols: distinct.map(({ vol }) => vol) };
}

/** Knots or a forward this many times away, on top of any likely carry, are in another unit. */
const MOST_RATIO = 3;
/** In a year. A yield that is rounded gives the forward no closer than this. */
const YIELD_ROUNDING = 1e-3;

function forwardOf(table: ReadTable<Role>, group: Group, spot: number, rate: number, checks: boolean): number {
  const { entries, years } = group;
  const place = placeOf(entries[0]);
  const [given, paid] = (["forward", "yield"] as const).map((role) => sharedCell(table, entries, role, "an expiry"));
  const carried = (): number =>
    spot * Math.exp((rate - (isBlank(paid) ? 0 : rateIn(`${place} yield`, paid, checks))) * years);
  if (!table.has("forward") || (isBlankOrZero(given) && table.has("yield"))) return carried();
  const forward = positive(`${place} forward`, given);
  if (!isBlankOrZero(paid) && Math.abs(Math.log(forward / carried())) > YIELD_ROUNDING * Math.max(years, 0.1))
    throw badInput(
      `${place} its yield gives a forward of ${rounded(carried(), 6)}, not ${forward}. Add "columns=yield:none" or "columns=forward:none" to the options.`,
    );
  if (checks && Math.abs(Math.log(forward / spot)) > Math.log(MOST_RATIO) + Math.abs(rate) * years)
    throw slip(`${place} forward ${forward} is far from the spot of ${spot}. Enter the outright forward price.`);
  return forward;
}

function expiryOf(table: ReadTable<Role>, group: Group, spot: number, checks: boolean): MarkedExpiry {
  const { entries, years } = group;
  const place = placeOf(entries[0]);
  const given = sharedCell(table, entries, "rate", "an expiry");
  // A rate that is written once, at the top, holds for every expiry.
  const isOnce = table.entries.every((entry, index) => index === 0 || isBlankOrZero(table.cell(entry, "rate")));
  const rate = rateIn(`${place} rate`, isOnce ? table.cell(table.entries[0], "rate") : given, checks);
  const forward = forwardOf(table, group, spot, rate, checks);
  const { strikes, vols } = knotsOf(table, group, checks);
  if (checks && (strikes[0] > MOST_RATIO * forward || strikes.at(-1)! < forward / MOST_RATIO))
    throw slip(
      `${place} no strike of this expiry is near its forward of ${rounded(forward, 6)}. Enter strikes as prices, not as moneyness or deltas.`,
    );
  return { years, forward, rate, strikes, vols };
}

export function* readSurface(range: Range, request: SurfaceRequest): Paced<MarkedSurface> {
  const { columns, dateOrder, checks } = request;
  const table = yield* readTable(range, SURFACE, {
    name: "surface",
    columns,
    dateOrder,
    advice: "SURFACE.FIT makes a surface from a chain; refer to its whole spill, as in X1#.",
  });
  const roles = Object.keys(ROLES) as Role[];
  yield* table.trust(roles);
  const { entries } = table;
  if (entries.length === 0) throw badInput("surface has no row under its header. Select the whole table.");
  for (const role of ["underlying", "asOf"] as const) sharedCell(table, entries, role, "a surface");
  const spot = positive(`${placeOf(entries[0])} spot`, sharedCell(table, entries, "spot", "a surface"));
  const groups = groupsOf(table, request);
  const expiries = groups.map((group) => expiryOf(table, group, spot, checks));
  return { marks: { spot, expiries }, dates: datesOf(groups, request.close) };
}
