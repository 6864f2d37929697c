import { Fifo } from "../../batch/fifo";
import type { Call } from "../../batch/scheduler";
import type { Table } from "../../cells/cell";
import { errorCell } from "../../functions/core/errors";
import type { AddIn } from "../add-in";
import { fromExcel, toExcel } from "./values";

type Context = Partial<CustomFunctions.CancelableInvocation>;

/** One call from a cell. */
class Invocation {
  call?: Call<Table>;
  table?: Table;
  isCancelled = false;
  resolve!: (result: unknown) => void;

  constructor(
    readonly name: string,
    readonly given: unknown[],
    readonly context: Context,
  ) {}

  cancel(): void {
    this.isCancelled = true;
    this.call?.cancel();
  }

  deliver(): void {
    // office.js keeps the context long after, and through the handler it would keep the arguments too.
    this.context.onCanceled = undefined;
    try {
      this.resolve(toExcel(this.table!));
    } catch (error) {
      this.resolve(Promise.reject(error));
    }
  }
}

/** So few that a cheap call is over, and its garbage dead, before the collector would have to copy it. */
const CALLS_PER_STEP = 128;
const SLICE_MILLISECONDS = 8;
// office.js sends what it has 50 ms after a first result, and then nothing for half a second. So a batch's results
// are held until the rest of it would make that first sending too, unless the batch is too long to wait for.
const LEAD_MILLISECONDS = 40;
const LAST_SLICE_MILLISECONDS = 55;
const LONGEST_HOLD_MILLISECONDS = 300;

/** Takes calls from office.js, which makes all those of a message in one loop, and starts them in short slices. */
export class Dispatcher {
  private readonly arrivals = new Fifo<Invocation>();
  private readonly channel = new MessageChannel();
  private held?: Invocation[];
  private isDraining = false;

  constructor(private readonly addIn: AddIn) {}

  /** `given` ends with Excel's own description of the call. */
  accept(name: string, given: unknown[]): Promise<unknown> {
    const invocation = new Invocation(name, given, given.pop() as Context);
    invocation.context.onCanceled = invocation.cancel.bind(invocation);
    this.arrivals.push(invocation);
    if (!this.isDraining) void this.drain();
    return new Promise((resolve) => (invocation.resolve = resolve));
  }

  private async drain(): Promise<void> {
    this.isDraining = true;
    await this.addIn.settings.loaded;
    const start = performance.now();
    this.held = [];
    while (this.arrivals.size > 0) {
      await this.nextTurn();
      const timeLeft = await this.startFor(SLICE_MILLISECONDS);
      if (!this.held || (timeLeft > LEAD_MILLISECONDS && performance.now() - start < LONGEST_HOLD_MILLISECONDS))
        continue;
      this.release();
      // A turn given up now could be the one in which office.js sends.
      if (timeLeft <= LEAD_MILLISECONDS) await this.startFor(LAST_SLICE_MILLISECONDS);
    }
    this.isDraining = false;
  }

  /** Starts calls for that long, and estimates the milliseconds that the rest will take. */
  private async startFor(milliseconds: number): Promise<number> {
    const start = performance.now();
    let started = 0;
    while (this.arrivals.size > 0 && (started === 0 || performance.now() < start + milliseconds)) {
      for (const end = started + CALLS_PER_STEP; started < end && this.arrivals.size > 0; started++)
        this.start(this.arrivals.shift()!);
      // The calculator runs in a microtask, and takes its turn here.
      await null;
    }
    return (this.arrivals.size * (performance.now() - start)) / Math.max(1, started);
  }

  /** Not a timer, which a hidden pane may throttle. */
  private nextTurn(): Promise<unknown> {
    return new Promise((resolve) => {
      this.channel.port1.onmessage = resolve;
      this.channel.port2.postMessage(null);
    });
  }

  private start(invocation: Invocation): void {
    const { calculator, settings, calls } = this.addIn;
    const { name, given, context } = invocation;
    try {
      const args = fromExcel(given);
      invocation.call = calculator.calculate(name, args, settings.current!.settings);
      if (invocation.isCancelled) invocation.call.cancel();
      void invocation.call.result.then((table) => {
        // A cancelled call may settle after the one that replaced it.
        if (context.address && !invocation.isCancelled) calls.record(name, context.address, args, table);
        this.finish(invocation, table);
      });
    } catch (thrown) {
      this.finish(invocation, [[errorCell(thrown)]]);
    }
  }

  private finish(invocation: Invocation, table: Table): void {
    invocation.call = undefined;
    invocation.table = table;
    if (this.held) this.held.push(invocation);
    else invocation.deliver();
  }

  private release(): void {
    this.held?.forEach((invocation) => invocation.deliver());
    this.held = undefined;
  }
}
