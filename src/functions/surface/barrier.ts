import { barrierScales } from "../../engine/exotic/barrier/contract";
import { movedOnSurface, type SurfaceBarrier } from "../../engine/exotic/barrier/on-surface/contract";
import { surfaceBarrierCost, surfaceBarrierPrice } from "../../engine/exotic/barrier/on-surface/grid";
import { stepsOnSurface, surfaceBarrierSimulation } from "../../engine/exotic/barrier/on-surface/simulation";
import { evenDates } from "../../engine/exotic/dates";
import { strike, type } from "../arguments/market";
import { pricedFormula } from "../core/priced-formula";
import { barrier, barrierLimit, checkBarrierTail, fixings, kind, rebate } from "../exotic/barrier";
import { sectionOf, surface, time } from "./arguments";
import { SURFACE_EXAMPLE } from "./example";
import { vanillaOn } from "./price";

const ARGUMENTS = [type, surface, strike, time, kind, barrier, rebate] as const;
const OPTIONS = { fixings };

export const surfaceBarrier = pricedFormula<typeof ARGUMENTS, SurfaceBarrier, typeof OPTIONS>({
  name: "SURFACE.BARRIER",
  category: "Surfaces",
  summary: "A barrier option under a surface's local vol, which prices every vanilla on the surface.",
  args: ARGUMENTS,
  options: OPTIONS,
  example: ["call", SURFACE_EXAMPLE, 100, 1, "down-and-out", 90],
  optionOf(inputs, options): SurfaceBarrier {
    const { slices, marks } = inputs.surface;
    const section = sectionOf(inputs, options);
    const { side, spot, years, rate, dividendYield, vol } = vanillaOn(
      slices,
      section,
      inputs.side,
      inputs.strike,
    ).contract;
    const isSimulated = options.method === "mc";
    return {
      ...{ side, spot, strike: inputs.strike, years, rate, dividendYield, vol },
      ...inputs.kind,
      barrier: inputs.barrier,
      rebate: inputs.rebate,
      watched: options.fixings === "continuous" ? options.fixings : evenDates(options.fixings, years),
      marks: { spot, expiries: marks.expiries.slice(0, slices.indexOf(section.after)) },
      accuracy: isSimulated ? "standard" : options.accuracy,
      steps: isSimulated ? options.timeSteps : 0,
      parts: 1,
    };
  },
  limit: barrierLimit,
  moved: movedOnSurface,
  scales: barrierScales,
  pricer: { cost: surfaceBarrierCost, price: surfaceBarrierPrice },
  simulator: {
    pathCost: (option) => 0.07 * stepsOnSurface(option),
    finer: (option, times) => ({ ...option, parts: times }),
    // A path is rough in the market wherever it passes a spike in the local vol.
    step: 0.02,
    build: surfaceBarrierSimulation,
    check: checkBarrierTail,
  },
});
