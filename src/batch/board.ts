import { LRUCache } from "lru-cache";
import { Fifo } from "./fifo";
import { TaskKeys } from "./keys";
import { Roster } from "./roster";
import { isFault, type Task } from "./task";

/** Someone who wants tasks' outputs. */
export interface Waiter {
  readonly isCancelled: boolean;
  receive(index: number, output: unknown): void;
}

/** A task that is queued or running, once, for everyone who wants it. */
export interface Entry {
  readonly task: Task;
  readonly key: string | undefined;
  readonly waiters: { readonly waiter: Waiter; readonly index: number }[];
  /** The lane it waits in; lower goes first. */
  lane: number;
  isQueued: boolean;
  /** Counts the workers lost while running it. */
  strikes: number;
  /** It was on a worker that stopped answering, so it might freeze the page. */
  hasHung?: boolean;
}

const CACHE_BYTES = 32e6;
const BYTES_PER_ENTRY = 120;
const COST_LANES = 32;

/** Cheaper calls go first, to within a factor of two, and background work goes after every cell. */
export const laneOf = (callCost: number, isBackground: boolean): number =>
  Math.min(COST_LANES - 1, Math.floor(Math.log2(1 + callCost))) + (isBackground ? COST_LANES : 0);

export const isBackground = (entry: Entry): boolean => entry.lane >= COST_LANES;

export const isWanted = (entry: Entry): boolean => entry.waiters.some(({ waiter }) => !waiter.isCancelled);

function bytesOf(value: unknown): number {
  if (typeof value !== "object" || value === null) return typeof value === "string" ? 16 + 2 * value.length : 24;
  if (ArrayBuffer.isView(value)) return 200 + value.byteLength;
  return Object.values(value).reduce((sum: number, item) => sum + bytesOf(item), 48);
}

/** Which tasks are wanted, in what order, and which are already known. */
export class TaskBoard {
  private readonly cache: LRUCache<string, NonNullable<unknown>>;
  private readonly keys = new TaskKeys();
  private readonly open = new Roster<string, Entry>();
  private readonly lanes = Array.from({ length: 2 * COST_LANES }, () => new Fifo<Entry>());
  /** Estimated microseconds of work in the queue. */
  queuedCost = 0;
  queuedTasks = 0;

  constructor(cacheBytes = CACHE_BYTES) {
    this.cache = new LRUCache({
      maxSize: cacheBytes,
      sizeCalculation: (output, key) => BYTES_PER_ENTRY + key.length + bytesOf(output),
    });
  }

  /** Answers from the cache, or joins an equal task, or queues a new one. */
  request(task: Task, lane: number, waiter: Waiter, index: number): void {
    const key = task.isCached ? this.keys.of(task) : undefined;
    const known = key === undefined ? undefined : this.cache.get(key);
    if (known !== undefined) return waiter.receive(index, known);
    const equal = key === undefined ? undefined : this.open.get(key);
    if (!equal) {
      const entry = { task, key, waiters: [{ waiter, index }], lane, isQueued: false, strikes: 0 };
      if (key !== undefined) this.open.set(key, entry);
      return this.enqueue(entry);
    }
    equal.waiters.push({ waiter, index });
    if (lane >= equal.lane) return;
    // A cheap call must not wait for its task's place among a long call's. The old place is skipped when it comes up.
    equal.lane = lane;
    if (equal.isQueued) this.lanes[lane].push(equal);
  }

  enqueue(entry: Entry): void {
    entry.isQueued = true;
    this.queuedCost += entry.task.cost;
    this.queuedTasks++;
    this.lanes[entry.lane].push(entry);
  }

  /** The entry to run next, left in the queue. Drops those that nobody wants any more. */
  peek(): Entry | undefined {
    for (const lane of this.lanes) {
      for (let entry = lane.peek(); entry; entry = lane.peek()) {
        if (entry.isQueued && isWanted(entry)) return entry;
        lane.shift();
        if (!entry.isQueued) continue;
        this.take(entry);
        this.forget(entry);
      }
    }
    this.queuedCost = 0;
    return undefined;
  }

  take(entry: Entry): void {
    entry.isQueued = false;
    this.queuedCost -= entry.task.cost;
    this.queuedTasks--;
  }

  complete(entry: Entry, output: unknown): void {
    this.forget(entry);
    if (entry.key !== undefined && !isFault(output)) this.cache.set(entry.key, output!);
    for (const { waiter, index } of entry.waiters) waiter.receive(index, output);
  }

  forget(entry: Entry): void {
    if (entry.key !== undefined) this.open.delete(entry.key);
  }
}
