import type { GridSettings } from "../../engine/grid/problem";
import { badInput } from "../../refusal";
import { MOST_NODES, MOST_STEPS } from "../../settings/schema";
import { CONTRACT_ARGUMENTS, contractOf } from "../arguments/contract";
import { tableFormula } from "../core/table-formula";
import { Work } from "../core/work";
import { chosenGrid, EXERCISE_OPTIONS, exerciseOf, UPWIND_OPTION } from "./options";
import { onGrid } from "./psor";

const MOST_ROWS = 5;
/** A ratio takes three prices. */
const FEWEST_ROWS = 3;
/** Microseconds. A further row that would take longer is left out. */
const MOST_ROW_COST = 10e6;

/** The user's grid and its doublings, as far as the limits allow. */
function doublings(first: GridSettings): GridSettings[] {
  // An explicit scheme stays stable only if its steps grow with the square of its nodes.
  const stepFactor = first.scheme === "explicit" ? 4 : 2;
  const grids = Array.from({ length: MOST_ROWS }, (_, row) => ({
    ...first,
    nodes: first.nodes * 2 ** row,
    steps: first.steps * stepFactor ** row,
  })).filter(({ nodes, steps }) => nodes <= MOST_NODES && steps <= MOST_STEPS);
  if (grids.length >= FEWEST_ROWS) return grids;
  throw badInput(
    `nodes=${first.nodes} and steps=${first.steps} leave no room to double the grid twice. Start from at most nodes=${MOST_NODES / 4} and steps=${MOST_STEPS / stepFactor ** 2}.`,
  );
}

export const convergence = tableFormula({
  name: "AMER.CONVERGE",
  category: "Early exercise",
  summary:
    "A row per doubling of the grid, from the one set: nodes, steps, price, change, ratio, iterations. A ratio of 4 is second order.",
  args: CONTRACT_ARGUMENTS,
  options: { ...EXERCISE_OPTIONS, ...UPWIND_OPTION },
  header: ["nodes", "steps", "price", "change", "ratio", "iterations"],
  example: ["put", 100, 100, 1, 0.05, 0.2],
  compute(inputs, options) {
    const contract = contractOf(inputs, options);
    const exercise = exerciseOf(options);
    const rows = doublings(chosenGrid(options))
      .map((settings) =>
        onGrid({ contract, exercise, settings, detail: "price" }).map((value) => ({ ...settings, ...value })),
      )
      .filter((work, row) => row < FEWEST_ROWS || work.cost <= MOST_ROW_COST);
    return Work.all(rows).map((values) => {
      const changeAt = (row: number): number => values[row].price - values[row - 1].price;
      return values.map(({ nodes, steps, price, iterations }, row) => [
        nodes,
        steps,
        price,
        row > 0 ? changeAt(row) : "",
        row > 1 && changeAt(row) !== 0 ? changeAt(row - 1) / changeAt(row) : "",
        iterations,
      ]);
    });
  },
});
