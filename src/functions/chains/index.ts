import { chainCheck } from "./check";
import { chainForwards } from "./forwards";
import { chainVols } from "./vols";

export { optionYears } from "./years";

export const CHAIN_FORMULAS = [chainVols, chainForwards, chainCheck];
