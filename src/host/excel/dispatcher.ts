import { Fifo } from "../../batch/fifo";
import type { Call } from "../../batch/scheduler";
import type { Table } from "../../cells/cell";
import { errorCell } from "../../functions/core/errors";
import type { Calculator } from "../../functions/calculator";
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
    /** How often the user had chosen Cancel when it arrived. */
    readonly cancels: number,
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

/** One formula's calls: how many the calculator has, and those that wait for room there. */
interface Line {
  running: number;
  readonly parked: Fifo<Invocation>;
}

/** A call in the calculator holds about 2 KB. The limit is per formula, so a flood of one never delays another. */
const MOST_RUNNING = 25_000;
/** So few that a cheap call is over, and its garbage dead, before the collector would have to copy it. */
const CALLS_PER_STEP = 128;
const SLICE_MILLISECONDS = 8;
// office.js sends what it has 50 ms after a first result, and then nothing for half a second. So a batch's results
// are held until the rest of it would make that first sending too, unless the batch is too long to wait for.
const LEAD_MILLISECONDS = 45;
const LAST_SLICE_MILLISECONDS = 60;
const LONGEST_HOLD_MILLISECONDS = 300;

/** Takes calls from office.js, which makes all those of a message in one loop, and starts them in short slices. */
export class Dispatcher {
  private readonly arrivals = new Fifo<Invocation>();
  private readonly lines = new Map<string, Line>();
  private readonly channel = new MessageChannel();
  private held?: Invocation[];
  private isDraining = false;
  private unfinished = 0;
  private cancels = 0;

  constructor(private readonly addIn: AddIn) {}

  /** The calculator, with its progress and its Cancel reaching the calls that still wait here. */
  get calculator(): Calculator {
    const { calculator } = this.addIn;
    return {
      ...calculator,
      onProgress: (listener) =>
        calculator.onProgress(({ finished, pending, fraction }) => {
          const all = Math.max(pending, this.unfinished);
          listener({ finished, pending: all, fraction: (fraction * (finished + pending)) / (finished + all) });
        }),
      cancelAll: () => {
        this.cancels++;
        calculator.cancelAll();
      },
    };
  }

  /** `given` ends with Excel's own description of the call. */
  accept(name: string, given: unknown[]): Promise<unknown> {
    const invocation = new Invocation(name, given, given.pop() as Context, this.cancels);
    invocation.context.onCanceled = invocation.cancel.bind(invocation);
    this.unfinished++;
    this.enqueue(invocation);
    return new Promise((resolve) => (invocation.resolve = resolve));
  }

  private enqueue(invocation: Invocation): void {
    this.arrivals.push(invocation);
    if (!this.isDraining) void this.drain();
  }

  private async drain(): Promise<void> {
    this.isDraining = true;
    await this.addIn.settings.loaded;
    await this.nextTurn();
    await this.holdResults();
    while (this.arrivals.size > 0) {
      await this.nextTurn();
      await this.startFor(SLICE_MILLISECONDS);
    }
    this.isDraining = false;
  }

  /** Works through the arrivals, and keeps their results back for as long as that gets more into the first sending. */
  private async holdResults(): Promise<void> {
    const held: Invocation[] = (this.held = []);
    const start = performance.now();
    const others = this.unfinished - this.arrivals.size;
    let timeLeft: number;
    for (;;) {
      const before = held.length;
      await this.startFor(SLICE_MILLISECONDS);
      await this.nextTurn();
      const elapsed = performance.now() - start;
      timeLeft = (Math.max(this.arrivals.size, this.unfinished - others) * elapsed) / Math.max(1, held.length);
      // With nothing left to start and nothing finishing, the rest is on the workers.
      const isStalled = this.arrivals.size === 0 && held.length === before;
      if (timeLeft <= LEAD_MILLISECONDS || isStalled || elapsed > LONGEST_HOLD_MILLISECONDS) break;
    }
    this.held = undefined;
    held.forEach((invocation) => invocation.deliver());
    // A turn given up now could be the one in which office.js sends.
    if (timeLeft <= LEAD_MILLISECONDS) await this.startFor(LAST_SLICE_MILLISECONDS);
  }

  private async startFor(milliseconds: number): Promise<void> {
    const deadline = performance.now() + milliseconds;
    do {
      for (let count = Math.min(CALLS_PER_STEP, this.arrivals.size); count > 0; count--)
        this.start(this.arrivals.shift()!);
      // The calculator runs in a microtask, and takes its turn here.
      await null;
    } while (this.arrivals.size > 0 && performance.now() < deadline);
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
    if (!this.lines.has(name)) this.lines.set(name, { running: 0, parked: new Fifo() });
    const line = this.lines.get(name)!;
    if (line.running >= MOST_RUNNING) return line.parked.push(invocation);
    line.running++;
    try {
      const args = fromExcel(given);
      invocation.call = calculator.calculate(name, args, settings.current!.settings);
      if (invocation.isCancelled || invocation.cancels < this.cancels) invocation.call.cancel();
      void invocation.call.result.then((table) => {
        // A call that Excel cancelled may settle after the one that replaced it.
        if (context.address && !invocation.isCancelled) calls.record(name, context.address, args, table);
        this.finish(invocation, line, table);
      });
    } catch (thrown) {
      this.finish(invocation, line, [[errorCell(thrown)]]);
    }
  }

  private finish(invocation: Invocation, line: Line, table: Table): void {
    this.unfinished--;
    line.running--;
    if (line.parked.size > 0) this.enqueue(line.parked.shift()!);
    invocation.call = undefined;
    invocation.table = table;
    if (this.held) this.held.push(invocation);
    else invocation.deliver();
  }
}
