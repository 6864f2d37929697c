import { exp } from "../math/exp";
import type { GridProblem, Layer } from "./problem";

/** The value on one edge as time runs back. Far from every kink an option is some stock and some cash. */
export class Edge {
  private readonly given?: (yearsLeft: number) => number;
  private readonly outer: number;
  private readonly inner: number;
  private start = 0;
  private stock = 0;
  private cash = 0;

  constructor(
    private readonly problem: GridProblem,
    edge: "lower" | "upper",
  ) {
    this.given = edge === "lower" ? problem.lowerEdge : problem.upperEdge;
    this.outer = edge === "lower" ? 0 : problem.mesh.length - 1;
    this.inner = edge === "lower" ? 1 : problem.mesh.length - 2;
  }

  /** From now on, holds the stock and cash that these values stand for. */
  follow({ spots, yearsLeft }: Layer, values: Float64Array): void {
    const { outer, inner } = this;
    this.start = yearsLeft;
    this.stock = (spots[outer] * (values[outer] - values[inner])) / (spots[outer] - spots[inner]);
    this.cash = values[outer] - this.stock;
  }

  /** Where exercise pays more it is followed instead, so that the edge keeps the best date that it has passed. */
  valueOn(layer: Layer, floor?: Float64Array): number {
    const { rate, carry, meshDrift } = this.problem;
    const time = layer.yearsLeft - this.start;
    const held =
      this.given?.(layer.yearsLeft) ?? exp(-rate * time) * (this.cash + this.stock * exp((carry - meshDrift) * time));
    if (!floor || held >= floor[this.outer]) return held;
    this.follow(layer, floor);
    return floor[this.outer];
  }
}
