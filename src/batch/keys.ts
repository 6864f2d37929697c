import type { Task } from "./task";

/** All that an input holds but its numbers: the task's name, the fields' names, texts and flags, in order. */
class Outline {
  readonly longer = new Map<unknown, Outline>();

  constructor(readonly id: number) {}
}

const [NUMBER, LIST, RECORD, END] = ["number", "list", "record", "end"].map((name) => Symbol(name));

/** A larger input is keyed by its JSON. */
const MOST_VALUES = 96;
const MOST_TEXT_LENGTH = 64;
/** About 4 MB. Past it the outlines start afresh with new ids, which costs the cache its hits and nothing else. */
const MOST_OUTLINES = 20_000;
/** A zero, which starts no task's name, and the outline's id. */
const HEAD_BYTES = 9;

/**
 * Text that is equal for two tasks only if their names and inputs are. A column of cells repeats one outline, so a key is
 * the outline's id and the bytes of the numbers: a third of the JSON's length, and most of what the cache holds.
 */
export class TaskKeys {
  private readonly bytes = new Uint8Array(HEAD_BYTES + 8 * MOST_VALUES);
  private readonly view = new DataView(this.bytes.buffer);
  private lastId = 0;
  private root = new Outline(0);
  private outline = this.root;
  private length = 0;
  private values = 0;

  of({ name, input, key }: Task): string {
    if (key !== undefined) return `${name} ${key}`;
    if (this.lastId - this.root.id > MOST_OUTLINES) this.root = new Outline(++this.lastId);
    this.outline = this.root;
    this.length = HEAD_BYTES;
    this.values = 0;
    this.follow(name);
    if (!this.add(input)) return `${name} ${JSON.stringify(input)}`;
    this.view.setFloat64(1, this.outline.id);
    return String.fromCharCode.apply(null, this.bytes.subarray(0, this.length) as unknown as number[]);
  }

  /** False if the value is too large, or more than plain lists and records. */
  private add(value: unknown): boolean {
    if (++this.values > MOST_VALUES) return false;
    if (typeof value === "number") {
      this.view.setFloat64(this.length, value);
      this.length += 8;
      this.follow(NUMBER);
    } else if (typeof value !== "object" || value === null) {
      if (typeof value === "string" && value.length > MOST_TEXT_LENGTH) return false;
      this.follow(value);
    } else if (Array.isArray(value)) {
      this.follow(LIST);
      for (const item of value) if (!this.add(item)) return false;
      this.follow(END);
    } else {
      if (Object.getPrototypeOf(value) !== Object.prototype) return false;
      this.follow(RECORD);
      for (const field in value) {
        const item = (value as Record<string, unknown>)[field];
        if (item === undefined) continue;
        this.follow(field);
        if (!this.add(item)) return false;
      }
      this.follow(END);
    }
    return true;
  }

  private follow(part: unknown): void {
    let next = this.outline.longer.get(part);
    if (!next) this.outline.longer.set(part, (next = new Outline(++this.lastId)));
    this.outline = next;
  }
}
