import { AMERICAN_FORMULAS } from "./american";
import { BOOK_FORMULAS } from "./book";
import { CHAIN_FORMULAS, optionYears } from "./chains";
import type { Formula } from "./core/formula";
import { CURVE_FORMULAS } from "./curves";
import { EUROPEAN_FORMULAS } from "./european";
import { PAYOFF_FORMULAS } from "./exotic";
import { MODEL_FORMULAS } from "./models";
import { MONTE_CARLO_FORMULAS } from "./montecarlo";
import { findFormula, register } from "./registry";
import { RISK_FORMULAS } from "./risk";
import { settingsInForce } from "./settings-in-force";
import { SURFACE_FORMULAS } from "./surface";
import { tableColumns } from "./table-columns";

/** Every formula, in the order of the reference. Loading this list also declares every task. */
export const FORMULAS: readonly Formula[] = [
  ...EUROPEAN_FORMULAS,
  ...AMERICAN_FORMULAS,
  ...MONTE_CARLO_FORMULAS,
  ...PAYOFF_FORMULAS,
  ...MODEL_FORMULAS,
  optionYears,
  ...CURVE_FORMULAS,
  settingsInForce,
  tableColumns,
  ...CHAIN_FORMULAS,
  ...SURFACE_FORMULAS,
  ...BOOK_FORMULAS,
  ...RISK_FORMULAS,
];

register(FORMULAS);

export { findFormula };
