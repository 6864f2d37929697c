export type TransformName = "nielsen" | "company";

/** A change of variable that holds the exercise boundary still (De la Cruz Guerrero 2023, 2.2). */
export interface Transform {
  /** Three-point weights, on the nodes nearer to and further from the boundary, of spot² · d²/dspot² and spot · d/dspot. */
  readonly curvature: readonly [near: number, far: number];
  readonly slope: readonly [near: number, far: number];
  /** The boundary's change, as a share of itself, from a log ratio of `move` ago. */
  change(move: number): number;
}

/** Nielsen's x = spot / boundary. Its nodes are in geometric progression, since even ones cannot span a long option. */
function nielsen(spacing: number): Transform {
  const near = -Math.expm1(-spacing);
  const far = Math.expm1(spacing);
  const nearWeight = 1 / (near * (near + far));
  const farWeight = 1 / (far * (near + far));
  return {
    curvature: [2 * nearWeight, 2 * farWeight],
    slope: [-far * nearWeight, near * farWeight],
    change: (move) => -Math.expm1(-move),
  };
}

/** Company's x = ln(spot / boundary), on even nodes. */
function company(spacing: number): Transform {
  // With sinh for the spacing the differences are exact for the spot itself, as Nielsen's are.
  const second = 1 / (2 * Math.sinh(spacing / 2)) ** 2;
  const first = 1 / (2 * Math.sinh(spacing));
  return { curvature: [second + first, second - first], slope: [-first, first], change: (move) => move };
}

/** Each takes the log ratio of one node's spot to the last's. */
export const TRANSFORMS: Record<TransformName, (spacing: number) => Transform> = { nielsen, company };
