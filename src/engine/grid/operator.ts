import { emptyTridiagonal, type Tridiagonal, vectors } from "../math/tridiagonal";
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
  private isFilled = false;

  constructor(
    private readonly problem: GridProblem,
    private readonly convection: Convection,
  ) {
    const { mesh } = problem;
    const [curvatureLower, curvatureUpper, slopeLower, slopeUpper] = vectors(4, mesh.length);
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
    this.matrix = emptyTridiagonal(mesh.length);
    this.curvature = [curvatureLower, curvatureUpper];
    this.slope = [slopeLower, slopeUpper];
  }

  /** Brings the matrix up to date for a step that starts at `layer`. Its first and last rows stay empty. */
  update(layer: Layer, length: number): void {
    const { vol, rate, years, carry, meshDrift } = this.problem;
    const { convection } = this;
    if (this.isFilled && typeof vol === "number" && convection !== "limited") return;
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
      let driftLower = drift * slopeLower[node];
      let driftUpper = drift * slopeUpper[node];
      // Where drift outweighs diffusion a central weight turns negative, and the values would oscillate. Just enough
      // diffusion to bring it back to 0 is the upwind difference.
      const needed = Math.max(-driftLower / curvatureLower[node], -driftUpper / curvatureUpper[node]);
      if (convection === "upwind") diffusion = Math.max(diffusion, needed);
      else if (convection === "fitted" && needed > 0) diffusion = needed / Math.tanh(needed / diffusion);
      else if (convection === "limited") {
        driftLower = drift < 0 ? -drift * limitedWeight(layer, node, -1) : 0;
        driftUpper = drift > 0 ? drift * limitedWeight(layer, node, 1) : 0;
      }
      lower[node] = diffusion * curvatureLower[node] + driftLower;
      upper[node] = diffusion * curvatureUpper[node] + driftUpper;
      diagonal[node] = -lower[node] - upper[node] - rate;
    }
  }
}

/** Van Leer's limiter: the harmonic mean of two slopes as a multiple of the first, and 0 if they differ in sign. */
const limiter = (slope: number, other: number): number => (slope * other > 0 ? (2 * other) / (slope + other) : 0);

/**
 * The upstream neighbour's weight in spot · d/dspot. The limiter makes the one-sided difference second order where the
 * values are smooth, and never turns its weight negative. It is taken from the step's start (Cooney 2005, 5.4.5).
 */
function limitedWeight({ spots, values }: Layer, node: number, upstream: 1 | -1): number {
  const next = node + upstream;
  const far = next + upstream;
  const back = node - upstream;
  const slope = (values[next] - values[node]) / (spots[next] - spots[node]);
  const backSlope = (values[node] - values[back]) / (spots[node] - spots[back]);
  const farSlope = far < 0 || far === spots.length ? slope : (values[far] - values[next]) / (spots[far] - spots[next]);
  const correction = (limiter(slope, backSlope) - limiter(slope, farSlope)) / 2;
  return ((1 + correction) * spots[node]) / Math.abs(spots[next] - spots[node]);
}
