import { boundary } from "./boundary";
import { simulatedBounds } from "./bounds";
import { comparison } from "./compare";
import { convergence } from "./converge";
import { americanVol } from "./implied-vol";
import { americanGreeks, americanPrice } from "./price";
import { psor } from "./psor";

export const AMERICAN_FORMULAS = [
  psor,
  americanPrice,
  americanGreeks,
  americanVol,
  boundary,
  comparison,
  convergence,
  simulatedBounds,
];
