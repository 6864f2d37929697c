import { gaussLegendre, type Quadrature } from "../../math/quadrature";

/** How finely the integral method works. */
export interface Resolution {
  /** Chebyshev nodes in √τ on which the boundary is found, expiry aside. */
  readonly nodes: number;
  /** Gauss-Legendre points in each node's integral. */
  readonly points: number;
  /** Points in each panel of the price's integral. */
  readonly pricingPoints: number;
  /** Newton's method stops after a step this small, in deviations. What is left is about its square. */
  readonly lastStep: number;
}

/** From coarse to fine. Each accuracy starts at one of them, and a hard contract moves further along. */
export const RESOLUTIONS: readonly Resolution[] = [
  { nodes: 6, points: 6, pricingPoints: 12, lastStep: 2.5e-2 },
  { nodes: 12, points: 10, pricingPoints: 20, lastStep: 3e-3 },
  { nodes: 18, points: 20, pricingPoints: 32, lastStep: 1e-4 },
  { nodes: 28, points: 40, pricingPoints: 96, lastStep: 1e-5 },
];

/**
 * Everything about a resolution that no option changes, in units of the option's life. An integral over the wait s up
 * to τ takes s = τ·v²(2 - v²), which makes both √s and √(τ - s) smooth in v.
 */
export class Rule {
  /** √τ at each node. */
  readonly rootTimes: Float64Array;
  /** For each node and point: √s, and the quadrature weight of ds. */
  readonly rootWaits: Float64Array;
  readonly weights: Float64Array;
  /** For each node and point, each node's share in the interpolated value at τ - s. */
  readonly shares: Float64Array;
  /** Turns values at the nodes into Chebyshev coefficients. */
  readonly transform: Float64Array;
  readonly pricing: Quadrature;

  constructor(readonly resolution: Resolution) {
    const { nodes, points } = resolution;
    const quadrature = gaussLegendre(points);
    this.pricing = gaussLegendre(resolution.pricingPoints);
    this.rootTimes = Float64Array.from(
      { length: nodes },
      (_, node) => (1 - Math.cos((Math.PI * (node + 1)) / nodes)) / 2,
    );
    const halvedAtEnds = (index: number): number => (index === 0 || index === nodes ? 0.5 : 1);
    this.transform = Float64Array.from({ length: (nodes + 1) * nodes }, (_, index) => {
      const degree = Math.floor(index / nodes);
      const node = (index % nodes) + 1;
      return (
        (2 / nodes) * halvedAtEnds(degree) * halvedAtEnds(node) * Math.cos((Math.PI * degree * (nodes - node)) / nodes)
      );
    });

    this.rootWaits = new Float64Array(nodes * points);
    this.weights = new Float64Array(nodes * points);
    this.shares = new Float64Array(nodes * points * nodes);
    for (let at = 0; at < nodes * points; at++) {
      const rootTime = this.rootTimes[Math.floor(at / points)];
      const v = quadrature.points[at % points];
      this.rootWaits[at] = rootTime * v * Math.sqrt(2 - v * v);
      this.weights[at] = rootTime * rootTime * 4 * v * (1 - v * v) * quadrature.weights[at % points];
      const angle = Math.acos(2 * rootTime * (1 - v * v) - 1);
      for (let degree = 0; degree <= nodes; degree++) {
        const polynomial = Math.cos(degree * angle);
        for (let node = 0; node < nodes; node++)
          this.shares[at * nodes + node] += polynomial * this.transform[degree * nodes + node];
      }
    }
  }
}

const rules: Rule[] = [];

/** The rule for a place in `RESOLUTIONS`, worked out on first use. */
export const ruleAt = (level: number): Rule => (rules[level] ??= new Rule(RESOLUTIONS[level]));
