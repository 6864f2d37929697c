import { Fifo } from "./fifo";

// Short, because the host's own handling of each result runs straight after the slice that produced it.
const SLICE_MILLISECONDS = 8;

/** Calls back once the page has had its turn. Not a timer, which a hidden pane may throttle. */
function nextTurn(callback: () => void): () => void {
  if (typeof setImmediate === "function") return () => void setImmediate(callback);
  const channel = new MessageChannel();
  channel.port1.onmessage = callback;
  return () => channel.port2.postMessage(null);
}

/** A short piece of work on the page's thread. */
export interface Step {
  advance(): void;
}

/** Runs steps in order, in slices short enough that the page never freezes. Steps that arrive together are one batch. */
export class Pacer {
  private readonly steps = new Fifo<Step>();
  private readonly continueLater = nextTurn(() => this.runSlice());
  private isScheduled = false;

  constructor(private readonly afterSlice: () => void) {}

  add(step: Step): void {
    this.steps.push(step);
    if (this.isScheduled) return;
    this.isScheduled = true;
    queueMicrotask(() => this.runSlice());
  }

  private runSlice(): void {
    const deadline = performance.now() + SLICE_MILLISECONDS;
    do this.steps.shift()?.advance();
    while (this.steps.size > 0 && performance.now() < deadline);
    this.afterSlice();
    if (this.steps.size > 0) this.continueLater();
    else this.isScheduled = false;
  }
}
