import { withThousands } from "../cells/numbers";

export const SUFFIXES = [
  [1e9, "bn"],
  [1e6, "m"],
  [1e3, "k"],
] as const;

/** A number to so many significant digits, in plain decimals unless it is tiny. */
export function figure(value: number, digits = 3): string {
  const rounded = Number(value.toPrecision(digits));
  if (Math.abs(rounded) >= 10_000 && Math.abs(rounded) < 1e15) return withThousands(rounded);
  return rounded !== 0 && Math.abs(rounded) < 1e-6 ? rounded.toExponential() : String(rounded);
}

/** A sum of money: whole from a thousand up, and with the digits that matter below. */
export function amount(value: number): string {
  const size = Math.abs(value);
  if (size >= 1000) return withThousands(value);
  return size >= 1 || size < 1e-9 ? String(Number(value.toFixed(2))) : figure(value, 3);
}

/** At most five characters and a sign, for a narrow table: 0.012, 845, 12.3k, 1.2m. */
export function compact(value: number): string {
  const rounded = Number(value.toPrecision(3));
  const [size, suffix] = SUFFIXES.find(([least]) => Math.abs(rounded) >= least) ?? [1, ""];
  return `${Number((rounded / size).toFixed(3))}${suffix}`;
}

export const percent = (value: number): string => `${figure(100 * value, 4)}%`;

export function duration(milliseconds: number): string {
  if (milliseconds >= 120 * 60_000) return `${figure(milliseconds / 3_600_000, 2)} h`;
  if (milliseconds >= 120_000) return `${figure(milliseconds / 60_000, 2)} min`;
  if (milliseconds >= 1000) return `${figure(milliseconds / 1000, 2)} s`;
  return milliseconds >= 0.1 ? `${figure(milliseconds, 2)} ms` : `${figure(1000 * milliseconds, 2)} µs`;
}

export const capitalised = (text: string): string => text[0].toUpperCase() + text.slice(1);
