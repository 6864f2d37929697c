export const BASES = ["ACT/365", "ACT/360", "BUS/252"] as const;
export type Basis = (typeof BASES)[number];

// Times are serials, in days. A serial that divides by 7 is a Saturday.
const isWeekday = (day: number): boolean => day % 7 >= 2;

/** Business days gone by at a time: a weekday counts as it passes, from midnight to midnight. */
function businessDaysAt(time: number, holidays: readonly number[]): number {
  let days = 5 * Math.floor(time / 7) + Math.max((time % 7) - 2, 0);
  for (const holiday of holidays) if (holiday < time && isWeekday(holiday)) days -= Math.min(time - holiday, 1);
  return days;
}

/** Below 0 where `to` comes first. `holidays` are whole days, each listed once. */
export function yearFraction(from: number, to: number, basis: Basis, holidays: readonly number[] = []): number {
  if (basis === "BUS/252") return (businessDaysAt(to, holidays) - businessDaysAt(from, holidays)) / 252;
  return (to - from) / (basis === "ACT/360" ? 360 : 365);
}
