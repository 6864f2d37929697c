import { type Entry, isBackground, isWanted, type TaskBoard } from "./board";
import type { StartWorker, WorkerHandle, WorkerReply } from "./protocol";
import { Fault } from "./task";

export interface PoolOptions {
  readonly startWorker: StartWorker;
  /** How many workers share the load. With 0 everything runs on the calling thread. */
  readonly workers: number;
  /** Milliseconds that a worker gets to load, and to answer beyond what its tasks should take. */
  readonly patience?: number;
}

interface Slot {
  handle?: WorkerHandle;
  isReady: boolean;
  /** The losses in a row when it was last given something to do. */
  lossesBefore: number;
  chunk: readonly Entry[];
  chunkCost: number;
  watchdog?: ReturnType<typeof setTimeout>;
}

// A message holds about this much work: long enough to hide the round trip, short enough to cancel or overtake.
const CHUNK_COST = 20_000;
const SMALLEST_CHUNK_COST = 500;
const MOST_TASKS_IN_CHUNK = 1000;
/** One task cannot be interrupted. Past this cost it is overtaken on an extra worker, and cancelled by stopping its own. */
const LONG_COST = 50_000;
const OVERTAKE_RATIO = 8;
const MOST_EXTRA_WORKERS = 4;
const PATIENCE = 10_000;
/** How many times slower than its estimate a healthy task may run, on a slow or busy machine. */
const SLOWEST_MACHINE = 20;
const LOSSES_BEFORE_DOING_WITHOUT = 3;
const RETRY_AFTER_MILLISECONDS = 60_000;
// A task gets four crashes or two hangs.
const STRIKES = { crash: 1, hang: 2, most: 4 };

export const UNRESPONSIVE = new Fault("The worker computing this cell stopped responding. Recalculate to try again.");

const isBusy = (slot: Slot): boolean => slot.chunk.length > 0;

/** Feeds the board's tasks to workers, and replaces the workers that fail. */
export class WorkerPool {
  private readonly slots = new Set<Slot>();
  private lossesInARow = 0;
  private lastLoss = 0;

  constructor(
    private readonly board: TaskBoard,
    private readonly options: PoolOptions,
    private readonly onChange: () => void,
  ) {}

  /** False when tasks have to be run without workers. */
  get hasWorkers(): boolean {
    return this.mayStartWorker || [...this.slots].some((slot) => slot.isReady);
  }

  private get mayStartWorker(): boolean {
    if (this.options.workers < 1) return false;
    return this.lossesInARow < LOSSES_BEFORE_DOING_WITHOUT || Date.now() - this.lastLoss > RETRY_AFTER_MILLISECONDS;
  }

  dispatch(): void {
    for (const slot of this.slots) {
      if (slot.chunkCost > LONG_COST && !slot.chunk.some(isWanted)) this.abandon(slot);
    }
    for (let next = this.board.peek(); next && this.hasRoomFor(next); next = this.board.peek()) {
      const slots = [...this.slots];
      const idle = slots.find((slot) => slot.isReady && !isBusy(slot));
      if (idle) this.send(idle);
      else if (this.mayStartWorker && this.needsAnother(slots)) this.start();
      else return;
    }
  }

  close(): void {
    this.slots.forEach((slot) => this.abandon(slot));
  }

  private hasRoomFor(entry: Entry): boolean {
    const busy = [...this.slots].filter(isBusy);
    if (busy.length < this.options.workers) return true;
    if (busy.length >= this.options.workers + MOST_EXTRA_WORKERS) return false;
    const yieldsTo = (slot: Slot): boolean =>
      slot.chunkCost > OVERTAKE_RATIO * entry.task.cost || (isBackground(slot.chunk[0]) && !isBackground(entry));
    return busy.every((slot) => slot.chunkCost > LONG_COST && yieldsTo(slot));
  }

  /** Workers load side by side only when there is work enough for each. */
  private needsAnother(slots: readonly Slot[]): boolean {
    const loading = slots.filter((slot) => !slot.isReady).length;
    const hasEnough = this.board.queuedTasks > loading && this.board.queuedCost > loading * CHUNK_COST;
    return loading === 0 || (slots.length < this.options.workers && hasEnough);
  }

