import { isFault, type Task } from "../../batch/task";

/** How rows that differ only in spot and strike travel as one task, where each costs less than a task's own overhead. */
export interface Ladder<Input> {
  /** Whether `next` is `first` with another spot or strike, and cheap once `first` is computed. */
  continues(first: Input, next: Input): boolean;
  rungOf(input: Input): { readonly spot: number; readonly strike: number };
  onRung(first: Input, spot: number, strike: number): Input;
  /** Estimated microseconds for each row after the first. */
  rungCost(first: Input): number;
}

export interface LadderInput {
  readonly first: unknown;
  /** Each row's spot and strike in turn. */
  readonly rungs: number[];
}

/** The ladder of each task that has one, by the task's name. */
export const LADDERS = new Map<string, Ladder<unknown>>();

export const ladderName = (task: string): string => `${task} ladder`;

const MOST_RUNGS = 500;

/** One formula's tasks, with each run of rungs merged. Every rung is computed as it would be alone, so no value changes. */
export class TaskList {
  readonly tasks: Task[] = [];
  /** How many of the tasks added each of `tasks` stands for. */
  private readonly counts: number[] = [];
  private first?: Task;
  private merged?: Task & { input: LadderInput; cost: number };

  add(task: Task): void {
    const { first, tasks, counts } = this;
    const last = tasks.length - 1;
    const ladder = first?.name === task.name && counts[last] < MOST_RUNGS ? LADDERS.get(task.name) : undefined;
    if (!first || !ladder?.continues(first.input, task.input)) {
      tasks.push(task);
      counts.push(1);
      this.first = task;
      this.merged = undefined;
      return;
    }
    if (!this.merged) {
      const { spot, strike } = ladder.rungOf(first.input);
      tasks[last] = this.merged = {
        ...first,
        name: ladderName(first.name),
        input: { first: first.input, rungs: [spot, strike] },
      };
    }
    const { spot, strike } = ladder.rungOf(task.input);
    this.merged.input.rungs.push(spot, strike);
    this.merged.cost += ladder.rungCost(first.input);
    counts[last]++;
  }

  /** From the outputs of `tasks` to one output for each task added. */
  unmerged(outputs: readonly unknown[]): unknown[] {
    const each: unknown[] = [];
    for (const [index, count] of this.counts.entries()) {
      const output = outputs[index];
      for (let rung = 0; rung < count; rung++)
        each.push(count === 1 || isFault(output) ? output : (output as unknown[])[rung]);
    }
    return each;
  }
}
