// The estimators that branch on every date, so that their work is the branches to the power of the dates.
import type { Simulation } from "../../montecarlo/simulation";
import type { Game } from "./game";

/** Makes a simulation of a recursion that takes at most `dimensions` normals, one at a time. */
function recursive(
  game: Game,
  dimensions: number,
  rarePayoff: number,
  run: (move: () => number) => number,
): Simulation {
  return {
    dimensions: Math.max(1, dimensions),
    outputs: 1,
    rarePayoff,
    sample(normals, count, [values]) {
      for (let path = 0; path < count; path++) {
        let at = path * dimensions;
        values[path] = game.base + (game.lastDate > 0 ? run(() => game.drift + game.deviation * normals[at++]) : 0);
      }
    },
  };
}

export const treeSize = (branches: number, levels: number): number =>
  (branches * (branches ** levels - 1)) / (branches - 1);

/**
 * Broadie and Glasserman's random tree (Cooney 2005, algorithm 7-3). The high estimate chooses with the same branches
 * that it then averages, and so sees a little of the future. The low one values each branch by the others' choice.
 */
export function randomTree(game: Game, branches: number, bias: "low" | "high"): Simulation {
  const { lastDate } = game;
  const children = Array.from({ length: lastDate }, () => new Float64Array(branches));

  function valueAt(date: number, height: number, move: () => number): number {
    // The root is today, which is not one of the dates.
    const gain = date > 0 && height < 0 ? game.gain(date, height) : 0;
    if (date === lastDate) return Math.max(gain, 0);
    const values = children[date];
    let sum = 0;
    for (let branch = 0; branch < branches; branch++) sum += values[branch] = valueAt(date + 1, height + move(), move);
    if (gain <= 0) return sum / branches;
    if (bias === "high") return Math.max(gain, sum / branches);
    let chosen = 0;
    for (const value of values) chosen += gain >= (sum - value) / (branches - 1) ? gain : value;
    return chosen / branches;
  }

  const rare = game.rareGain / branches;
  return recursive(game, treeSize(branches, lastDate), rare, (move) => valueAt(0, game.start, move));
}

export const nestedSize = (branches: number, levels: number): number => ((branches + 1) ** levels - 1) / branches;

/**
 * Nested simulation (Cooney's brute force, algorithm 6-4): on each date a path prices holding on with paths of its own,
 * which do the same. Their noise can only make its choices worse, so the mean is low.
 */
export function nestedPaths(game: Game, branches: number): Simulation {
  const { lastDate } = game;

  function gainAfter(from: number, height: number, move: () => number): number {
    for (let date = from + 1; date <= lastDate; date++) {
      height += move();
      const gain = height < 0 ? game.gain(date, height) : 0;
      if (gain <= 0) continue;
      let held = 0;
      for (let branch = 0; date < lastDate && branch < branches; branch++) held += gainAfter(date, height, move);
      if (gain >= held / branches) return gain;
    }
    return 0;
  }

  return recursive(game, nestedSize(branches, lastDate), game.rareGain, (move) => gainAfter(0, game.start, move));
}
