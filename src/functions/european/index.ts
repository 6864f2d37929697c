import { BLACK_FORMULAS } from "./black";
import { impliedVol } from "./implied-vol";
import { BLACK_SCHOLES_FORMULAS } from "./price";
import { RELATION_FORMULAS } from "./relations";

export const EUROPEAN_FORMULAS = [...BLACK_SCHOLES_FORMULAS, impliedVol, ...BLACK_FORMULAS, ...RELATION_FORMULAS];
