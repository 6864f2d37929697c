import type { Job } from "../../batch/task";
import type { Cell, Table } from "../../cells/cell";
import type { Broadcast } from "./broadcast";
import { TaskList } from "./bundles";
import { errorCell } from "./errors";
import type { Layout, Outputs } from "./show";
import { checkCost, Work } from "./work";

type Computed = Outputs<string> | Work<Outputs<string>>;

const OPTIONS_PER_STEP = 256;

/** The options of one call, on their way from its ranges to its table. */
export class Rows {
  /** Each option's cells, row after row. */
  private readonly cells: Cell[][];
  private list?: TaskList;
  // Of each option that waits for the workers: its index, how many tasks it has, and what makes its outputs of theirs.
  private readonly waiting: number[] = [];
  private readonly taskCounts: number[] = [];
  private readonly finishes: Work<Outputs<string>>["finish"][] = [];

  constructor(
    private readonly broadcast: Broadcast,
    private readonly layout: Layout,
    private readonly compute: (inputs: Record<string, unknown>) => Computed,
  ) {
    this.cells = new Array<Cell[]>(broadcast.rows * broadcast.columns);
  }

  /** The loops are in methods of their own, since a generator's are compiled late and badly. */
  *table(header: Cell[] | undefined): Job<Table> {
    const { cells, waiting } = this;
    for (let first = 0; first < cells.length; first += OPTIONS_PER_STEP) {
      if (first > 0) yield;
      this.start(first, Math.min(cells.length, first + OPTIONS_PER_STEP));
    }
    const nextOutput = this.list && (yield* this.list.perform());
    for (let first = 0; first < waiting.length; first += OPTIONS_PER_STEP) {
      if (first > 0) yield;
      this.finish(first, Math.min(waiting.length, first + OPTIONS_PER_STEP), nextOutput!);
    }
    const { rows, columns } = this.broadcast;
    const rowOf = (_: unknown, row: number): Cell[] =>
      cells.slice(row * columns, (row + 1) * columns).map(([cell]) => cell);
    const table = columns === 1 ? cells : Array.from({ length: rows }, rowOf);
    if (header) table.unshift(header);
    return table;
  }

  private start(first: number, end: number): void {
    const { broadcast, layout, cells } = this;
    for (let index = first; index < end; index++) {
      try {
        const inputs = broadcast.read(Math.floor(index / broadcast.columns), index % broadcast.columns);
        const outputs = inputs && this.compute(inputs);
        if (outputs instanceof Work) this.wait(index, outputs);
        else cells[index] = outputs ? layout.cellsOf(outputs) : layout.spareCells();
      } catch (thrown) {
        cells[index] = layout.cellsOf(errorCell(thrown));
      }
      if (this.list) checkCost(this.list.cost);
    }
  }

  private wait(index: number, { tasks, finish }: Work<Outputs<string>>): void {
    this.list ??= new TaskList();
    for (const task of tasks) this.list.add(task);
    this.waiting.push(index);
    this.taskCounts.push(tasks.length);
    this.finishes.push(finish);
  }

  private finish(first: number, end: number, nextOutput: () => unknown): void {
    const { layout, cells, waiting } = this;
    for (let position = first; position < end; position++) {
      const outputs = new Array<unknown>(this.taskCounts[position]);
      for (let task = 0; task < outputs.length; task++) outputs[task] = nextOutput();
      try {
        cells[waiting[position]] = layout.cellsOf(this.finishes[position](outputs));
      } catch (thrown) {
        cells[waiting[position]] = layout.cellsOf(errorCell(thrown));
      }
    }
  }
}
