import type { Job } from "../../batch/task";
import type { Cell, Table } from "../../cells/cell";
import type { Broadcast } from "./broadcast";
import { TaskList } from "./bundles";
import { errorCell } from "./errors";
import type { Layout, Outputs } from "./show";
import { checkCost, type Finish, Work } from "./work";

type Computed = Outputs<string> | Work<Outputs<string>>;

const OPTIONS_PER_STEP = 256;

/** Neighbouring options that wait for the workers alike, from `first` up to `end`. */
interface Stretch {
  readonly first: number;
  end: number;
  readonly tasksEach: number;
  readonly finish: Finish<Outputs<string>>;
}

/** The options of one call, on their way from its ranges to its table. */
export class Rows {
  /** Each option's cells, row after row. */
  private readonly cells: Cell[][];
  private list?: TaskList;
  private readonly waiting: Stretch[] = [];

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
    let done = 0;
    for (const stretch of waiting) {
      if (done >= OPTIONS_PER_STEP) {
        yield;
        done = 0;
      }
      this.finish(stretch, nextOutput!);
      done += stretch.end - stretch.first;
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
    const last = this.waiting.at(-1);
    const continues = last?.end === index && last.finish === finish && last.tasksEach === tasks.length;
    if (continues && index % OPTIONS_PER_STEP > 0) last.end++;
    else this.waiting.push({ first: index, end: index + 1, tasksEach: tasks.length, finish });
  }

  private finish({ first, end, tasksEach, finish }: Stretch, nextOutput: () => unknown): void {
    const { layout, cells } = this;
    for (let index = first; index < end; index++) {
      const outputs = new Array<unknown>(tasksEach);
      for (let task = 0; task < tasksEach; task++) outputs[task] = nextOutput();
      try {
        cells[index] = layout.cellsOf(finish(outputs));
      } catch (thrown) {
        cells[index] = layout.cellsOf(errorCell(thrown));
      }
    }
  }
}
