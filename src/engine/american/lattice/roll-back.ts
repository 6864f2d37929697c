import { type Contract, type Exercise, payoff } from "../../market/contract";
import type { Layer } from "../../grid/problem";
import { FLOOR, levelsOf, stepper, strideOf, VALUES } from "./levels";
import { type LatticeName, movesOf } from "./moves";

/** Takes the payoff back to today, and gives today's spot with the one each side. A Bermudan's dates divide the depth. */
export function rollBack(contract: Contract, exercise: Exercise, name: LatticeName, depth: number): Layer {
  const { side, spot, strike, years, rate } = contract;
  const moves = movesOf(name, contract, depth);
  const { below, above } = levelsOf(contract, moves);
  const spotAt = (level: number): number => spot * Math.exp((level - below) * moves.spacing);
  for (let level = 0; level <= below + above; level++)
    VALUES[level] = FLOOR[level] = payoff(side, spotAt(level), strike);
  const period = exercise === "american" ? 1 : exercise === "european" ? depth : depth / exercise;
  const stepTo = stepper(moves, Math.exp((-rate * years) / depth), { below, above });
  for (let step = depth - 1; step >= 0; step--)
    stepTo(step, exercise === "american" || (step > 0 && step % period === 0));
  const levels = [below - strideOf(moves), below, below + strideOf(moves)];
  return {
    yearsLeft: years,
    spots: Float64Array.from(levels, spotAt),
    values: Float64Array.from(levels, (level) => VALUES[level]),
  };
}
