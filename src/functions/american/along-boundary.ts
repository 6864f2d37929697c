import { mayExerciseEarly } from "../../engine/american/grid/valuation";
import { europeanValuation, limitValuation } from "../../engine/american/limits";
import { boundaryCount } from "../../engine/american/region";
import type { Valuation } from "../../engine/greeks/valuation";
import { badInput, noAnswer } from "../../refusal";
import type { Request } from "./method";
import { refuseDividends } from "./simulated";

/**
 * Runs a method that adds a premium to the European price by following one smooth exercise boundary. Where early
 * exercise never pays there is no boundary, and the premium is exactly 0.
 */
export function alongBoundary(
  method: string,
  { contract, exercise, detail }: Request,
  run: () => Valuation | undefined,
  means = "iteration",
): Valuation {
  refuseDividends(method, contract);
  if (typeof exercise === "number") throw badInput(`method=${method} cannot price exercise=bermudan. Use method=grid.`);
  const limit = limitValuation(contract, exercise, detail);
  if (limit) return limit;
  if (!mayExerciseEarly(contract, exercise)) return europeanValuation(contract, detail);
  const hasTwo = boundaryCount(contract) === 2;
  const valuation = hasTwo ? undefined : run();
  if (valuation) return valuation;
  const reason = hasTwo
    ? "these negative rates give two exercise boundaries"
    : `its ${means} is not to be trusted at this rate, yield and vol`;
  throw noAnswer(`method=${method} cannot price this option: ${reason}. Use method=grid.`);
}
