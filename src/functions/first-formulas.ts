// The formulas that Excel loads at start. The others are over half of the code, and come with the first call to one.
import { AMERICAN_FORMULAS } from "./american";
import { EUROPEAN_FORMULAS } from "./european";
import { MONTE_CARLO_FORMULAS } from "./montecarlo";
import { register } from "./registry";
import { settingsInForce } from "./settings-in-force";

register([...EUROPEAN_FORMULAS, ...AMERICAN_FORMULAS, ...MONTE_CARLO_FORMULAS, settingsInForce]);
