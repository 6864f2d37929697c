import { paths } from "./paths";
import { VANILLA_SIMULATION_FORMULAS } from "./vanilla";

export const MONTE_CARLO_FORMULAS = [...VANILLA_SIMULATION_FORMULAS, paths];
