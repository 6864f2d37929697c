import { Fault, isFault, type Job, type Task } from "../../batch/task";
import { type CellError, isCellError } from "../../cells/cell";
import { badInput, Refusal } from "../../refusal";
import { errorCell, PassedError } from "./errors";
import { type Ladder, type LadderInput, ladderName, LADDERS } from "./ladder";

/** Microseconds of one core that a formula may ask for. */
const MOST_COST = 120e6;

/** Tasks for the workers, and how their outputs become a value. Nothing is computed until it is performed. */
export class Work<Value> {
  constructor(
    readonly tasks: readonly Task[],
    private readonly combine: (outputs: unknown[]) => Value,
  ) {}

  /** Work that needs no worker. */
  static of<Value>(value: Value): Work<Value> {
    return new Work([], () => value);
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
    return new Work(this.tasks, (outputs) => convert(this.combine(outputs)));
  }

  /** The same work with an error as its value, so that it spoils nothing beside it. */
  orError(): Work<Value | CellError> {
    return new Work(this.tasks, (outputs) => {
      try {
        return this.combine(outputs);
      } catch (thrown) {
        return errorCell(thrown);
      }
    });
  }

  finish(outputs: unknown[]): Value {
    return this.combine(outputs);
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

const runners = new Map<string, (input: never) => unknown>();

function checkedOutput([output]: unknown[]): unknown {
  if (isFault(output)) throw new PassedError({ error: "#N/A", message: output.message });
  if (isCellError(output)) throw new PassedError(output);
  return output;
}

function declareLadder(name: string, ladder: Ladder<unknown>): void {
  LADDERS.set(name, ladder);
  runners.set(ladderName(name), ({ first, rungs }: LadderInput) => {
    const outputs: unknown[] = [];
    for (let at = 0; at < rungs.length; at += 2)
      outputs.push(runTask(name, ladder.onRung(first, rungs[at], rungs[at + 1])));
    return outputs.find(isFault) ?? outputs;
  });
}

/**
 * Declares a computation for the workers. Its input is its cache key, so it holds the settings that the result depends
 * on and no others, as plain data with finite numbers.
 */
export function task<Input, Output>(declared: TaskDeclaration<Input, Output>): (input: Input) => Work<Output> {
  const { name, isCached = true } = declared;
  if (runners.has(name)) throw new Error(`Two tasks are named ${name}.`);
  runners.set(name, declared.run);
  if (declared.ladder) declareLadder(name, declared.ladder as Ladder<unknown>);
  return (input) => new Work([{ name, input, cost: declared.cost(input), isCached }], checkedOutput) as Work<Output>;
}

/** A refusal is an answer, and is cached. Anything else, such as code that failed to load, may not happen again. */
function outputFor(thrown: unknown): CellError | Fault {
  const cell = errorCell(thrown);
  return thrown instanceof Refusal || thrown instanceof PassedError ? cell : new Fault(cell.message);
}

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
  checkCost(work.cost);
  return work.finish(work.tasks.length > 0 ? yield work.tasks : []);
}
