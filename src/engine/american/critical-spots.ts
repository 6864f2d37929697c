import { CALL, type Contract, type Exercise, PUT } from "../market/contract";
import { flattened, forwardPeriods } from "../market/curves";
import { hasEscrow, presentValue } from "../market/dividends";
import type { Layer } from "../grid/problem";
import { solveGrid } from "../grid/solve";
import type { Stepper } from "../grid/stepper";
import { noAnswer } from "../../refusal";
import { takesIntegral } from "./auto";
import { autoGrid } from "./grid/refined";
import { mayExerciseEarly, perStrike } from "./grid/valuation";
import { integralBoundary } from "./integral/valuation";
import { boundaryCount } from "./region";
import { LEAST_DEVIATION } from "../european/certain-path";
import type { Accuracy } from "../greeks/valuation";
import { unitsAt } from "./grid/on-curves";
import { vanillaMesh } from "./grid/mesh";
import { strikeAt } from "./grid/events";
import { vanillaProblem } from "./grid/problem";

/** The exercise region at one time. It is empty if it has no edges. */
export interface CriticalSpots {
  readonly yearsLeft: number;
  /** The edge nearest the strike, then the other one if the region ends. */
  readonly edges: readonly number[];
}

const ROWS = 40;
const STEPS_PER_ROW = 8;
const NODES = 250;

/** The limit at expiry: in the money, and where the interest on the strike outweighs the yield or the other way round. */
function edgesAtExpiry(curved: Contract): number[] {
  const { rate, dividendYield } = forwardPeriods(curved).at(-1)!;
  const contract = { ...flattened(curved), rate, dividendYield };
  const { side, strike } = contract;
  const balance = (strike * rate) / dividendYield;
  if (boundaryCount(contract) === 2) return [strike, balance];
  return [
    boundaryCount(contract) === 1 && balance > 0 && side * (balance - strike) > 0 && balance < Infinity
      ? balance
      : strike,
  ];
}

/** Where the run of exercised nodes ends, nearest the strike first. `locate` places an edge beyond a run's end node. */
function edgesOf(
  side: number,
  size: number,
  isExercised: (node: number) => boolean,
  locate: (node: number, outward: number) => number,
): number[] {
  const exercised = Array.from({ length: size - 2 }, (_, index) => index + 1).filter(isExercised);
  if (exercised.length === 0) return [];
  const ends = [
    { node: exercised[0], outward: -1 },
    { node: exercised[exercised.length - 1], outward: 1 },
  ];
  if (side === PUT) ends.reverse();
  return ends.filter(({ node }) => node > 3 && node < size - 4).map(({ node, outward }) => locate(node, outward));
}

/** Holding on gains like the square of the distance from the boundary, so the gain's root is a line through it. */
function continuousEdges(side: number, { spots, values, floor }: Stepper): number[] {
  const rootGain = (node: number): number => Math.sqrt(Math.max(0, values[node] - floor[node]));
  return edgesOf(
    side,
    spots.length,
    (node) => floor[node] > 0 && values[node] <= floor[node],
    (node, outward) => {
      const [near, far] = [node + 2 * outward, node + 3 * outward];
      const crossing = spots[near] - (rootGain(near) * (spots[far] - spots[near])) / (rootGain(far) - rootGain(near));
      return crossing > spots[node - 1] && crossing < spots[node + 1] ? crossing : spots[node];
    },
  );
}

/** On a single date the gain from exercising simply crosses 0. */
function datedEdges(side: number, { spots, values }: Layer, strike: number, worth: number): number[] {
  const gain = (node: number): number => worth * side * (spots[node] - strike) - values[node];
  return edgesOf(
    side,
    spots.length,
    (node) => gain(node) > 1e-10 && side * (spots[node] - strike) > 0,
    (node, outward) => {
      const share = Math.min(1, gain(node) / (gain(node) - gain(node + outward)));
      return spots[node] + share * (spots[node + outward] - spots[node]);
    },
  );
}

function gridRows(contract: Contract, exercise: Exercise): CriticalSpots[] {
  const { side, strike } = contract;
  const unit = perStrike(contract);
  const settings = {
    ...autoGrid(contract, "precise"),
    stepping: "quadratic" as const,
    nodes: NODES,
    steps: ROWS,
    refinement: STEPS_PER_ROW,
  };
  // The mesh has to reach the boundary wherever the spot is, and dividends push a put's boundary far down.
  const starts = forwardPeriods(unit).flatMap(({ rate, dividendYield }) =>
    edgesAtExpiry({ ...flattened(unit), rate, dividendYield }),
  );
  const furthest = Math.max(1e-3, Math.min(1e3, (side === CALL ? Math.max : Math.min)(...starts)));
  const reach = side === PUT && unit.dividends.length > 0 ? furthest / 20 : furthest;
  const escrow = hasEscrow(unit) ? presentValue(unit.dividends, unit.rate) : 0;
  const mesh = vanillaMesh({ ...unit, spot: reach + escrow }, exercise, settings);

  const rows: CriticalSpots[] = [{ yearsLeft: 0, edges: edgesAtExpiry(contract) }];
  const record = (yearsLeft: number, edges: number[], meshStrike: number): void => {
    if (rows[rows.length - 1].yearsLeft === yearsLeft) rows.pop();
    const kept = boundaryCount(contract) === 2 ? edges : edges.slice(0, 1);
    const { stock, cash } = unitsAt(unit, yearsLeft);
    rows.push({ yearsLeft, edges: kept.map((edge) => strike * (1 + (stock / cash) * (edge - meshStrike))) });
  };
  const problem = vanillaProblem(unit, exercise, mesh, settings, (layer, meshStrike) =>
    record(layer.yearsLeft, datedEdges(side, layer, meshStrike, unitsAt(unit, layer.yearsLeft).stock), meshStrike),
  );
  let steps = 0;
  solveGrid(problem, settings, (stepper) => {
    if (exercise !== "american" || ++steps % STEPS_PER_ROW !== 0) return;
    const isPossible = side !== CALL || boundaryCount(contract) > 0;
    record(stepper.yearsLeft, isPossible ? continuousEdges(side, stepper) : [], strikeAt(unit, stepper.yearsLeft));
  });
  return rows.reverse();
}

/** The exercise boundary from today to expiry, with rows closest together where it moves fastest. */
export function criticalSpots(contract: Contract, exercise: Exercise, accuracy: Accuracy): CriticalSpots[] {
  const { side, years, vol } = contract;
  if (!mayExerciseEarly(contract, exercise)) {
    const reason =
      exercise !== "american"
        ? "can only be exercised at expiry, or gains nothing before it"
        : `is never worth exercising early at this rate and yield`;
    throw noAnswer(
      `This ${side === CALL ? "call" : "put"} ${reason}, so it has no boundary. Its price is the European one.`,
    );
  }
  if (years === 0) return [{ yearsLeft: 0, edges: edgesAtExpiry(contract) }];
  if (vol * Math.sqrt(years) < LEAST_DEVIATION)
    throw noAnswer(`vol ${vol} is too low to trace a boundary. Enter a vol above 0.`);
  const criticalAt = takesIntegral(contract, exercise) && integralBoundary(contract, accuracy);
  if (!criticalAt) return gridRows(contract, exercise);
  return Array.from({ length: ROWS + 1 }, (_, row) => {
    const yearsLeft = years * (1 - row / ROWS) ** 2;
    return { yearsLeft, edges: [criticalAt(yearsLeft)] };
  });
}
