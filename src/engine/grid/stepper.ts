import { exp } from "../math/exp";
import { vectors } from "../math/tridiagonal";
import { Edge } from "./edges";
import { MOST_MESH_NODES } from "./mesh";
import { SpatialOperator } from "./operator";
import type { GridProblem, GridSettings, Layer } from "./problem";
import { convectionOf } from "./schemes";
import { solverFor, startsFromGuess } from "./solvers/by-name";
import { type SingleSweep, singleSweep } from "./solvers/direct";
import type { ComplementaritySolver } from "./solvers/solver";
import { FLOOR, isFactored, LOWER, reduceStep, reduceStepAgain, RHS, UPPER, VALUES } from "./system";

// Copying into arrays like those of system.ts costs less than looping over any others.
const SPOTS = new Float64Array(MOST_MESH_NODES);
const PREVIOUS = new Float64Array(MOST_MESH_NODES);
const OLDER = new Float64Array(MOST_MESH_NODES);

/** Takes a problem's values back through time, one step at a time. It is itself the latest layer. */
export class Stepper implements Layer {
  yearsLeft = 0;
  readonly spots: Float64Array;
  values: Float64Array;
  /** What exercising pays at each node; all zero where there is no early exercise. */
  readonly floor: Float64Array;
  /** The solver's iterations, and the steps they were spread over. */
  iterations = 0;
  stepsTaken = 0;

  private hasFloor = false;
  /** The two layers before this one, and the lengths of the steps since: 0 where a restart lies between. */
  private previous: Float64Array;
  private older: Float64Array;
  lastLength = 0;
  private olderLength = 0;
  private lastImplicitness = 1;
  private readonly operator: SpatialOperator;
  private readonly solver: SingleSweep | ComplementaritySolver;
  private readonly needsGuess: boolean;
  /** This grid's parts of the shared arrays. */
  private readonly solution: Float64Array;
  private readonly movedSpots: Float64Array;
  private readonly lowerEdge: Edge;
  private readonly upperEdge: Edge;

  constructor(
    private readonly problem: GridProblem,
    settings: GridSettings,
  ) {
    const size = problem.mesh.length;
    [this.spots, this.values, this.previous, this.older, this.floor] = vectors(5, size);
    this.spots.set(problem.mesh);
    this.solution = VALUES.subarray(0, size);
    this.movedSpots = SPOTS.subarray(0, size);
    this.operator = new SpatialOperator(problem, convectionOf(settings));
    this.needsGuess = problem.exercise !== undefined && startsFromGuess(settings.solver);
    this.solver = singleSweep(settings.solver, problem.exercise?.region) ?? solverFor(problem, settings);
    this.lowerEdge = new Edge(problem, "lower");
    this.upperEdge = new Edge(problem, "upper");
    problem.fillPayoff(this);
  }

  /** Forgets the past. Needed at expiry and after each event. */
  restart(): void {
    this.lastLength = this.olderLength = 0;
    this.lowerEdge.follow(this, this.values);
    this.upperEdge.follow(this, this.values);
  }

  /** One step of the theta method: `implicitness` is 1 for implicit Euler, 1/2 for Crank-Nicolson and 0 for explicit Euler. */
  step(yearsLeft: number, implicitness: number): void {
    const length = yearsLeft - this.yearsLeft;
    this.operator.update(this, length);
    this.moveTo(yearsLeft);
    const next = this.older;
    this.iterations += this.solveInto(next, this.values, (1 - implicitness) * length, implicitness * length);
    this.stepsTaken++;
    this.older = this.previous;
    this.previous = this.values;
    this.values = next;
    this.olderLength = this.lastLength;
    this.lastLength = length;
    this.lastImplicitness = implicitness;
  }

  /** How fast each node's value grows with the time left, from the last three layers. */
  timeSlopes(): Float64Array {
    const [current, previous, older] = this.backwardWeights();
    return this.values.map(
      (value, node) => current * value + previous * this.previous[node] + older * this.older[node],
    );
  }

  /**
   * Takes the last step again by the second-order backward difference. An exercise boundary sheds ripples at every node
   * it crosses. Crank-Nicolson never damps them, and gamma magnifies them; this step has no explicit part to carry them.
   */
  dampLastStep(): void {
    if (this.olderLength === 0 || this.lastImplicitness !== 0.5) return;
    const [current, previous, older] = this.backwardWeights();
    const history = this.previous.map((value, node) => -(previous * value + older * this.older[node]) / current);
    this.solveInto(this.values, history, 0, 1 / current);
  }