  private start(): void {
    const slot: Slot = { isReady: false, lossesBefore: 0, chunk: [], chunkCost: 0 };
    this.slots.add(slot);
    this.watch(slot);
    try {
      slot.handle = this.options.startWorker({
        onReply: (reply) => this.receive(slot, reply),
        onLost: () => this.lose(slot, STRIKES.crash),
      });
    } catch {
      this.lose(slot, STRIKES.crash);
    }
  }

  private send(slot: Slot): void {
    // Chunks shrink as the queue empties, so that the workers finish together.
    const share = this.board.queuedCost / (2 * this.options.workers);
    const budget = Math.max(SMALLEST_CHUNK_COST, Math.min(CHUNK_COST, share));
    const chunk: Entry[] = [];
    let cost = 0;
    for (let entry = this.board.peek(); entry && chunk.length < MOST_TASKS_IN_CHUNK; entry = this.board.peek()) {
      // A task that was there when a worker was lost runs alone, so that it can take no other down with it.
      const isSuspect = entry.strikes > 0 || chunk[0]?.strikes > 0;
      if (chunk.length > 0 && (isSuspect || cost + entry.task.cost > budget || entry.lane !== chunk[0].lane)) break;
      this.board.take(entry);
      chunk.push(entry);
      cost += entry.task.cost;
    }
    slot.chunk = chunk;
    slot.chunkCost = cost;
    this.watch(slot);
    try {
      slot.handle?.send({ names: chunk.map(({ task }) => task.name), inputs: chunk.map(({ task }) => task.input) });
    } catch {
      this.lose(slot, STRIKES.crash);
    }
  }

  /** In Node this timer is also what keeps the process alive, for just as long as a worker owes a reply. */
  private watch(slot: Slot): void {
    slot.lossesBefore = this.lossesInARow;
    const patience = this.options.patience ?? PATIENCE;
    // Two waits, because after the page was blocked or the machine slept, a timer fires ahead of the reply.
    const waitAgain = (): void => {
      slot.watchdog = setTimeout(() => this.lose(slot, STRIKES.hang), patience / 2);
    };
    slot.watchdog = setTimeout(waitAgain, patience / 2 + (SLOWEST_MACHINE * slot.chunkCost) / 1000);
  }

  private receive(slot: Slot, reply: WorkerReply): void {
    if (!this.slots.has(slot)) return;
    const { chunk } = slot;
    const isExpected = slot.isReady ? Array.isArray(reply) && reply.length === chunk.length : reply === "ready";
    if (!isExpected) return this.lose(slot, STRIKES.crash);
    clearTimeout(slot.watchdog);
    if (slot.isReady) this.lossesInARow = 0;
    slot.isReady = true;
    slot.chunk = [];
    slot.chunkCost = 0;
    // The worker gets its next chunk before this one's results are handed out.
    this.dispatch();
    chunk.forEach((entry, index) => this.board.complete(entry, reply[index]));
    this.onChange();
  }

  private lose(slot: Slot, strikes: number): void {
    if (!this.slots.has(slot)) return;
    this.remove(slot);
    // Workers lost side by side count once: it is replacements that fail which show that none will work.
    this.lossesInARow = Math.max(this.lossesInARow, Math.min(this.lossesInARow, slot.lossesBefore) + 1);
    this.lastLoss = Date.now();
    for (const entry of slot.chunk) {
      entry.strikes += strikes;
      entry.hasHung ||= strikes === STRIKES.hang;
      if (entry.strikes < STRIKES.most) this.board.enqueue(entry);
      else this.board.complete(entry, UNRESPONSIVE);
    }
    this.onChange();
  }

  /** Stops a worker whose tasks nobody wants. An equal task that comes later must not wait for them. */
  private abandon(slot: Slot): void {
    slot.chunk.forEach((entry) => this.board.forget(entry));
    this.remove(slot);
  }

  private remove(slot: Slot): void {
    this.slots.delete(slot);
    clearTimeout(slot.watchdog);
    slot.handle?.stop();
  }
}
