import { hedgeSimulation } from "./hedge";
import { hedgeNeutral } from "./neutral";
import { optimize } from "./optimize";
import { pnl } from "./pnl";
import { TAIL_FORMULAS } from "./tail";

export const RISK_FORMULAS = [...TAIL_FORMULAS, pnl, optimize, hedgeSimulation, hedgeNeutral];
