import { emptyTridiagonal, type Tridiagonal, vectors } from "../math/tridiagonal";
import type { GridProblem, Layer } from "./problem";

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

  constructor(private readonly problem: GridProblem) {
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
    if (this.isFilled && typeof vol === "number") return;
    this.isFilled = true;
    const { lower, diagonal, upper } = this.matrix;
    const [curvatureLower, curvatureUpper] = this.curvature;
    const [slopeLower, slopeUpper] = this.slope;
    const drift = carry - meshDrift;
    const midTime = years - layer.yearsLeft - length / 2;
    const midGrowth = Math.exp((-meshDrift * length) / 2);
    for (let node = 1; node < lower.length - 1; node++) {
      const localVol = typeof vol === "number" ? vol : vol(layer.spots[node] * midGrowth, midTime);
      const driftLower = drift * slopeLower[node];
      const driftUpper = drift * slopeUpper[node];
      // Where drift outweighs diffusion a central weight turns negative, and the values would oscillate. Just enough
      // diffusion to bring it back to 0 is the upwind difference.
      const diffusion = Math.max(
        0.5 * localVol * localVol,
        -driftLower / curvatureLower[node],
        -driftUpper / curvatureUpper[node],
      );
      lower[node] = diffusion * curvatureLower[node] + driftLower;
      upper[node] = diffusion * curvatureUpper[node] + driftUpper;
      diagonal[node] = -lower[node] - upper[node] - rate;
    }
  }
}
