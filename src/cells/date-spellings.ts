import { type Moment, serialOf, ZONE_PATTERN, zoneOf, type Zone } from "./calendar";

/** A date as it was written. Its two readings differ, or one is missing, where the day and month are both figures. */
export interface WrittenDate {
  readonly dmy?: number;
  readonly mdy?: number;
  readonly zone?: Zone;
}

export interface FoundDate extends WrittenDate {
  readonly start: number;
  readonly end: number;
}

/** In English, German, French and Spanish, since a browser names the months in its user's language. */
const MONTHS = [
  "jan|january|januar|janv|janvier|ene|enero",
  "feb|february|februar|févr?|février|febrero",
  "mar|march|märz?|mrz|mars|marzo",
  "apr|april|avr|avril|abr|abril",
  "may|mai|mayo",
  "jun|june|juni|juin|junio",
  "jul|july|juli|juil|juillet|julio",
  "aug|august|août|ago|agosto",
  "sept?|september|septembre|septiembre",
  "oct|october|okt|oktober|octobre|octubre",
  "nov|november|novembre|noviembre",
  "dec|december|dez|dezember|déc|décembre|dic|diciembre",
];
const MONTH_NAMES = MONTHS.map((names) => new RegExp(`^(?:${names})$`, "i"));
const monthOf = (text: string): number => Number(text) || MONTH_NAMES.findIndex((names) => names.test(text)) + 1;

const NAME = `(?<month>${MONTHS.join("|")})(?![a-z])`;
const DAY = "(?<day>\\d{1,2})(?!\\d)(?:st|nd|rd|th)?";
const YEAR = "(?<year>(?:19|2[01])\\d\\d|\\d\\d)(?!\\d|:\\d\\d\\b(?!:\\d\\d:))";
const LONG_YEAR = "(?<year>(?:19|2[01])\\d\\d)";
const GAP = "(?:\\sde\\s|[\\s,./'’-]{0,3})";

const SPELLINGS = [
  `${LONG_YEAR}[-/.年]\\s?(?<month>\\d{1,2})[-/.月]\\s?${DAY}日?`,
  `${LONG_YEAR}[-/ ]${NAME}[-/ ]${DAY}`,
  `${DAY}${GAP}${NAME}${GAP}${YEAR}`,
  `${NAME}${GAP}${DAY}${GAP}${YEAR}`,
  `(?<first>\\d{1,2})(?<mark>[-/.])\\s?(?<second>\\d{1,2})\\k<mark>\\s?${YEAR}`,
  `${LONG_YEAR}(?<month>[01]\\d)(?<day>[0-3]\\d)(?!\\d)`,
].map((spelling) => new RegExp(`(^|[^\\d])${spelling}`, "gi"));

const TIME = `(\\d{1,2})(?::(\\d\\d)(?::(\\d\\d(?:[.,]\\d+)?))?|(?=\\s?[ap]\\.?m\\b))\\s?(?:([ap])\\.?m\\b\\.?)?\\s*(${ZONE_PATTERN})?`;
const TIME_AFTER_DATE = new RegExp(`^(?:T|[\\s,@;:-]+(?:(?:at|um|à|a las)\\s+)?)${TIME}`, "i");
const TIME_ALONE = new RegExp(`^\\s*${TIME}\\s*$`, "i");

function timeOf([, hour, minute = "0", second = "0", half, zone]: RegExpExecArray): Moment | undefined {
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hour);
  const seconds = Number(second.replace(",", "."));
  if (Number(hour) > (half ? 12 : 23) || Number(minute) > 59 || seconds >= 61) return undefined;
  return { serial: (3600 * hours + 60 * Number(minute) + seconds) / 86_400, zone: zone ? zoneOf(zone) : undefined };
}

/** A time of day such as "15:30", "4pm" or "08:00 UTC". */
export function timeIn(text: string): Moment | undefined {
  const match = TIME_ALONE.exec(text);
  return match ? timeOf(match) : undefined;
}

function dateAt(text: string, match: RegExpMatchArray): FoundDate | undefined {
  const { year, month, day, first, second } = match.groups!;
  const fullYear = Number(year) + (year.length > 2 ? 0 : Number(year) < 80 ? 2000 : 1900);
  const dmy = serialOf(fullYear, monthOf(month ?? second), Number(day ?? first));
  const mdy = month ? dmy : serialOf(fullYear, Number(first), Number(second));
  if (dmy === undefined && mdy === undefined) return undefined;
  const end = match.index! + match[0].length;
  const after = TIME_AFTER_DATE.exec(text.slice(end));
  const time = after ? timeOf(after) : undefined;
  const timed = (serial?: number): number | undefined => serial && serial + (time?.serial ?? 0);
  return {
    // Whoever names a zone of the United States writes the month first.
    dmy: timed(time?.zone?.american && mdy ? mdy : dmy),
    mdy: timed(mdy),
    zone: time?.zone,
    start: match.index! + match[1].length,
    end: end + (time ? after![0].length : 0),
  };
}

const LONGEST_TEXT = 400;

/** Every date in a text, from left to right, each with the time that follows it. */
export function datesIn(whole: string): FoundDate[] {
  const text = whole.slice(0, LONGEST_TEXT).replace(/[‐‑–−]/g, "-");
  const found = SPELLINGS.flatMap((spelling) =>
    Array.from(text.matchAll(spelling)).flatMap((match) => dateAt(text, match) ?? []),
  );
  const dates: FoundDate[] = [];
  for (const date of found.sort((first, second) => first.start - second.start))
    if (date.start >= (dates[dates.length - 1]?.end ?? 0)) dates.push(date);
  return dates;
}

const WITHOUT_YEAR = [`${NAME}${GAP}${DAY}`, `${DAY}${GAP}${NAME}`].map((text) => new RegExp(`^\\s*${text}\\s*$`, "i"));

/** A date with no year, such as "Oct 2". */
export function dayAndMonthIn(text: string): { readonly month: number; readonly day: number } | undefined {
  const groups = WITHOUT_YEAR.map((spelling) => spelling.exec(text)).find(Boolean)?.groups;
  return groups && { month: monthOf(groups.month), day: Number(groups.day) };
}
