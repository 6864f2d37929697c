import { Fault, isFault, type Job, type Task } from "../../batch/task";
import { type CellError, isCellError } from "../../cells/cell";
import { badInput, Refusal } from "../../refusal";
import { BUNDLE, type Bundle, runBundle, TaskList } from "./bundles";
import { PassedError } from "../../cells/passed-error";
import { errorCell } from "./errors";
import { type Ladder, LADDERS } from "./ladder";

/** Microseconds of one core that a formula may ask for. */
const MOST_COST = 120e6;
const TASKS_PER_STEP = 1024;

/** Makes a value of tasks' outputs, one for each task. */
export type Finish<Value> = (outputs: unknown[]) => Value;

let last: { readonly finish: unknown; readonly convert: unknown; readonly both: Finish<unknown> } | undefined;

/** The rows of a range mostly map their work alike. Sharing one function leaves nothing to keep for each while it waits. */
function composed<Value, Next>(finish: Finish<Value>, convert: (value: Value) => Next): Finish<Next> {
  if (last?.finish !== finish || last.convert !== convert)
    last = { finish, convert, both: (outputs) => convert(finish(outputs)) };
  return last.both as Finish<Next>;
}

/** Tasks for the workers, and how their outputs become a value. Nothing is computed until it is performed. */
export class Work<Value> {
  constructor(
    readonly tasks: readonly Task[],
    readonly finish: Finish<Value>,
  ) {}

  /** Work that needs no worker. */
  static of<Value>(value: Value): Work<Value> {
    return new Work([], () => value);
  }

  /** A value that may be known already, as work. */
  static from<Value>(value: Value | Work<Value>): Work<Value> {
    return value instanceof Work ? value : Work.of(value);
  }

  /** Several pieces side by side. The first error among them is the error of the whole. */
  static all<const Values extends readonly unknown[]>(pieces: {
    [Index in keyof Values]: Work<Values[Index]>;
  }): Work<Values> {
    const tasks = pieces.flatMap((piece) => piece.tasks);
    return new Work(tasks, (outputs) => {
      let end = 0;
      return pieces.map((piece) => piece.finish(outputs.slice(end, (end += piece.tasks.length)))) as unknown as Values;
    });
  }

  get cost(): number {
    return this.tasks.reduce((sum, task) => sum + task.cost, 0);
  }

  map<Next>(convert: (value: Value) => Next): Work<Next> {
    return new Work(this.tasks, composed(this.finish, convert));
  }

  /** The same work with an error as its value, so that it spoils nothing beside it. */
  orError(): Work<Value | CellError> {
    const { finish } = this;
    return new Work(this.tasks, (outputs) => {
      try {
        return finish(outputs);
      } catch (thrown) {
        return errorCell(thrown);
      }
    });
  }
}

export interface TaskDeclaration<Input, Output> {
  readonly name: string;
  /** Estimated microseconds of one core. */
  cost(input: Input): number;
  /** Runs on a worker. Outputs are shared through the cache, so nobody may change one. */
  run(input: Input): Output | Promise<Output | Fault>;
  /** False where the input or output is too large to be worth remembering. */
  readonly isCached?: boolean;
  readonly ladder?: Ladder<Input>;
}

const runners = new Map<string, (input: never) => unknown>([[BUNDLE, (bundle: Bundle) => runBundle(bundle, runTask)]]);

function checkedOutput(outputs: unknown[]): unknown {
  const output = outputs[0];
  if (isFault(output)) throw new PassedError({ error: "#N/A", message: output.message });
  if (isCellError(output)) throw new PassedError(output);
  return output;
}

/**
 * Declares a computation for the workers. Its input is its cache key, so it holds the settings that the result depends
 * on and no others, as plain data with finite numbers.
 */
export function task<Input, Output>(declared: TaskDeclaration<Input, Output>): (input: Input) => Work<Output> {
  const { name, isCached = true } = declared;
  if (runners.has(name)) throw new Error(`Two tasks are named ${name}.`);
  runners.set(name, declared.run);
  if (declared.ladder) LADDERS.set(name, declared.ladder as Ladder<unknown>);
  return (input) => new Work([{ name, input, cost: declared.cost(input), isCached }], checkedOutput) as Work<Output>;
}

/** A refusal is an answer, and is cached. Anything else, such as code that failed to load, may not happen again. */
function outputFor(thrown: unknown): CellError | Fault {
  const cell = errorCell(thrown);
  return thrown instanceof Refusal || thrown instanceof PassedError ? cell : new Fault(cell.message);
}

export const isDeclared = (name: string): boolean => runners.has(name);

/** Computes a declared task on this thread. A refusal comes back as an error cell. */
export function runTask(name: string, input: unknown): unknown {
  try {
    const run = runners.get(name);
    if (!run) throw new Error(`no task is named ${name}`);
    const output = run(input as never);
    return output instanceof Promise ? output.catch(outputFor) : output;
  } catch (thrown) {
    return outputFor(thrown);
  }
}

/** Refuses a formula whose counted work is over the limit. */
export function checkCost(microseconds: number): void {
  if (microseconds <= MOST_COST) return;
  throw badInput(
    "This formula needs more than the limit of about two minutes of computing. Use fewer rows, nodes, steps, dates or paths, or split it over several formulas.",
  );
}

/** Inside a job, `yield* perform(work)` waits for the workers and gives the value. */
export function* perform<Value>(work: Work<Value>): Job<Value> {
  const list = new TaskList();
  for (const [index, task] of work.tasks.entries()) {
    if (index % TASKS_PER_STEP === TASKS_PER_STEP - 1) yield;
    list.add(task);
    checkCost(list.cost);
  }
  const nextOutput = yield* list.perform();
  return work.finish(work.tasks.map(nextOutput));
}
