import { Fifo } from "../../batch/fifo";
import { type ArgumentValue, isCellError, type Table } from "../../cells/cell";
import { errorCell } from "../../functions/core/errors";
import type { Calculator } from "../../functions/calculator";
import type { Formula } from "../../functions/core/formula";
import type { AddIn } from "../add-in";
import { type Context, Invocation, Line } from "./line";
import { Outbox } from "./outbox";
import { type Result, toResult } from "./result";
import { Tally } from "./tally";
import { fromExcel, plainCells } from "./values";

/** So few that a cheap call is over, and its garbage dead, before the collector would have to copy it. */
const CALLS_PER_STEP = 128;
const SLICE_MILLISECONDS = 8;
/**
 * office.js sends results 50 ms after the first, and then nothing for half a second. So that a sheet of closed forms all
 * make that first sending, their results are gathered until the rest should take no longer than this.
 */
const LAST_STRETCH_MILLISECONDS = 15;
/** Any longer, and they might as well wait for the second sending. */
const MOST_GATHERING_MILLISECONDS = 400;
/** Handing over more than this at once would block the page. */
const MOST_GATHERED = 15_000;

/** Takes calls from office.js, which makes all those of a message in one loop, and starts them in short slices. */
export class Dispatcher {
  private readonly arrivals = new Fifo<Invocation>();
  private readonly lines = new Map<Formula, Line>();
  private readonly outbox = new Outbox();
  private readonly tally = new Tally();
  private readonly channel = new MessageChannel();
  private isDraining = false;
  private cancels = 0;
  // One function for every promise: what a call allocates inside office.js's loop brings a collection into it.
  private resolve!: (result: unknown) => void;
  private readonly keepResolve = (resolve: (result: unknown) => void): void => void (this.resolve = resolve);

  constructor(private readonly addIn: AddIn) {}

  /** The calculator, with its progress and its Cancel reaching the calls that still wait here. */
  get calculator(): Calculator {
    const { calculator } = this.addIn;
    return {
      ...calculator,
      onProgress: (listener) => this.tally.listen(calculator, listener),
      cancelAll: () => {
        this.cancels++;
        calculator.cancelAll();
      },
    };
  }

  /** `given` ends with Excel's own description of the call. */
  accept(formula: Formula, given: unknown[]): Promise<unknown> {
    const context = given.pop() as Context;
    let line = this.lines.get(formula);
    if (!line) this.lines.set(formula, (line = new Line(formula)));
    const promise = new Promise(this.keepResolve);
    const invocation = new Invocation(line, this.resolve, given, context, this.cancels);
    context.onCanceled = invocation.cancel.bind(invocation);
    line.arrive();
    this.enqueue(invocation);
    return promise;
  }

  private answerAtOnce(invocation: Invocation): Table | undefined {
    const cells = plainCells(invocation.given);
    const table = cells && invocation.line.formula.atOnce?.(cells, this.addIn.settings.current!.settings);
    if (!cells || !table || table[0].some(isCellError)) return undefined;
    this.record(invocation, cells, table);
    return table;
  }

  private record({ line, context, isCancelled }: Invocation, args: readonly ArgumentValue[], table: Table): void {
    const { address, isInValuePreview } = context;
    // A call that Excel cancelled may settle after the one that replaced it.
    if (!address || isInValuePreview || isCancelled) return;
    if (line.isSwamped) this.addIn.calls.forget(line.formula.name);
    else this.addIn.calls.record(line.formula.name, address, args, table);
  }

  private enqueue(invocation: Invocation): void {
    this.arrivals.push(invocation);
    if (!this.isDraining) void this.drain();
  }

  private async drain(): Promise<void> {
    this.isDraining = true;
    await this.addIn.settings.loaded;
    await this.nextTurn();
    const began = performance.now();
    let started = 0;
    if (this.arrivals.size <= MOST_GATHERED) this.outbox.gather();
    while (this.arrivals.size > 0) {
      if (started > 0) await this.nextTurn();
      started += await this.startFor(SLICE_MILLISECONDS);
      const spent = performance.now() - began;
      const isNearlyDone = (spent / started) * this.arrivals.size <= LAST_STRETCH_MILLISECONDS;
      const isTooMuch = spent > MOST_GATHERING_MILLISECONDS || started + this.arrivals.size > MOST_GATHERED;
      if (isNearlyDone || isTooMuch) this.outbox.stopGathering();
    }
    this.isDraining = false;
    this.tally.report();
  }

  /** Gives the number of calls that it started. */
  private async startFor(milliseconds: number): Promise<number> {
    const deadline = performance.now() + milliseconds;
    let started = 0;
    do {
      const end = started + Math.min(CALLS_PER_STEP, this.arrivals.size);
      for (; started < end; started++) this.start(this.arrivals.shift()!);
      // The calculator runs in a microtask, and takes its turn here.
      await null;
    } while (this.arrivals.size > 0 && performance.now() < deadline);
    return started;
  }

  /** Not a timer, which a hidden pane may throttle. */
  private nextTurn(): Promise<unknown> {
    return new Promise((resolve) => {
      this.channel.port1.onmessage = resolve;
      this.channel.port2.postMessage(null);
    });
  }

  private start(invocation: Invocation): void {
    const { calculator, settings } = this.addIn;
    const { line, given, context } = invocation;
    if (!invocation.needsCalculator) {
      const answer = invocation.isCancelled ? undefined : this.answerAtOnce(invocation);
      if (answer) return this.finish(invocation, toResult(answer));
      invocation.needsCalculator = true;
      this.tally.add();
    }
    if (!invocation.isAdmitted && !line.hasRoom) return line.parked.push(invocation);
    line.admit(invocation);
    try {
      const args = fromExcel(given);
      const way = context.isInValuePreview ? "glance" : line.hasBeenSwamped ? "calculateInFlood" : "calculate";
      invocation.call = calculator[way](line.formula.name, args, settings.current!.settings);
      if (invocation.isCancelled || invocation.cancels < this.cancels) invocation.call.cancel();
      void invocation.call.result.then((table) => {
        const result = toResult(table);
        this.record(invocation, args, result.table);
        this.finish(invocation, result);
      });
    } catch (thrown) {
      this.finish(invocation, toResult([[errorCell(thrown)]]));
    }
  }

  private finish(invocation: Invocation, result: Result): void {
    const { line } = invocation;
    if (invocation.needsCalculator) this.tally.finish();
    line.unfinished--;
    if (invocation.isAdmitted) line.admitted--;
    while (line.parked.size > 0 && line.hasRoom) this.enqueue(line.admit(line.parked.shift()!));
    invocation.call = undefined;
    invocation.deliver(this.outbox, result);
  }
}
