import { surfaceBarrier } from "./barrier";
import { surfaceCheck } from "./check";
import { surfaceFit } from "./fit";
import { surfacePrice } from "./price";
import { surfaceVol } from "./vol";

export const SURFACE_FORMULAS = [surfaceFit, surfaceVol, surfacePrice, surfaceBarrier, surfaceCheck];
