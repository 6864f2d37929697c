import type { ICellData } from "@univerjs/core";
import { type Area, areaAt, AreaIndex, keyOf, overlaps, positionsIn, sizeOf } from "./area";

/** A computed value as Univer holds one, with the reason if it is an error. */
export interface Value extends ICellData {
  readonly reason?: string;
}

export interface FormulaCell {
  readonly sheet: string;
  readonly row: number;
  readonly column: number;
  text: string;
  /** The cells that it fills. While it is stale they are the best guess at those that it will. */
  area: Area;
  /** A value for each cell of `area`, or one for them all. */
  values: readonly (readonly Value[])[];
}

/** What the sheet says of an area that a result would fill: why it cannot, if so. */
export type Obstacle = (area: Area) => string | undefined;

export const errorValue = (error: string, reason: string): Value => ({ v: error, t: 1, reason });

export const BUSY = errorValue("#BUSY!", "It is being computed.");

const ownArea = ({ sheet, row, column }: FormulaCell): Area => areaAt(sheet, row, column);

const isBefore = (first: FormulaCell, second: FormulaCell): boolean =>
  keyOf(first.row, first.column) < keyOf(second.row, second.column);

type BySheet = Map<string, Map<number, FormulaCell>>;

function onSheet(cells: BySheet, sheet: string): Map<number, FormulaCell> {
  if (!cells.has(sheet)) cells.set(sheet, new Map());
  return cells.get(sheet)!;
}

/** Every formula, what it last read and what it fills. Whatever read a stale cell is stale too. */
export class FormulaCells {
  readonly stale = new Set<FormulaCell>();
  /** Those that look different since the grid was last told. */
  readonly changed = new Set<FormulaCell>();
  /** Rises whenever a value that was current may have changed. */
  version = 0;
  /** Hears of each cell that has to be computed from the start, or that has gone. */
  onOutdated: (cell: FormulaCell) => void = () => {};

  private doubtful: ReadonlySet<FormulaCell> = new Set();
  private readonly anchors: BySheet = new Map();
  private readonly spilled: BySheet = new Map();
  private readonly readers = new AreaIndex<FormulaCell>();
  /** By the area that a result needs, whether or not it got it. */
  private readonly spillers = new AreaIndex<FormulaCell>();

  constructor(private readonly obstacleIn: Obstacle) {}

  all(): FormulaCell[] {
    return [...this.anchors.values()].flatMap((cells) => [...cells.values()]);
  }

  formulaAt(sheet: string, row: number, column: number): FormulaCell | undefined {
    return this.anchors.get(sheet)?.get(keyOf(row, column));
  }

  /** The formula in a cell, or the one that spills into it. */
  fillerOf(sheet: string, row: number, column: number): FormulaCell | undefined {
    return this.formulaAt(sheet, row, column) ?? this.spilled.get(sheet)?.get(keyOf(row, column));
  }

  valueOf(cell: FormulaCell, row: number, column: number): Value {
    if (this.stale.has(cell)) return BUSY;
    return cell.values[row - cell.row]?.[column - cell.column] ?? cell.values[0][0];
  }

  /** The same for the user's eyes, from which a value that may yet change is kept. */
  shownValue(cell: FormulaCell, row: number, column: number): Value {
    return this.doubtful.has(cell) ? BUSY : this.valueOf(cell, row, column);
  }

  setDoubtful(doubtful: ReadonlySet<FormulaCell>): void {
    for (const cell of [...doubtful, ...this.doubtful])
      if (doubtful.has(cell) !== this.doubtful.has(cell)) this.changed.add(cell);
    this.doubtful = doubtful;
  }

  readersOf(area: Area): FormulaCell[] {
    return this.readers.overlapping(area);
  }

  readsOf(cell: FormulaCell): readonly Area[] {
    return this.readers.areasOf(cell);
  }

  put(sheet: string, row: number, column: number, text: string): FormulaCell {
    const known = this.formulaAt(sheet, row, column);
    if (known?.text === text) return known;
    const cell = known ?? { sheet, row, column, text, area: areaAt(sheet, row, column), values: [[BUSY]] };
    Object.assign(cell, { text, values: [[BUSY]] });
    onSheet(this.anchors, sheet).set(keyOf(row, column), cell);
    this.outdate([cell]);
    return cell;
  }