  /** The largest change that the last step made to a value, relative to the value or to `least` if that is more. */
  largestChange(least: number): number {
    const { values, previous } = this;
    let largest = 0;
    for (let node = 0; node < values.length; node++) {
      const size = Math.max(least, Math.abs(values[node]), Math.abs(previous[node]));
      largest = Math.max(largest, Math.abs(values[node] - previous[node]) / size);
    }
    return largest;
  }

  /** The longest explicit step that leaves every node a positive weight on its own value. */
  longestExplicitStep(): number {
    this.operator.update(this, 0);
    return 1 / this.operator.matrix.diagonal.reduce((fastest, weight) => Math.max(fastest, -weight), 0);
  }

  private backwardWeights(): [current: number, previous: number, older: number] {
    const { lastLength: last, olderLength: before } = this;
    if (before === 0) return [1 / last, -1 / last, 0];
    return [1 / last + 1 / (last + before), -(last + before) / (last * before), last / (before * (last + before))];
  }

  /** Sets up (1 - implicit · operator) · next = (1 + explicit · operator) · values, each row divided by its diagonal. */
  private assemble(explicit: number, implicit: number): void {
    const { rate } = this.problem;
    const last = this.values.length - 1;
    let before = VALUES[0];
    let value = VALUES[1];
    for (let node = 1; node < last; node++) {
      const after = VALUES[node + 1];
      const down = LOWER[node];
      const up = UPPER[node];
      const outflow = down + up + rate;
      const inverse = 1 / (1 + implicit * outflow);
      const weight = -implicit * inverse;
      RHS[node] = (value + explicit * (down * before + up * after - outflow * value)) * inverse;
      LOWER[node] = down * weight;
      UPPER[node] = up * weight;
      before = value;
      value = after;
    }
  }

  private moveTo(yearsLeft: number): void {
    const { mesh, meshDrift, exercise } = this.problem;
    const { spots } = this;
    this.yearsLeft = yearsLeft;
    if (meshDrift !== 0) {
      const growth = exp(-meshDrift * yearsLeft);
      const size = mesh.length;
      SPOTS.set(mesh);
      for (let node = 0; node < size; node++) SPOTS[node] *= growth;
      spots.set(this.movedSpots);
    }
    if (meshDrift !== 0 || !exercise?.isSteady || !this.hasFloor) exercise?.fillFloor(this, this.floor);
    this.hasFloor = true;
  }

  /** Turns the latest values, which `assemble` leaves in the unknowns, into a guess: the curve through the last layers. */
  private extrapolate(length: number): void {
    const { lastLength: last, olderLength: before } = this;
    const bend = before > 0 ? (length * (length + last)) / (last + before) : 0;
    const recent = last > 0 ? (length + bend) / last : 0;
    const earlier = before > 0 ? bend / before : 0;
    const size = this.values.length;
    PREVIOUS.set(this.previous);
    OLDER.set(this.older);
    for (let node = 0; node < size; node++) {
      const previous = PREVIOUS[node];
      VALUES[node] += recent * (VALUES[node] - previous) - earlier * (previous - OLDER[node]);
    }
  }

  /** Solves one step from `values`, and returns the solver's iterations. */
  private solveInto(next: Float64Array, values: Float64Array, explicit: number, implicit: number): number {
    const { solver, problem } = this;
    const floor = problem.exercise && this.floor;
    const size = next.length;
    const steadyOperator = this.operator.isSteady ? this.operator : undefined;
    const step = { explicit, implicit, rate: problem.rate, steadyOperator };
    const reusesFactors = isFactored(step);
    if (!reusesFactors) {
      LOWER.set(this.operator.matrix.lower);
      UPPER.set(this.operator.matrix.upper);
    }
    VALUES.set(values);
    if (floor) FLOOR.set(floor);
    RHS[0] = this.lowerEdge.valueOn(this, floor);
    RHS[size - 1] = this.upperEdge.valueOn(this, floor);
    let iterations = floor ? 1 : 0;
    if (typeof solver === "function") {
      this.assemble(explicit, implicit);
      // A step that is taken again starts from its last answer.
      if (next === this.values) VALUES.set(next);
      else if (this.needsGuess) this.extrapolate(explicit + implicit);
      VALUES[0] = RHS[0];
      VALUES[size - 1] = RHS[size - 1];
      iterations = solver();
    } else {
      if (reusesFactors) reduceStepAgain(size, solver.edge, step);
      else reduceStep(size, solver.edge, step);
      solver.substitute(size, solver.edge);
    }
    next.set(this.solution);
    return iterations;
  }
}
