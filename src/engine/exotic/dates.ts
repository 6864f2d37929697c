/** Equally spaced dates, the last at expiry. As time passes they keep their spacing, and the first comes nearer. */
export interface EvenDates {
  readonly count: number;
  readonly interval: number;
}

export const evenDates = (count: number, years: number): EvenDates => ({ count, interval: years / count });

export const yearsToFirst = ({ count, interval }: EvenDates, years: number): number => years - (count - 1) * interval;

/** Their years from today. */
export const timesOf = ({ count, interval }: EvenDates, years: number): number[] =>
  Array.from({ length: count }, (_, date) => years - (count - 1 - date) * interval);
