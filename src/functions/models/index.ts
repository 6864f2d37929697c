import { BACHELIER_FORMULAS } from "./bachelier";
import { FIT_FORMULAS } from "./fit";
import { hestonPriceFormula, localVolPriceFormula, mertonPriceFormula } from "./price";

export const MODEL_FORMULAS = [
  hestonPriceFormula,
  mertonPriceFormula,
  localVolPriceFormula,
  ...FIT_FORMULAS,
  ...BACHELIER_FORMULAS,
];
