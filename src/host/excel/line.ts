import { Fifo } from "../../batch/fifo";
import type { Call } from "../../batch/scheduler";
import type { Table } from "../../cells/cell";
import type { Formula } from "../../functions/core/formula";
import type { Outbox } from "./outbox";
import type { Result } from "./result";

export type Context = Partial<CustomFunctions.CancelableInvocation>;

/** One call from a cell. */
export class Invocation {
  call?: Call<Table>;
  isCancelled = false;
  /** Set once it has turned out to be more than one closed form. */
  needsCalculator = false;
  isAdmitted = false;

  constructor(
    readonly line: Line,
    readonly resolve: (result: unknown) => void,
    readonly given: unknown[],
    readonly context: Context,
    /** How often the user had chosen Cancel when it arrived. */
    readonly cancels: number,
  ) {}

  cancel(): void {
    this.isCancelled = true;
    this.call?.cancel();
  }

  deliver(outbox: Outbox, result: Result): void {
    // office.js keeps the context long after, and through the handler it would keep the arguments too.
    this.context.onCanceled = undefined;
    outbox.post(result, this.resolve);
  }
}

/** Up to this many of a formula's calls are in the calculator together, where the cheap ones overtake the dear. */
const MOST_RUNNING = 4000;
/**
 * In a larger flood a newcomer waits in any case, so few run at once and what each holds dies young. Where V8 finds 85 of
 * the first 100 objects from one line of code alive, it puts all later ones in the old generation: 200 MB in a flood.
 */
const MOST_RUNNING_IN_FLOOD = 80;
/** About as many calls as the call log holds. */
const MOST_REMEMBERED = 25_000;

/** One formula's calls, so that a flood of one formula never delays another. */
export class Line {
  unfinished = 0;
  /** Since it was last empty. The cache could hold only the end of such a flood, which would spare the next one little. */
  hasBeenSwamped = false;
  /** Those that have a place in the calculator. */
  admitted = 0;
  readonly parked = new Fifo<Invocation>();

  constructor(readonly formula: Formula) {}

  arrive(): void {
    this.hasBeenSwamped &&= this.unfinished > 0;
    this.unfinished++;
    this.hasBeenSwamped ||= this.isSwamped;
  }

  admit(invocation: Invocation): Invocation {
    if (!invocation.isAdmitted) this.admitted++;
    invocation.isAdmitted = true;
    return invocation;
  }

  /** So many calls wait that they would push out whatever is remembered of this one. */
  get isSwamped(): boolean {
    return this.unfinished > MOST_REMEMBERED;
  }

  /** A flood lasts until nobody is parked. */
  get hasRoom(): boolean {
    return this.admitted < MOST_RUNNING_IN_FLOOD || (this.unfinished <= MOST_RUNNING && this.parked.size === 0);
  }
}
