import { withThousands } from "../cells/numbers";

/** A number to so many significant digits, in plain decimals unless it is tiny. */
export function figure(value: number, digits = 3): string {
  const rounded = Number(value.toPrecision(digits));
  if (Math.abs(rounded) >= 10_000 && Math.abs(rounded) < 1e15) return withThousands(rounded);
  return rounded !== 0 && Math.abs(rounded) < 1e-6 ? rounded.toExponential() : String(rounded);
}

export const percent = (value: number): string => `${figure(100 * value, 4)}%`;

export function duration(milliseconds: number): string {
  if (milliseconds >= 1000) return `${figure(milliseconds / 1000, 2)} s`;
  return milliseconds >= 0.1 ? `${figure(milliseconds, 2)} ms` : `${figure(1000 * milliseconds, 2)} µs`;
}

export const capitalised = (text: string): string => text[0].toUpperCase() + text.slice(1);
