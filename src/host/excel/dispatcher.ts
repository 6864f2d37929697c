import { Fifo } from "../../batch/fifo";
import { isCellError, type Table } from "../../cells/cell";
import { errorCell } from "../../functions/core/errors";
import type { Calculator } from "../../functions/calculator";
import type { Formula } from "../../functions/core/formula";
import type { AddIn } from "../add-in";
import { type Context, Invocation, Line } from "./line";
import { Outbox } from "./outbox";
import { type Result, toResult } from "./result";
import { fromExcel, plainCells } from "./values";

/** So few that a cheap call is over, and its garbage dead, before the collector would have to copy it. */
const CALLS_PER_STEP = 128;
const SLICE_MILLISECONDS = 8;
/**
 * office.js sends results 50 ms after the first, and then nothing for half a second. Closed forms answered inside its
 * own loop all make that first sending, so they are, until they have added this much to the page's turn or others
 * are queueing.
 */
const AT_ONCE_MILLISECONDS = 30;

/** Takes calls from office.js, which makes all those of a message in one loop, and starts them in short slices. */
export class Dispatcher {
  private readonly arrivals = new Fifo<Invocation>();
  private readonly lines = new Map<Formula, Line>();
  private readonly outbox = new Outbox();
  private readonly channel = new MessageChannel();
  private readonly turns = new MessageChannel();
  private spentAtOnce = 0;
  private isDraining = false;
  private unfinished = 0;
  private cancels = 0;
  // One function for every promise: what a call allocates inside office.js's loop brings a collection into it.
  private resolve!: (result: unknown) => void;
  private readonly keepResolve = (resolve: (result: unknown) => void): void => void (this.resolve = resolve);

  constructor(private readonly addIn: AddIn) {
    this.turns.port1.onmessage = () => (this.spentAtOnce = 0);
  }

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
  accept(formula: Formula, given: unknown[]): Promise<unknown> {
    const context = given.pop() as Context;
    const mayTry =
      this.spentAtOnce < AT_ONCE_MILLISECONDS &&
      this.arrivals.size < CALLS_PER_STEP &&
      this.addIn.settings.current !== undefined;
    if (mayTry) {
      if (this.spentAtOnce === 0) this.turns.port2.postMessage(null);
      const start = performance.now();
      const table = this.answerAtOnce(formula, given, context);
      // Never 0 again until the next turn, even on a coarse clock.
      this.spentAtOnce += performance.now() - start + Number.MIN_VALUE;
      if (table) return this.outbox.promise(toResult(table));
    }
    let line = this.lines.get(formula);
    if (!line) this.lines.set(formula, (line = new Line(formula)));
    const promise = new Promise(this.keepResolve);
    const invocation = new Invocation(line, this.resolve, given, context, this.cancels, mayTry);
    context.onCanceled = invocation.cancel.bind(invocation);
    this.unfinished++;
    line.unfinished++;
    this.enqueue(invocation);
    return promise;
  }

  private answerAtOnce(formula: Formula, given: unknown[], { address, isInValuePreview }: Context): Table | undefined {
    const cells = plainCells(given);
    const table = cells && formula.atOnce?.(cells, this.addIn.settings.current!.settings);
    if (!cells || !table || table[0].some(isCellError)) return undefined;
    if (address && !isInValuePreview) this.addIn.calls.record(formula.name, address, cells, table);
    return table;
  }

  private enqueue(invocation: Invocation): void {
    this.arrivals.push(invocation);
    if (!this.isDraining) void this.drain();
  }

  private async drain(): Promise<void> {
    this.isDraining = true;
    await this.addIn.settings.loaded;
    while (this.arrivals.size > 0) {
      await this.nextTurn();
      await this.startFor(SLICE_MILLISECONDS);
    }
    this.isDraining = false;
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
    const { line, given, context } = invocation;
    const { formula } = line;
    const { name } = formula;
    const mayTry = !invocation.wasTriedAtOnce && !invocation.isCancelled;
    const answer = mayTry ? this.answerAtOnce(formula, given, context) : undefined;
    invocation.wasTriedAtOnce = true;
    if (answer) return this.finish(invocation, toResult(answer));
    if (!invocation.isAdmitted && !line.hasRoom) return line.parked.push(invocation);
    line.admit(invocation);
    try {
      const args = fromExcel(given);
      const { address, isInValuePreview } = context;
      invocation.call = calculator[isInValuePreview ? "glance" : "calculate"](name, args, settings.current!.settings);
      if (invocation.isCancelled || invocation.cancels < this.cancels) invocation.call.cancel();
      void invocation.call.result.then((table) => {
        const result = toResult(table);
        // A call that Excel cancelled may settle after the one that replaced it.
        if (address && !isInValuePreview && !invocation.isCancelled) calls.record(name, address, args, result.table);
        this.finish(invocation, result);
      });
    } catch (thrown) {
      this.finish(invocation, toResult([[errorCell(thrown)]]));
    }
  }

  private finish(invocation: Invocation, result: Result): void {
    const { line } = invocation;
    this.unfinished--;
    line.unfinished--;
    if (invocation.isAdmitted) line.admitted--;
    while (line.parked.size > 0 && line.hasRoom) this.enqueue(line.admit(line.parked.shift()!));
    invocation.call = undefined;
    invocation.deliver(this.outbox, result);
  }
}
