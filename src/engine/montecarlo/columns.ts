// For simulations that keep every outcome, and so move many paths on together, one normal each at a time.
import { ScrambledSobol } from "../math/sobol";

export type Sampler = "random" | "sobol";

export interface Columns {
  /** Each path's next normal. */
  fillNormals(normals: Float64Array): void;
}

/** One scramble's points from `first` on, a dimension at a time. Outcomes have no weights, so the tails are not widened. */
export function sobolColumns(seed: number, first: number): Columns {
  const sobol = new ScrambledSobol(seed, 0);
  let dimension = 0;
  return { fillNormals: (normals) => sobol.fillNormals(dimension++, first, normals.length, normals) };
}

/** That many equal steps, where the first column fixes their sum and the rest cross the Brownian bridge to it. */
export function bridgedColumns(columns: Columns, steps: number): Columns {
  let toGo: Float64Array | undefined;
  let left = steps;
  return {
    fillNormals(normals) {
      if (!toGo) {
        columns.fillNormals(normals);
        toGo = normals.map((normal) => Math.sqrt(steps) * normal);
      }
      columns.fillNormals(normals);
      const deviation = Math.sqrt(1 - 1 / left);
      for (let path = 0; path < normals.length; path++) {
        normals[path] = toGo[path] / left + deviation * normals[path];
        toGo[path] -= normals[path];
      }
      left--;
    },
  };
}
