import { requestImmediateMacroTask } from "@univerjs/core";
import type { Call } from "../../batch/scheduler";
import { type Area, sizeOf } from "./area";
import { errorValue, type FormulaCell, type FormulaCells, type Value } from "./formula-cells";

/** One try at a formula. It gives values, or says what it has to wait for. */
export interface Attempt {
  readonly reads: readonly Area[];
  readonly values?: readonly (readonly Value[])[];
  /** Stale cells that it read. */
  readonly blockers: ReadonlySet<FormulaCell>;
  /** Calls of ours that it started. */
  readonly calls: readonly Call<unknown>[];
  readonly isVolatile: boolean;
}

/** Begins on a cell. Each try remembers the answers that those before it waited for. */
export type Begin = (cell: FormulaCell) => () => Attempt;

interface Work {
  readonly attempt: () => Attempt;
  calls: readonly Call<unknown>[];
  blockers: Set<FormulaCell>;
}

const SLICE_MILLISECONDS = 12;
/** Each holds its arguments in memory. */
const MOST_CELLS_CALLING = 500;
/** Spills whose sizes decide one another's can go round for ever. */
const MOST_RESULTS = 200;

const CANCELLED = errorValue("#N/A", "The calculation was cancelled. Press F9 to run it again.");
const CIRCULAR = errorValue("#REF!", "The formula depends on its own result. Take out the circular reference.");

/**
 * The order of calculation. Univer's own goes by where formulas are typed, and so misses what flows through a spill.
 * Here a formula is simply tried: if it read a stale cell, or called a formula of ours, it is tried again afterwards.
 */
export class Recalculation {
  /** Formulas such as RAND, and those in a circle, which any edit recomputes. */
  readonly volatile = new Set<FormulaCell>();

  private readonly ready = new Set<FormulaCell>();
  private readonly answered = new Set<FormulaCell>();
  private readonly calling = new Set<FormulaCell>();
  private readonly work = new Map<FormulaCell, Work>();
  private readonly waiters = new Map<FormulaCell, Set<FormulaCell>>();
  private readonly results = new Map<FormulaCell, number>();
  private readonly withdrawn = new Set<FormulaCell>();
  private isScheduled = false;

  constructor(
    private readonly cells: FormulaCells,
    private readonly begin: Begin,
    private readonly hooks: { beforeSlice(): void; afterSlice(): void },
  ) {
    cells.onOutdated = (cell) => {
      this.drop(cell);
      if (cells.stale.has(cell)) this.ready.add(cell);
      else this.release(cell);
    };
  }

  /** Call after an edit. */
  restart(): void {
    this.results.clear();
    this.withdrawn.clear();
    this.schedule();
  }

  /** Stops. Every cell that was not current says so, rather than keep its old value. */
  abandon(): void {
    for (const cell of [...this.cells.stale]) {
      this.drop(cell);
      this.cells.freeze(cell, CANCELLED);
    }
    this.waiters.clear();
    this.schedule();
  }

  private schedule(): void {
    if (this.isScheduled) return;
    this.isScheduled = true;
    requestImmediateMacroTask(() => {
      this.isScheduled = false;
      this.hooks.beforeSlice();
      this.runSlice();
      this.hooks.afterSlice();
    });
  }

  private runSlice(): void {
    const end = performance.now() + SLICE_MILLISECONDS;
    while (this.cells.stale.size > 0) {
      for (const queue of [this.answered, this.ready]) {
        for (const cell of queue) {
          if (queue === this.ready && this.calling.size >= MOST_CELLS_CALLING) return;
          queue.delete(cell);
          this.attempt(cell);
          if (performance.now() > end) return this.schedule();
        }
      }
      if (this.calling.size > 0) return;
      if (this.cells.stale.size > 0) this.breakCircle();
    }
  }

  private attempt(cell: FormulaCell): void {
    const work = this.work.get(cell) ?? { attempt: this.begin(cell), calls: [], blockers: new Set() };
    this.work.set(cell, work);
    const { reads, values, blockers, calls, isVolatile } = work.attempt();
    this.cells.setReads(cell, reads);
    if (values) return this.finish(cell, values, isVolatile);
    work.calls = calls;
    work.blockers = new Set(blockers);
    for (const blocker of blockers) this.waiters.set(blocker, (this.waiters.get(blocker) ?? new Set()).add(cell));
    if (calls.length === 0) return;
    this.calling.add(cell);
    void Promise.all(calls.map(({ result }) => result)).then(() => {
      if (this.work.get(cell) !== work) return;
      this.calling.delete(cell);
      this.answered.add(cell);
      this.schedule();
    });
  }

  private finish(cell: FormulaCell, values: NonNullable<Attempt["values"]>, isVolatile: boolean): void {
    const count = (this.results.get(cell) ?? 0) + 1;
    if (count > MOST_RESULTS) return this.refuseCircle([cell]);
    this.results.set(cell, count);
    this.work.delete(cell);
    if (isVolatile) this.volatile.add(cell);
    this.cells.settle(cell, values);
    this.release(cell);
  }

  private release(cell: FormulaCell): void {
    for (const waiter of this.waiters.get(cell) ?? []) {
      const blockers = this.work.get(waiter)?.blockers;
      if (blockers?.delete(cell) && blockers.size === 0) this.ready.add(waiter);
    }
    this.waiters.delete(cell);
  }

  private drop(cell: FormulaCell): void {
    this.work.get(cell)?.calls.forEach((call) => call.cancel());
    for (const set of [this.work, this.ready, this.answered, this.calling, this.volatile]) set.delete(cell);
  }

  /** Every stale cell is waiting for another, so following them leads into a circle. */
  private breakCircle(): void {
    const path = new Set<FormulaCell>();
    let [cell] = this.cells.stale;
    for (; !path.has(cell); [cell] = this.work.get(cell)!.blockers) path.add(cell);
    const circle = [...path].slice([...path].indexOf(cell));
    // The circle may run through cells that a spill once filled and no longer will.
    const doubtful = circle.filter((member) => sizeOf(member.area) > 1 && !this.withdrawn.has(member));
    if (doubtful.length === 0) return this.refuseCircle(circle);
    for (const member of doubtful) {
      this.withdrawn.add(member);
      this.cells.withdraw(member);
    }
  }

  private refuseCircle(circle: readonly FormulaCell[]): void {
    circle.forEach((cell) => this.cells.withdraw(cell));
    for (const cell of circle) {
      this.drop(cell);
      this.cells.freeze(cell, CIRCULAR);
      this.volatile.add(cell);
    }
    circle.forEach((cell) => this.release(cell));
  }
}
