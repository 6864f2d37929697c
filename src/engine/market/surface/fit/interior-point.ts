// Minimises ½ Σ weight · (square - target)² + Σ weight · max(target - floor, 0) over two sets of rows, by Mehrotra's
// predictor and corrector. A floor with a huge weight is a constraint; unlike one, it cannot leave the problem without
// a solution. Each step is one banded factorisation, so the time grows with the number of rows and no faster.
import { vectors } from "../../../math/tridiagonal";
import type { BandedMatrix } from "./banded";
import { matrixFor, type Rows } from "./rows";

const MOST_ITERATIONS = 80;
/** How much of the way to its bound a step may take a variable. */
const BOLDNESS = 0.99;
/** Keeps the matrix within what doubles can factorise, as a binding floor grows ever stiffer. */
const LEAST_GIVE = 1e-12;

/** Each floor is row - target = room - shortfall. Its force lies between 0 and its weight, and leaves `spare`. */
class Search {
  private readonly room: Float64Array;
  private readonly shortfall: Float64Array;
  private readonly force: Float64Array;
  private readonly spare: Float64Array;
  private readonly roomStep: Float64Array;
  private readonly shortfallStep: Float64Array;
  private readonly forceStep: Float64Array;
  private readonly stiffness: Float64Array;
  private readonly pull: Float64Array;
  private readonly scratch: Float64Array;
  private readonly step: Float64Array;
  /** What is left of the objective's slope after the floors' forces. */
  private readonly imbalance: Float64Array;
  private readonly matrix: BandedMatrix;
  private readonly ofSquares: Float64Array;

  constructor(
    squares: Rows,
    private readonly floors: Rows,
    private readonly unknowns: Float64Array,
    gap: number,
  ) {
    const { count, targets, weights } = floors;
    [this.room, this.shortfall, this.force, this.spare, this.stiffness] = vectors(5, count);
    [this.roomStep, this.shortfallStep, this.forceStep, this.pull, this.scratch] = vectors(5, count);
    [this.step, this.imbalance] = vectors(2, unknowns.length);
    this.matrix = matrixFor(unknowns.length, squares, floors);
    squares.addSquaresTo(this.matrix, squares.weights);
    this.ofSquares = this.matrix.entries.slice();

    // Every floor starts exactly on the central path, so only the forces are out of balance.
    floors.evaluate(unknowns, this.scratch);
    for (let row = 0; row < count; row++) {
      const excess = this.scratch[row] - targets[row];
      const reach = (Math.abs(excess) * weights[row]) / (2 * gap);
      const lesser = weights[row] / (1 + reach + Math.sqrt(1 + reach * reach));
      this.force[row] = excess > 0 ? lesser : weights[row] - lesser;
      this.spare[row] = excess > 0 ? weights[row] - lesser : lesser;
      this.room[row] = gap / this.force[row];
      this.shortfall[row] = gap / this.spare[row];
    }
    const misses = new Float64Array(squares.count);
    squares.evaluate(unknowns, misses);
    squares.addTo(
      this.imbalance,
      misses.map((value, row) => squares.weights[row] * (squares.targets[row] - value)),
    );
    floors.addTo(this.imbalance, this.force);
  }

  factorise(): void {
    const { room, shortfall, force, spare, stiffness, matrix } = this;
    for (let row = 0; row < room.length; row++)
      stiffness[row] = 1 / (room[row] / force[row] + shortfall[row] / spare[row] + LEAST_GIVE);
    matrix.entries.set(this.ofSquares);
    this.floors.addSquaresTo(matrix, stiffness);
    matrix.factorise();
  }

  /** Newton's step towards that gap, allowing for `bend` times the last step's square. Returns how far it may go. */
  aim(gap: number, bend: number): number {
    const { room, shortfall, force, spare, roomStep, shortfallStep, forceStep, stiffness, pull, scratch, step } = this;
    for (let row = 0; row < room.length; row++) {
      roomStep[row] = (gap - bend * roomStep[row] * forceStep[row]) / force[row] - room[row];
      shortfallStep[row] = (gap + bend * shortfallStep[row] * forceStep[row]) / spare[row] - shortfall[row];
      pull[row] = stiffness[row] * (roomStep[row] - shortfallStep[row]);
    }
    step.set(this.imbalance);
    this.floors.addTo(step, pull);
    this.matrix.solve(step);
    this.floors.evaluate(step, scratch);
    let steepest = BOLDNESS;
    for (let row = 0; row < room.length; row++) {
      const change = (forceStep[row] = pull[row] - stiffness[row] * scratch[row]);
      const ofForce = change / force[row];
      const ofSpare = change / spare[row];
      roomStep[row] -= room[row] * ofForce;
      shortfallStep[row] += shortfall[row] * ofSpare;
      if (-ofForce > steepest) steepest = -ofForce;
      if (ofSpare > steepest) steepest = ofSpare;
      if (-roomStep[row] > steepest * room[row]) steepest = -roomStep[row] / room[row];
      if (-shortfallStep[row] > steepest * shortfall[row]) steepest = -shortfallStep[row] / shortfall[row];
    }
    return BOLDNESS / steepest;
  }

  /** The mean product of a variable and its dual, after that share of the step. */
  gapAfter(share: number): number {
    const { room, shortfall, force, spare, roomStep, shortfallStep, forceStep } = this;
    let sum = 0;
    for (let row = 0; row < room.length; row++) {
      sum += (room[row] + share * roomStep[row]) * (force[row] + share * forceStep[row]);
      sum += (shortfall[row] + share * shortfallStep[row]) * (spare[row] - share * forceStep[row]);
    }
    return sum / (2 * room.length);
  }

  advance(share: number): void {
    const { room, shortfall, force, spare, roomStep, shortfallStep, forceStep, unknowns, step, imbalance } = this;
    for (let row = 0; row < room.length; row++) {
      room[row] += share * roomStep[row];
      shortfall[row] += share * shortfallStep[row];
      force[row] += share * forceStep[row];
      spare[row] -= share * forceStep[row];
    }
    for (let column = 0; column < unknowns.length; column++) {
      unknowns[column] += share * step[column];
      imbalance[column] *= 1 - share;
    }
  }
}

/** Moves `unknowns` to the minimum, until the mean gap is `tolerance`. The caller judges the result. */
export function minimise(squares: Rows, floors: Rows, unknowns: Float64Array, tolerance: number): void {
  let gap = firstGap(floors, unknowns);
  const search = new Search(squares, floors, unknowns, gap);
  let unbalanced = gap;

  for (let iteration = 0; iteration < MOST_ITERATIONS && Math.max(gap, unbalanced) > tolerance; iteration++) {
    search.factorise();
    const reached = search.aim(0, 0);
    const aimed = gap * (search.gapAfter(reached) / gap) ** 3;
    const share = search.aim(Math.max(aimed, tolerance / 2), reached);
    gap = search.gapAfter(share);
    search.advance(share);
    unbalanced *= 1 - share;
  }
}

/** The gap must start about as large as what the floors cost at first, or the steps stall against their bounds. */
function firstGap(floors: Rows, unknowns: Float64Array): number {
  const values = new Float64Array(floors.count);
  floors.evaluate(unknowns, values);
  const cost = values.reduce(
    (sum, value, row) => sum + floors.weights[row] * Math.max(floors.targets[row] - value, 0),
    0,
  );
  return 1 + cost / floors.count;
}
