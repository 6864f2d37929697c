import { CALL, type Contract, type Exercise, PUT } from "../../market/contract";
import { forwardPeriods } from "../../market/curves";
import { hasEscrow } from "../../market/dividends";
import { takeGreater } from "../../grid/kinks";
import { buildMesh } from "../../grid/mesh";
import type { EarlyExercise, GridProblem, GridSettings, Layer } from "../../grid/problem";
import { boundaryCount } from "../region";
import { eventsOf, type ExerciseObserver, strikeAt } from "./events";
import { strikeAtExpiry, type VanillaMesh } from "./mesh";
import { unitsAt } from "./on-curves";

function earlyExercise(contract: Contract): EarlyExercise {
  const { side } = contract;
  const edge = side === CALL ? "high" : "low";
  const mayLeaveEdge =
    boundaryCount(contract) === 2 ||
    (contract.dividends.length > 0 &&
      forwardPeriods(contract).some(({ rate, dividendYield }) => Math.min(rate, dividendYield) < 0));
  return {
    region: mayLeaveEdge ? "between" : edge,
    isSteady: !hasEscrow(contract) && !contract.curves,
    fillFloor({ spots, yearsLeft }, floor) {
      const strike = strikeAt(contract, yearsLeft);
      const worth = side * unitsAt(contract, yearsLeft).stock;
      // From the edge that is in the money, as far as the strike and the last floor reach.
      for (let node = side === CALL ? spots.length - 1 : 0; node >= 0 && node < spots.length; node -= side) {
        const gain = worth * (spots[node] - strike);
        if (gain > 0) floor[node] = gain;
        else if (floor[node] > 0) floor[node] = 0;
        else break;
      }
    },
  };
}

function fillPayoff(contract: Contract, exercise: Exercise, layer: Layer): void {
  const { side, strike } = contract;
  const last = contract.dividends.at(-1);
  const takesLastDividend =
    side === CALL && exercise === "american" && hasEscrow(contract) && last?.years === contract.years;
  const kink = takesLastDividend ? strike - last.amount : strikeAtExpiry(contract, exercise);
  takeGreater(layer, (spot) => side * (spot - kink));
  // The spot cannot drop below 0.
  if (side === PUT && kink > strike)
    layer.values.forEach((value, node) => (layer.values[node] = Math.min(value, strike)));
}

/** A call or a put, with its exercise rights and cash dividends, as a problem for the grid. */
export function vanillaProblem(
  contract: Contract,
  exercise: Exercise,
  mesh: VanillaMesh,
  settings: GridSettings,
  observer?: ExerciseObserver,
): GridProblem {
  return {
    mesh: buildMesh(mesh, settings.nodes, settings.refinement),
    meshDrift: mesh.drift,
    years: contract.years,
    rate: contract.rate,
    carry: contract.rate - contract.dividendYield,
    vol: contract.vol,
    scale: contract.strike,
    fillPayoff: (layer) => fillPayoff(contract, exercise, layer),
    exercise: exercise === "american" ? earlyExercise(contract) : undefined,
    events: eventsOf(contract, exercise, settings, observer),
  };
}
