import { FORMULAS } from "./catalogue";

/** The add-in's build writes this list out, so that Excel has every name before it has every formula's code. */
export const FORMULA_NAMES: readonly string[] = FORMULAS.map(({ name }) => name);
