// The formulas whose code this thread has. Importing `catalogue` brings them all, and `first-formulas` a few.
import type { Formula } from "./core/formula";

const byName = new Map<string, Formula>();

export function register(formulas: readonly Formula[]): void {
  for (const formula of formulas) byName.set(formula.name, formula);
}

export const registeredNames = (): string[] => [...byName.keys()];

/** The formula with that name, in any letter case. */
export const findFormula = (name: string): Formula | undefined =>
  byName.get(name) ?? byName.get(name.trim().toUpperCase());
