import { exp } from "../math/exp";
import { emptyTridiagonal, solveTridiagonal, type Tridiagonal, vectors } from "../math/tridiagonal";
import { edgeValue } from "./edges";
import { SpatialOperator } from "./operator";
import type { GridProblem, GridSettings, Layer } from "./problem";
import { solverFor } from "./solvers";
import type { ComplementaritySolver } from "./solvers/solver";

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

  /** The two layers before this one, and the lengths of the steps since: 0 where a restart lies between. */
  private previous: Float64Array;
  private older: Float64Array;
  private lastLength = 0;
  private olderLength = 0;
  private lastImplicitness = 1;
  private readonly operator: SpatialOperator;
  private readonly solver?: ComplementaritySolver;
  private readonly system: Tridiagonal;
  private readonly rhs: Float64Array;
  private readonly scratch: Float64Array;
  private lowerEdge!: (yearsLeft: number) => number;
  private upperEdge!: (yearsLeft: number) => number;

  constructor(
    private readonly problem: GridProblem,
    settings: GridSettings,
  ) {
    const size = problem.mesh.length;
    [this.spots, this.values, this.previous, this.older, this.floor, this.rhs, this.scratch] = vectors(7, size);
    this.spots.set(problem.mesh);
    this.system = emptyTridiagonal(size);
    this.system.diagonal.fill(1);
    this.operator = new SpatialOperator(problem);
    this.solver = problem.exercise && solverFor(problem, settings);
    problem.fillPayoff(this);
  }

  /** Forgets the past. Needed at expiry and after each event. */
  restart(): void {
    this.lastLength = this.olderLength = 0;
    this.lowerEdge = edgeValue(this.problem, this, "lower");
    this.upperEdge = edgeValue(this.problem, this, "upper");
  }

  /** One step of the theta method: `implicitness` is 1 for implicit Euler and 1/2 for Crank-Nicolson. */
  step(yearsLeft: number, implicitness: number): void {
    const length = yearsLeft - this.yearsLeft;
    this.operator.update(this, length);
    this.assemble(this.values, (1 - implicitness) * length, implicitness * length);
    this.moveTo(yearsLeft);
    const next = this.older;
    if (this.solver) this.extrapolateInto(next, length);
    this.iterations += this.solveInto(next);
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
    this.assemble(history, 0, 1 / current);
    this.solveInto(this.values);
  }

  private backwardWeights(): [current: number, previous: number, older: number] {
    const { lastLength: last, olderLength: before } = this;
    if (before === 0) return [1 / last, -1 / last, 0];
    return [1 / last + 1 / (last + before), -(last + before) / (last * before), last / (before * (last + before))];
  }

  /** Sets up (1 - implicit · operator) · next = (1 + explicit · operator) · values, each row divided by its diagonal. */
  private assemble(values: Float64Array, explicit: number, implicit: number): void {
    const { lower, diagonal, upper } = this.operator.matrix;
    const { lower: systemLower, upper: systemUpper } = this.system;
    const { rhs } = this;
    for (let node = 1; node < values.length - 1; node++) {
      const inverse = 1 / (1 - implicit * diagonal[node]);
      const change = lower[node] * values[node - 1] + diagonal[node] * values[node] + upper[node] * values[node + 1];
      rhs[node] = (values[node] + explicit * change) * inverse;
      systemLower[node] = -implicit * lower[node] * inverse;
      systemUpper[node] = -implicit * upper[node] * inverse;
    }
  }

  private moveTo(yearsLeft: number): void {
    const { mesh, meshDrift, exercise } = this.problem;
    const { spots } = this;
    this.yearsLeft = yearsLeft;
    if (meshDrift !== 0) {
      const growth = exp(-meshDrift * yearsLeft);
      for (let node = 0; node < mesh.length; node++) spots[node] = mesh[node] * growth;
    }
    exercise?.fillFloor(this, this.floor);
  }

  /** An iterative solver starts from the curve through the last layers. */
  private extrapolateInto(guess: Float64Array, length: number): void {
    const { values, previous, older, lastLength: last, olderLength: before } = this;
    const bend = before > 0 ? (length * (length + last)) / (last + before) : 0;
    const recent = last > 0 ? (length + bend) / last : 0;
    const earlier = before > 0 ? bend / before : 0;
    for (let node = 0; node < values.length; node++) {
      guess[node] = values[node] + recent * (values[node] - previous[node]) - earlier * (previous[node] - older[node]);
    }
  }

  private solveInto(next: Float64Array): number {
    const { rhs, floor, solver } = this;
    const last = rhs.length - 1;
    rhs[0] = this.lowerEdge(this.yearsLeft);
    rhs[last] = this.upperEdge(this.yearsLeft);
    if (!solver) {
      solveTridiagonal(this.system, rhs, next, this.scratch);
      return 0;
    }
    next[0] = rhs[0] = Math.max(rhs[0], floor[0]);
    next[last] = rhs[last] = Math.max(rhs[last], floor[last]);
    return solver(this.system, rhs, floor, next);
  }
}
