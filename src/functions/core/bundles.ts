import { keyOf, MOST_PACKED, pack, type Packed, unpack } from "../../batch/packing";
import { isFault, type Job, type RunTask, type Task } from "../../batch/task";
import { keyOfRungs, type Ladder, LADDERS, packRungs, type Rungs, unpackRungs } from "./ladder";

/** The input of the task that stands for several of one name. */
export interface Bundle {
  readonly name: string;
  readonly count: number;
  readonly inputs: Packed | Rungs;
}

export const BUNDLE = "bundle";

const inputsOf = ({ name, count, inputs }: Bundle): ArrayLike<unknown> =>
  inputs.kind === "rungs" ? unpackRungs(LADDERS.get(name)!, inputs, count) : unpack(inputs, count);

/** Computes each task as it would be alone, so no value depends on its neighbours. */
export function runBundle(bundle: Bundle, runTask: RunTask): unknown {
  const { name, count } = bundle;
  const each = inputsOf(bundle);
  const outputs = new Array<unknown>(count);
  for (let row = 0; row < count; row++) outputs[row] = runTask(name, each[row]);
  const packed = (done: unknown[]): unknown => done.find(isFault) ?? pack(done);
  return outputs.some((output) => output instanceof Promise) ? Promise.all(outputs).then(packed) : packed(outputs);
}

// In microseconds. A task of its own costs about 15 to key, queue, send and keep, which only a dearer one is worth.
export const MOST_CHEAP_COST = 150;
/** Small enough to share a short range among workers, and to recompute when one of its rows changes. */
const MOST_BUNDLE_COST = 4000;
/** A ladder's first row is paid for again in each bundle, so a bundle may cost this many of them. */
const FIRST_ROWS_PER_BUNDLE = 10;

/** The tasks of one name that are being gathered. */
interface Gathering {
  readonly first: Task;
  /** Its place among the tasks to send. */
  readonly place: number;
  readonly inputs: unknown[];
  readonly ladder: Ladder<unknown> | undefined;
  /** The latest input that was not a rung. */
  foot: unknown;
  /** What a rung on the foot costs, once one has come. */
  rungCost: number | undefined;
  rungs: number;
  cost: number;
}

/** One formula's tasks, with the cheap ones and the ladders in bundles. */
export class TaskList {
  /** Estimated microseconds for them all. */
  cost = 0;
  private readonly tasks: Task[] = [];
  /** For each task added, the place of the one that is sent for it. */
  private readonly places: number[] = [];
  private readonly gatherings: Gathering[] = [];

  add(task: Task): void {
    const { gatherings } = this;
    let at = 0;
    while (at < gatherings.length && gatherings[at].first.name !== task.name) at++;
    if (at < gatherings.length) {
      if (this.joins(gatherings[at], task)) return;
      this.close(gatherings[at]);
    }
    const { input, cost } = task;
    const place = this.tasks.push(task) - 1;
    gatherings[at] = {
      first: task,
      place,
      inputs: [input],
      ladder: LADDERS.get(task.name),
      foot: input,
      rungCost: undefined,
      rungs: 0,
      cost,
    };
    this.places.push(place);
    this.cost += cost;
  }

  /** Waits for the workers, and gives a function that hands out the outputs in the order that their tasks were added. */
  *perform(): Job<() => unknown> {
    const { tasks, places } = this;
    for (const gathering of this.gatherings.splice(0)) this.close(gathering);
    const outputs = tasks.length > 0 ? yield tasks : [];
    for (let place = 0; place < tasks.length; place++) {
      if (tasks[place].name === BUNDLE && isFault(outputs[place])) outputs[place] = yield* oneByOne(tasks[place]);
    }
    // A bundle is unpacked when its turn comes and dropped after, so that its small objects die young.
    const unpacked = new Array<ArrayLike<unknown> | undefined>(tasks.length);
    const taken = new Array<number>(tasks.length).fill(0);
    let next = 0;
    return () => {
      const place = places[next++];
      if (tasks[place].name !== BUNDLE) return outputs[place];
      const { count } = tasks[place].input as Bundle;
      const output = (unpacked[place] ??= unpack(outputs[place] as Packed, count))[taken[place]++];
      if (taken[place] === count) unpacked[place] = undefined;
      return output;
    };
  }

  private joins(gathering: Gathering, task: Task): boolean {
    const { first, inputs, ladder, foot } = gathering;
    // A task that is not cached has a large input or output.
    if (inputs.length === MOST_PACKED || !task.isCached) return false;
    const isRung = ladder?.continues(foot, task.input) && (gathering.rungCost ??= ladder.rungCost(foot)) !== undefined;
    const cost = isRung ? gathering.rungCost! : task.cost;
    if (!isRung && Math.max(cost, first.cost) > MOST_CHEAP_COST) return false;
    if (gathering.cost + cost > Math.max(MOST_BUNDLE_COST, FIRST_ROWS_PER_BUNDLE * first.cost)) return false;
    if (isRung) gathering.rungs++;
    else {
      gathering.foot = task.input;
      gathering.rungCost = undefined;
    }
    inputs.push(task.input);
    gathering.cost += cost;
    this.places.push(gathering.place);
    this.cost += cost;
    return true;
  }

  private close({ first: { name }, place, inputs, ladder, rungs, cost }: Gathering): void {
    if (inputs.length === 1) return;
    const packed = ladder && rungs === inputs.length - 1 ? packRungs(ladder, inputs) : pack(inputs);
    const input: Bundle = { name, count: inputs.length, inputs: packed };
    const key = `${input.count} ${name} ${packed.kind === "rungs" ? keyOfRungs(packed) : keyOf(packed)}`;
    this.tasks[place] = { name: BUNDLE, input, cost, isCached: true, key };
  }
}

/** Tries the tasks of a bundle that failed, so that a fault spoils only the row that has it. */
function* oneByOne({ input, cost }: Task): Job<Packed> {
  const { name, count } = input as Bundle;
  const alone = (one: unknown): Task => ({ name, input: one, cost: cost / count, isCached: true });
  return { kind: "list", values: yield Array.from(inputsOf(input as Bundle), alone) };
}
