import type { Progress } from "../../batch/scheduler";
import type { Calculator } from "../../functions/calculator";

/** Counts the cells that need the calculator. In a flood that sees only a few at a time, and so cannot say how far they are. */
export class Tally {
  private unfinished = 0;
  private finished = 0;
  private readonly reporters = new Set<() => void>();

  add(): void {
    this.unfinished++;
  }

  finish(): void {
    this.finished = --this.unfinished > 0 ? this.finished + 1 : 0;
  }

  /** Reports cells that were added since the calculator last spoke. */
  report(): void {
    if (this.unfinished > 0) for (const report of this.reporters) queueMicrotask(report);
  }

  /** Listens to the progress of all the cells, and returns how to stop listening. */
  listen(calculator: Calculator, listener: (progress: Progress) => void): () => void {
    let seen: Progress = { pending: 0, finished: 0, fraction: 0 };
    const report = (): void => listener(this.whole(seen));
    this.reporters.add(report);
    const stop = calculator.onProgress((progress) => listener(this.whole((seen = progress))));
    return () => {
      this.reporters.delete(report);
      stop();
    };
  }

  private whole(seen: Progress): Progress {
    const pending = Math.max(seen.pending, this.unfinished);
    const finished = Math.max(seen.finished, this.finished);
    const done = seen.fraction * (seen.finished + seen.pending) + finished - seen.finished;
    return { pending, finished, fraction: done / Math.max(1, finished + pending) };
  }
}
