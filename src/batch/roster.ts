const FEWEST_REMOVALS = 64;

/**
 * A map whose entries come and go by the thousand. In V8 each table that a Map outgrows points to the next, so one that
 * has reached the old generation keeps all later entries from dying young. Starting a new Map now and then cuts that chain.
 */
export class Roster<Key, Value> {
  private map = new Map<Key, Value>();
  private removals = 0;

  get size(): number {
    return this.map.size;
  }

  get(key: Key): Value | undefined {
    return this.map.get(key);
  }

  set(key: Key, value: Value): void {
    this.map.set(key, value);
  }

  /** False if it was not there. */
  delete(key: Key): boolean {
    if (!this.map.delete(key)) return false;
    if (++this.removals > FEWEST_REMOVALS + this.map.size) {
      this.map = new Map(this.map);
      this.removals = 0;
    }
    return true;
  }

  keys(): Key[] {
    return [...this.map.keys()];
  }
}
