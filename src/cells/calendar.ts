// Dates are Excel's serials: days since 30 December 1899, with the time of day as the fraction.

export const UNIX_EPOCH = 25_569;
const DAY_MILLISECONDS = 86_400_000;

/** The serial of a date, if there is such a date. January is month 1. */
export function serialOf(year: number, month: number, day: number): number | undefined {
  const date = new Date(Date.UTC(year, month - 1, day));
  const exists = year >= 1900 && date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return exists ? date.getTime() / DAY_MILLISECONDS + UNIX_EPOCH : undefined;
}

export function partsOf(serial: number): { readonly year: number; readonly month: number; readonly day: number } {
  const date = new Date((Math.floor(serial) - UNIX_EPOCH) * DAY_MILLISECONDS);
  return { year: date.getUTCFullYear(), month: date.getUTCMonth() + 1, day: date.getUTCDate() };
}

/** As in 2026-03-20, or 2026-03-20 15:45 where there is a time of day. */
export function dateText(serial: number): string {
  const text = new Date(Math.round((serial - UNIX_EPOCH) * DAY_MILLISECONDS)).toISOString();
  return text.slice(0, Number.isInteger(serial) ? 10 : 16).replace("T", " ");
}

export interface Zone {
  /** Ahead of UTC, in winter where the clock changes. */
  readonly hours: number;
  /** Set for a zone of the United States: `changing` follows its summer time. */
  readonly american?: "changing" | "fixed";
}

/** A time on some clock. With no zone it is on the same clock as whatever it is compared with. */
export interface Moment {
  readonly serial: number;
  readonly zone?: Zone;
}

export const UTC: Zone = { hours: 0 };
export const NEW_YORK: Zone = { hours: -5, american: "changing" };

const AMERICAN_HOURS: Readonly<Record<string, number>> = { E: -5, C: -6, M: -7, P: -8 };
// prettier-ignore
const ZONE_HOURS: Readonly<Record<string, number>> = {
  Z: 0, UTC: 0, GMT: 0, BST: 1, CET: 1, MEZ: 1, CEST: 2, MESZ: 2, EET: 2, EEST: 3,
  IST: 5.5, HKT: 8, SGT: 8, JST: 9, KST: 9, AEST: 10, AEDT: 11,
};

export const ZONE_PATTERN = `(?:GMT|UTC)?\\s?[+-]\\d{1,2}(?::?\\d\\d)?(?![\\d.])|(?:[ECMP][SD]?T|${Object.keys(ZONE_HOURS).join("|")})\\b`;

/** The zone in a text that matches `ZONE_PATTERN`. */
export function zoneOf(text: string): Zone {
  const offset = /([+-])(\d{1,2}?):?(\d\d)?$/.exec(text);
  if (offset) return { hours: Number(`${offset[1]}1`) * (Number(offset[2]) + Number(offset[3] ?? 0) / 60) };
  const name = text.toUpperCase();
  if (name in ZONE_HOURS) return { hours: ZONE_HOURS[name] };
  // People write EST all year round, so only the D of summer time is taken at its word.
  const hours = AMERICAN_HOURS[name[0]];
  return name[1] === "D" ? { hours: hours + 1, american: "fixed" } : { hours, american: "changing" };
}

function hoursAhead({ hours, american }: Zone, serial: number): number {
  if (american !== "changing") return hours;
  const { year } = partsOf(serial);
  // Serial 1 is a Sunday. Since 2007 summer time has run from March's second Sunday to November's first.
  const sundayFrom = (month: number, day: number): number => 7 * Math.ceil((serialOf(year, month, day)! - 1) / 7) + 1;
  return hours + Number(serial >= sundayFrom(3, 8) && serial < sundayFrom(11, 1));
}

/** What a clock in `zone` shows at that moment. */
export function onClockOf(zone: Zone | undefined, { serial, zone: own }: Moment): number {
  return zone && own ? serial + (hoursAhead(zone, serial) - hoursAhead(own, serial)) / 24 : serial;
}

/** The days between two moments that name their zones. A change of the clocks between them counts. */
export const daysBetween = (from: Moment, to: Moment): number => onClockOf(UTC, to) - onClockOf(UTC, from);
