import { type Entry, laneOf, TaskBoard, type Waiter } from "./board";
import { Pacer, type Step } from "./pacer";
import { type PoolOptions, UNRESPONSIVE, WorkerPool } from "./pool";
import { Roster } from "./roster";
import { Fault, type Job, type RunTask, type Task } from "./task";

export interface SchedulerOptions<Result> extends PoolOptions {
  /** Computes a task here when there is no worker. */
  readonly runTask: RunTask;
  /** With no worker, a task that would block the page for more microseconds than this is refused. */
  readonly longestBlock?: number;
  readonly cacheBytes?: number;
  /** The results of a job that was cancelled, and of one that threw. */
  readonly cancelled: () => Result;
  readonly failed: (thrown: unknown) => Result;
}

/** A job under way. Its result never rejects, and settles even when it is cancelled. */
export interface Call<Result> {
  readonly result: Promise<Result>;
  cancel(): void;
}

/** How far the calls have got since there last were none. Background calls do not count. */
export interface Progress {
  readonly pending: number;
  readonly finished: number;
  /** The share of the estimated work that is done, from 0 to 1. */
  readonly fraction: number;
}

const REQUESTS_PER_STEP = 200;
const NOTHING: never[] = [];

const TOO_LONG = new Fault(
  "No worker could be started, and this cell is too long to compute without one. Use a smaller grid or fewer paths, or reload the add-in.",
);

/** One job, from its arrival to its result. */
class Run<Result> implements Call<Result>, Step, Waiter {
  readonly result: Promise<Result>;
  isCancelled = false;
  private resolve!: (result: Result) => void;
  private job?: Job<Result>;
  private tasks: readonly Task[] = [];
  private outputs: unknown[] = [];
  private requested = 0;
  private awaited = 0;
  private costLeft = 0;
  private lane = 0;

  constructor(
    private readonly scheduler: Scheduler<Result>,
    private begin: (() => Job<Result>) | undefined,
    readonly isBackground: boolean,
  ) {
    this.result = new Promise((resolve) => (this.resolve = resolve));
  }

  advance(): void {
    if (this.isCancelled) return;
    try {
      if (this.requested < this.tasks.length) this.request();
      else this.resume();
    } catch (thrown) {
      this.stop(this.scheduler.options.failed(thrown));
    }
  }

  receive(index: number, output: unknown): void {
    if (this.isCancelled) return;
    this.outputs[index] = output;
    this.costLeft -= this.tasks[index].cost;
    this.scheduler.count(this, 0, this.tasks[index].cost);
    if (--this.awaited === 0) this.scheduler.pacer.add(this);
  }

  cancel(): void {
    this.stop(this.scheduler.options.cancelled());
  }

  private resume(): void {
    this.job ??= this.begin!();
    const next = this.job.next(this.outputs);
    if (next.done) return void (this.scheduler.finish(this) && this.settle(next.value));
    this.tasks = next.value ?? [];
    this.outputs = new Array<unknown>(this.tasks.length);
    this.requested = 0;
    this.awaited = this.tasks.length;
    if (this.awaited === 0) return this.scheduler.pacer.add(this);
    this.costLeft = this.tasks.reduce((sum, task) => sum + task.cost, 0);
    this.lane = laneOf(this.costLeft, this.isBackground);
    this.scheduler.count(this, this.costLeft, 0);
    this.request();
  }

  private request(): void {
    const end = Math.min(this.tasks.length, this.requested + REQUESTS_PER_STEP);
    for (; this.requested < end; this.requested++) {
      this.scheduler.board.request(this.tasks[this.requested], this.lane, this, this.requested);
    }
    if (end < this.tasks.length) this.scheduler.pacer.add(this);
  }

  private stop(result: Result): void {
    this.scheduler.count(this, -this.costLeft, 0);
    this.costLeft = 0;
    if (!this.scheduler.finish(this)) return;
    this.isCancelled = true;
    this.settle(result);
    // A slice ends with a dispatch, which is what takes the work off the workers.
    this.scheduler.pacer.add(this);
  }

  /** Garbage in the old generation may still point here, and would keep all of the job from dying young. */
  private settle(result: Result): void {
    this.begin = this.job = undefined;
    this.tasks = this.outputs = NOTHING;
    this.resolve(result);
  }
}

/** Runs jobs side by side on the page's thread, and their tasks on workers. */
export class Scheduler<Result> {
  readonly board: TaskBoard;
  readonly pacer = new Pacer(() => this.update());
  private readonly pool: WorkerPool;
  private readonly cells = new Roster<Run<Result>, true>();
  private readonly studies = new Roster<Run<Result>, true>();
  private readonly listeners = new Set<(progress: Progress) => void>();
  private totals = { finished: 0, cost: 0, costDone: 0 };
  private isRunningHere = false;

  constructor(readonly options: SchedulerOptions<Result>) {
    this.board = new TaskBoard(options.cacheBytes);
    this.pool = new WorkerPool(this.board, options, () => this.pacer.add({ advance() {} }));
  }

  submit(begin: () => Job<Result>, isBackground = false): Call<Result> {
    const run = new Run(this, begin, isBackground);
    (isBackground ? this.studies : this.cells).set(run, true);
    this.pacer.add(run);
    return run;
  }

  /** Listens to the progress, and returns how to stop listening. */
  onProgress(listener: (progress: Progress) => void): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  /** Cancels every call but the background ones, in slices as ever. */
  cancelAll(): void {
    for (const run of this.cells.keys()) {
      run.isCancelled = true;
      this.pacer.add({ advance: () => run.cancel() });
    }
  }

  close(): void {
    for (const run of [...this.cells.keys(), ...this.studies.keys()]) run.cancel();
    this.pool.close();
  }

  count(run: Run<Result>, cost: number, costDone: number): void {
    if (run.isBackground) return;
    this.totals.cost += cost;
    this.totals.costDone += costDone;
  }

  /** False if the run had finished already. */
  finish(run: Run<Result>): boolean {
    if (!this.cells.delete(run)) return this.studies.delete(run);
    this.totals.finished++;
    return true;
  }

  private update(): void {
    this.pool.dispatch();
    if (!this.isRunningHere && !this.pool.hasWorkers && this.board.peek()) {
      this.isRunningHere = true;
      this.pacer.add(this.runHere);
    }
    const { finished, cost, costDone } = this.totals;
    const pending = this.cells.size;
    if (pending + finished === 0) return;
    if (pending === 0) this.totals = { finished: 0, cost: 0, costDone: 0 };
    const fraction = pending > 0 && cost > 0 ? Math.min(1, costDone / cost) : finished / (finished + pending);
    // Later, so that a listener that throws cannot stop the calculation.
    for (const listener of this.listeners) queueMicrotask(() => listener({ pending, finished, fraction }));
  }

  /** Stands in for the workers, one task a step, until there are some again. */
  private readonly runHere: Step = {
    advance: () => {
      const entry = this.pool.hasWorkers ? undefined : this.board.peek();
      this.isRunningHere = entry !== undefined;
      if (!entry) return;
      this.board.take(entry);
      const output = this.outputHere(entry);
      if (output instanceof Promise) void output.then((loaded) => this.board.complete(entry, loaded));
      else this.board.complete(entry, output);
      this.pacer.add(this.runHere);
    },
  };

  private outputHere({ task, hasHung }: Entry): unknown {
    if (hasHung) return UNRESPONSIVE;
    return task.cost > (this.options.longestBlock ?? Infinity) ? TOO_LONG : this.options.runTask(task.name, task.input);
  }
}
