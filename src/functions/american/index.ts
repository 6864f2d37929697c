import { boundary } from "./boundary";
import { americanVol } from "./implied-vol";
import { americanGreeks, americanPrice } from "./price";
import { psor } from "./psor";

export const AMERICAN_FORMULAS = [psor, americanPrice, americanGreeks, americanVol, boundary];
