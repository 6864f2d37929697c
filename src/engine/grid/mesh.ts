import { exp } from "../math/exp";
import { noAnswer } from "../../refusal";

/** Where a grid's nodes lie, in log spot relative to `anchor`. */
export interface MeshShape {
  /** A spot that falls on a node, and around which the nodes are packed. Usually the strike. */
  readonly anchor: number;
  /** How far the mesh reaches under and over the anchor. Neither is negative. */
  readonly below: number;
  readonly above: number;
  /** Nodes are about evenly spaced within this distance, and thin out beyond. Infinity spaces them all evenly. */
  readonly packing: number;
}

/** The largest grid that users may set, refined once to estimate its error. */
export const MOST_MESH_NODES = 40_000;

export const NARROWEST_PACKING = 1e-7;

// Squares of spots must stay within a double.
const FURTHEST_REACH = 300;

/**
 * The spots of a sinh mesh with both ends and the anchor exactly in place. `refinement` divides every interval into
 * that many, so that refined meshes are nested and their errors can be extrapolated.
 */
export function buildMesh(shape: MeshShape, nodes: number, refinement = 1): Float64Array {
  const { anchor, below, above, packing } = shape;
  if (!(Math.max(below, above) < FURTHEST_REACH)) {
    throw noAnswer("The spot can move further than a grid can reach. Check the vol, years, spot and strike.");
  }
  const isUniform = packing === Infinity;
  const stretched = (distance: number): number => (isUniform ? distance : Math.asinh(distance / packing));
  const lower = stretched(below);
  const upper = stretched(above);
  const share = Math.round(((nodes - 1) * lower) / (lower + upper));
  const lowerCount = refinement * Math.min(nodes - 1 - (above > 0 ? 1 : 0), Math.max(below > 0 ? 1 : 0, share));
  const upperCount = refinement * (nodes - 1) - lowerCount;

  const spots = new Float64Array(lowerCount + upperCount + 1);
  for (let node = 0; node < spots.length; node++) {
    const offset = node - lowerCount;
    const place = offset === 0 ? 0 : offset * (offset < 0 ? lower / lowerCount : upper / upperCount);
    const growth = exp(place);
    spots[node] = anchor * (isUniform ? growth : exp(0.5 * packing * (growth - 1 / growth)));
  }
  return spots;
}
