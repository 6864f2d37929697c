import { Fifo } from "../../batch/fifo";
import { MOST_RESULT_BYTES, type Result } from "./result";

/** A result is watched each time this many bytes have been handed over. */
const BYTES_PER_RECEIPT = 250_000;
/** Under Excel's 5 MB, with room for the largest result beside whatever no receipt covers yet. */
const MOST_SENDING_BYTES = MOST_RESULT_BYTES + BYTES_PER_RECEIPT;
/** office.js waits 15 s at most for its last sending. A result that it has not sent by now, it has dropped. */
const RECEIPT_MILLISECONDS = 20_000;

type Resolve = (value: unknown) => void;

/**
 * Hands results to office.js, no more at a time than Excel takes in one request. office.js sends all that it holds
 * together, and if Excel refuses them it tries again for a minute, with every later result added.
 */
export class Outbox {
  private readonly held = new Fifo<readonly [Result, Resolve]>();
  private gathered?: (readonly [Result, Resolve])[];
  private unsent = 0;
  private unwatched = 0;

  /** Resolves a call's promise once there is room. A small result overtakes large ones that wait. */
  post(result: Result, resolve: Resolve): void {
    if (this.gathered) this.gathered.push([result, resolve]);
    else if (this.hasRoomFor(result)) resolve(this.handOver(result));
    else this.held.push([result, resolve]);
  }

  /** Keeps results back until `stopGathering`. */
  gather(): void {
    this.gathered ??= [];
  }

  stopGathering(): void {
    const { gathered = [] } = this;
    this.gathered = undefined;
    for (const [result, resolve] of gathered) this.post(result, resolve);
  }

  private hasRoomFor({ bytes }: Result): boolean {
    return this.unsent + bytes <= MOST_SENDING_BYTES;
  }

  private handOver({ rows, bytes, isThrown }: Result): unknown {
    this.unsent += bytes;
    this.unwatched += bytes;
    if (this.unwatched >= BYTES_PER_RECEIPT) return this.watched(rows);
    return isThrown ? Promise.reject(rows[0][0]) : rows;
  }

  /** office.js announces no sending, but it turns each result into JSON as it sends it, and so all before it too. */
  private watched(rows: unknown[][]): unknown[][] {
    let covered = this.unwatched;
    this.unwatched = 0;
    const onSent = (): void => {
      clearTimeout(timer);
      this.unsent -= covered;
      covered = 0;
      queueMicrotask(() => this.release());
    };
    const timer = setTimeout(onSent, RECEIPT_MILLISECONDS);
    const toJSON = (): unknown[][] => {
      onSent();
      return rows;
    };
    return Object.defineProperty([...rows], "toJSON", { value: toJSON });
  }

  private release(): void {
    while (this.held.size > 0 && this.hasRoomFor(this.held.peek()![0])) {
      const [result, resolve] = this.held.shift()!;
      resolve(this.handOver(result));
    }
  }
}
