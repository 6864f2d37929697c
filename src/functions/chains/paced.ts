import type { Job } from "../../batch/task";

const ITEMS_PER_STEP = 200;

/** Maps a long list, letting the page have its turn as it goes. */
export function* paced<Item, Result>(
  items: readonly Item[],
  convert: (item: Item, index: number) => Result,
): Job<Result[]> {
  const results: Result[] = [];
  for (let index = 0; index < items.length; index++) {
    if (index % ITEMS_PER_STEP === ITEMS_PER_STEP - 1) yield;
    results.push(convert(items[index], index));
  }
  return results;
}
