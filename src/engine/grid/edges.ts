import { exp } from "../math/exp";
import type { GridProblem, Layer } from "./problem";

/** The value on one edge as time runs back. Far from every kink an option is some stock and some cash. */
export function edgeValue(problem: GridProblem, layer: Layer, edge: "lower" | "upper"): (yearsLeft: number) => number {
  const given = edge === "lower" ? problem.lowerEdge : problem.upperEdge;
  if (given) return given;
  const { spots, values, yearsLeft: start } = layer;
  const outer = edge === "lower" ? 0 : spots.length - 1;
  const inner = edge === "lower" ? 1 : spots.length - 2;
  const stock = (spots[outer] * (values[outer] - values[inner])) / (spots[outer] - spots[inner]);
  const cash = values[outer] - stock;
  const growth = problem.carry - problem.meshDrift;
  return (yearsLeft) => exp(-problem.rate * (yearsLeft - start)) * (cash + stock * exp(growth * (yearsLeft - start)));
}