  remove(cell: FormulaCell): void {
    this.readers.set(cell, []);
    this.spillers.set(cell, []);
    this.withdraw(cell);
    this.anchors.get(cell.sheet)!.delete(keyOf(cell.row, cell.column));
    this.stale.delete(cell);
    this.onOutdated(cell);
    this.edited(cell.area);
  }

  edited(area: Area): void {
    // A formula that is entered again as it was has lost its value in the grid.
    const within =
      sizeOf(area) > this.count()
        ? this.all().filter((cell) => overlaps(ownArea(cell), area))
        : [...positionsIn(area)].flatMap(([row, column]) => this.formulaAt(area.sheet, row, column) ?? []);
    this.outdate([...within, ...this.readers.overlapping(area), ...this.spillers.overlapping(area)]);
  }

  /** Marks cells as stale, with all that depends on them. */
  outdate(cells: Iterable<FormulaCell>): void {
    this.version++;
    const reached = new Set(cells);
    const isEverything = reached.size > 1 && reached.size === this.count();
    for (const cell of reached) {
      if (!this.stale.has(cell) && !isEverything)
        for (const reader of this.readers.overlapping(cell.area)) reached.add(reader);
      this.stale.add(cell);
      this.changed.add(cell);
      this.onOutdated(cell);
    }
  }

  setReads(cell: FormulaCell, reads: readonly Area[]): void {
    this.readers.set(cell, reads);
  }

  /** Makes a cell current. Of two spills that meet, the first in reading order stands, whichever was typed first. */
  settle(cell: FormulaCell, values: readonly (readonly Value[])[]): void {
    const wanted = areaAt(cell.sheet, cell.row, cell.column, values.length, values[0].length);
    const spills = sizeOf(wanted) > 1;
    this.spillers.set(cell, spills ? [wanted] : []);
    const rivals = spills
      ? this.spillers.overlapping(wanted).filter((other) => other !== cell && overlaps(other.area, wanted))
      : [];
    let obstacle = spills ? this.obstacleIn(wanted) : undefined;
    if (rivals.some((rival) => isBefore(rival, cell))) obstacle ??= "Another formula spills there. Move one of them.";
    if (obstacle) {
      const size = `${values.length} by ${values[0].length}`;
      this.freeze(cell, errorValue("#SPILL!", `The result needs ${size} cells. ${obstacle}`));
      return this.withdraw(cell);
    }
    this.freeze(cell, BUSY);
    cell.values = values;
    // Only now, so that this cell is stale again if it read a spill that it puts out.
    this.outdateIfAny(rivals);
    rivals.forEach((rival) => this.withdraw(rival));
    this.fill(cell, wanted);
  }

  /** Gives up on a cell, and shows one value over all that it fills. */
  freeze(cell: FormulaCell, value: Value): void {
    cell.values = [[value]];
    this.stale.delete(cell);
    this.changed.add(cell);
  }

  /** Takes a cell's spill off the sheet. */
  withdraw(cell: FormulaCell): void {
    this.fill(cell, ownArea(cell));
  }

  count(): number {
    return [...this.anchors.values()].reduce((sum, cells) => sum + cells.size, 0);
  }

  private outdateIfAny(cells: readonly FormulaCell[]): void {
    if (cells.length > 0) this.outdate(cells);
  }

  private fill(cell: FormulaCell, area: Area): void {
    const old = cell.area;
    if (old.endRow === area.endRow && old.endColumn === area.endColumn) return;
    const spilled = onSheet(this.spilled, cell.sheet);
    for (const [row, column] of positionsIn(old)) spilled.delete(keyOf(row, column));
    if (sizeOf(area) > 1) for (const [row, column] of positionsIn(area)) spilled.set(keyOf(row, column), cell);
    cell.area = area;
    this.changed.add(cell);
    const makingWay = this.spillers.overlapping(old).filter((other) => isBefore(cell, other));
    this.outdate([...this.readers.overlapping(old), ...this.readers.overlapping(area), ...makingWay]);
  }
}
