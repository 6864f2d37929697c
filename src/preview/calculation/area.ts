/** A rectangle of cells, on the sheet with that id. */
export interface Area {
  readonly sheet: string;
  readonly startRow: number;
  readonly endRow: number;
  readonly startColumn: number;
  readonly endColumn: number;
}

/** Excel's limits. */
export const MOST_ROWS = 1_048_576;
export const MOST_COLUMNS = 16_384;

/** Room to type beyond what a sheet holds. */
export const [SPARE_ROWS, SPARE_COLUMNS] = [100, 10];

export const areaAt = (sheet: string, row: number, column: number, rows = 1, columns = 1): Area => ({
  sheet,
  startRow: row,
  endRow: row + rows - 1,
  startColumn: column,
  endColumn: column + columns - 1,
});

/** One number for a position, which rises in reading order. */
export const keyOf = (row: number, column: number): number => row * MOST_COLUMNS + column;

export const sizeOf = (area: Area): number =>
  (area.endRow - area.startRow + 1) * (area.endColumn - area.startColumn + 1);

export const overlaps = (first: Area, second: Area): boolean =>
  first.sheet === second.sheet &&
  first.startRow <= second.endRow &&
  second.startRow <= first.endRow &&
  first.startColumn <= second.endColumn &&
  second.startColumn <= first.endColumn;

export function* positionsIn(area: Omit<Area, "sheet">): Generator<[row: number, column: number]> {
  for (let row = area.startRow; row <= area.endRow; row++)
    for (let column = area.startColumn; column <= area.endColumn; column++) yield [row, column];
}

const BAND_ROWS = 32;
const MOST_BANDS = 16;
const WIDE = "wide";

/** The pieces of columns that an area touches, or `undefined` if they are too many to list. */
function bandsOf(area: Area, most = MOST_BANDS): string[] | undefined {
  const bands = {
    ...area,
    startRow: Math.floor(area.startRow / BAND_ROWS),
    endRow: Math.floor(area.endRow / BAND_ROWS),
  };
  if (sizeOf(bands) > most) return undefined;
  return Array.from(positionsIn(bands), (position) => `${area.sheet} ${position}`);
}

/** Finds the items whose areas overlap a given one, without looking at them all. */
export class AreaIndex<Item> {
  private readonly areas = new Map<Item, readonly Area[]>();
  private readonly bands = new Map<string, Set<Item>>();

  set(item: Item, areas: readonly Area[]): void {
    for (const area of this.areas.get(item) ?? [])
      for (const band of bandsOf(area) ?? [WIDE]) this.bands.get(band)!.delete(item);
    if (areas.length === 0) return void this.areas.delete(item);
    this.areas.set(item, areas);
    for (const area of areas)
      for (const band of bandsOf(area) ?? [WIDE])
        this.bands.set(band, (this.bands.get(band) ?? new Set<Item>()).add(item));
  }

  areasOf(item: Item): readonly Area[] {
    return this.areas.get(item) ?? [];
  }

  overlapping(area: Area): Item[] {
    const near = bandsOf(area, this.areas.size)
      ?.concat(WIDE)
      .flatMap((band) => [...(this.bands.get(band) ?? [])]);
    return [...new Set(near ?? this.areas.keys())].filter((item) =>
      this.areas.get(item)!.some((own) => overlaps(own, area)),
    );
  }
}
