import { type Tridiagonal, vectors } from "../math/tridiagonal";
import type { GridProblem, Layer } from "./problem";
import type { Convection } from "./schemes";

/**
 * The Black-Scholes operator on a mesh, by three-point differences in √spot. They are exact for 1, √spot and spot, so
 * forwards carry no error and calls are as accurate as puts, however wide the mesh.
 */
export class SpatialOperator {
  readonly matrix: Tridiagonal;
  /** The neighbours' weights in spot² · d²/dspot², and in spot · d/dspot. A drifting mesh does not change them. */
  private readonly curvature: readonly [lower: Float64Array, upper: Float64Array];
  private readonly slope: readonly [lower: Float64Array, upper: Float64Array];
  /** Whether every step has the same matrix. */
  readonly isSteady: boolean;
  private isFilled = false;

  constructor(
    private readonly problem: GridProblem,
    private readonly convection: Convection,
  ) {
    const { mesh } = problem;
    const [curvatureLower, curvatureUpper, slopeLower, slopeUpper, lower, diagonal, upper] = vectors(7, mesh.length);
    for (let node = 1; node < mesh.length - 1; node++) {
      const root = Math.sqrt(mesh[node]);
      const down = 1 - Math.sqrt(mesh[node - 1]) / root;
      const up = Math.sqrt(mesh[node + 1]) / root - 1;
      const lowerWeight = 1 / (4 * down * (down + up));
      const upperWeight = 1 / (4 * up * (down + up));
      curvatureLower[node] = (2 + up) * lowerWeight;
      curvatureUpper[node] = (2 - down) * upperWeight;
      slopeLower[node] = -2 * up * lowerWeight;
      slopeUpper[node] = 2 * down * upperWeight;
    }
    this.isSteady = typeof problem.vol === "number" && convection !== "limited";
    this.matrix = { lower, diagonal, upper };
    this.curvature = [curvatureLower, curvatureUpper];
    this.slope = [slopeLower, slopeUpper];
  }

  /** Brings the matrix up to date for a step that starts at `layer`. Its first and last rows stay empty. */
  update(layer: Layer, length: number): void {
    if (this.isFilled && this.isSteady) return;
    const { vol, rate, years, carry, meshDrift } = this.problem;
    const { convection } = this;
    this.isFilled = true;
    const { lower, diagonal, upper } = this.matrix;
    const [curvatureLower, curvatureUpper] = this.curvature;
    const [slopeLower, slopeUpper] = this.slope;
    const drift = carry - meshDrift;
    const midTime = years - layer.yearsLeft - length / 2;
    const midGrowth = Math.exp((-meshDrift * length) / 2);
    for (let node = 1; node < lower.length - 1; node++) {
      const localVol = typeof vol === "number" ? vol : vol(layer.spots[node] * midGrowth, midTime);
      let diffusion = 0.5 * localVol * localVol;
      const driftLower = drift * slopeLower[node];
      const driftUpper = drift * slopeUpper[node];
      // Where drift outweighs diffusion a central weight turns negative, and the values would oscillate. Just enough
      // diffusion to bring it back to 0 is the upwind difference.
      const needed = Math.max(-driftLower / curvatureLower[node], -driftUpper / curvatureUpper[node]);
      if (convection === "upwind") diffusion = Math.max(diffusion, needed);
      else if (convection === "fitted" && needed > 0) diffusion = needed / Math.tanh(needed / diffusion);
      else if (convection === "limited") {
        diffusion += needed * (1 - limiter(layer, node, drift > 0 ? 1 : -1));
        // In a step that drifts past the next node the limiter is out of date, and only positive weights are safe.
        if (length * Math.abs(driftUpper - driftLower) > 1) diffusion = Math.max(diffusion, needed);
      }
      lower[node] = diffusion * curvatureLower[node] + driftLower;
      upper[node] = diffusion * curvatureUpper[node] + driftUpper;
      diagonal[node] = -lower[node] - upper[node] - rate;
    }
  }
}

function gammaAt({ spots, values }: Layer, node: number): number {
  const after = (values[node + 1] - values[node]) / (spots[node + 1] - spots[node]);
  const before = (values[node] - values[node - 1]) / (spots[node] - spots[node - 1]);
  return (2 * (after - before)) / (spots[node + 1] - spots[node - 1]);
}

/**
 * Van Leer's limiter, from the values at the step's start: 0 gives the upwind difference and 1 the central one. Cooney
 * (2005, 5.4.5) limits the price's slopes, which still lets delta overshoot. A payoff's jump is in delta, so this limits
 * delta's slopes. It stops at 1, since more would take real diffusion away.
 */
function limiter(layer: Layer, node: number, upstream: 1 | -1): number {
  const next = node + upstream;
  if (next === 0 || next === layer.spots.length - 1) return 0;
  const ratio = gammaAt(layer, next) / gammaAt(layer, node);
  return ratio >= 1 ? 1 : ratio > 0 ? (2 * ratio) / (1 + ratio) : 0;
}
