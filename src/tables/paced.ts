/** A long reading that pauses now and then, so that the page can have its turn. */
export type Paced<Result> = Generator<undefined, Result, unknown>;

const ITEMS_PER_STEP = 200;

/** Maps a long list, pausing as it goes. */
export function* paced<Item, Result>(
  items: readonly Item[],
  convert: (item: Item, index: number) => Result,
  itemsPerStep = ITEMS_PER_STEP,
): Paced<Result[]> {
  const results: Result[] = [];
  for (let index = 0; index < items.length; index++) {
    if (index % itemsPerStep === itemsPerStep - 1) yield;
    results.push(convert(items[index], index));
  }
  return results;
}

/** The result of a reading that is too short to need its pauses. */
export function unpaced<Result>(reading: Paced<Result>): Result {
  for (;;) {
    const step = reading.next();
    if (step.done) return step.value;
  }
}
