import type { ICellData, Nullable } from "@univerjs/core";
import {
  type ArrayValueObject,
  BaseReferenceObject,
  type BaseValueObject,
  type ErrorType,
  ErrorValueObject,
  RangeReferenceObject,
} from "@univerjs/preset-sheets-core";
import { LRUCache } from "lru-cache";
import { type Area, areaAt, MOST_COLUMNS, MOST_ROWS, sizeOf } from "./area";
import { isFilled } from "./contents";
import type { FormulaCell, FormulaCells } from "./formula-cells";

const SHARED_FROM_CELLS = 50;
const MOST_SHARED_CELLS = 1_000_000;

type Bounds = { -readonly [Name in keyof Area]: Area[Name] };

/** A reference to whole columns or rows takes in those that the sheet has yet to grow. */
const endless = (reference: BaseReferenceObject, area: Area): Area => ({
  ...area,
  ...(reference.isColumn() && { endRow: MOST_ROWS - 1 }),
  ...(reference.isRow() && { endColumn: MOST_COLUMNS - 1 }),
});

/** What one try at a formula reads. */
export class Reading {
  /** The one under way. Univer's references have no other way to reach it. */
  static current?: Reading;
  /** Large ranges are turned into arrays once, however many formulas read them. */
  private static readonly shared = new LRUCache<string, ArrayValueObject>({ maxSize: MOST_SHARED_CELLS });
  private static sharedFor?: { cells: FormulaCells; version: number };

  readonly blockers = new Set<FormulaCell>();
  /** Set once the formula has gone on with a stand-in for a value, after which it may take a wrong turn. */
  isGuessing = false;
  private readonly bounds = new Map<object, Bounds>();
  private blockedOn?: object;
  private staleReads = 0;

  constructor(private readonly cells: FormulaCells) {
    if (Reading.sharedFor?.cells === cells && Reading.sharedFor.version === cells.version) return;
    Reading.shared.clear();
    Reading.sharedFor = { cells, version: cells.version };
  }

  get areas(): Area[] {
    return [...this.bounds.values()];
  }

  cell(reference: BaseReferenceObject, row: number, column: number): Nullable<ICellData> {
    const sheet = reference.getSheetId();
    const bounds = this.bounds.get(reference);
    if (bounds?.sheet === sheet) {
      bounds.startRow = Math.min(bounds.startRow, row);
      bounds.endRow = Math.max(bounds.endRow, row);
      bounds.startColumn = Math.min(bounds.startColumn, column);
      bounds.endColumn = Math.max(bounds.endColumn, column);
    } else {
      if (bounds) this.bounds.set({}, bounds);
      this.bounds.set(reference, endless(reference, areaAt(sheet, row, column)));
    }
    const filler = this.cells.fillerOf(sheet, row, column);
    const typed = reference.getCurrentActiveSheetData()?.cellData.getValue(row, column);
    if (!filler || (isFilled(typed) && (filler.row !== row || filler.column !== column))) return typed;
    if (this.cells.stale.has(filler)) this.waitFor(filler, reference);
    return this.cells.valueOf(filler, row, column);
  }

  array(reference: BaseReferenceObject, build: () => ArrayValueObject): ArrayValueObject {
    const { startRow, endRow, startColumn, endColumn } = reference.getRangePosition();
    const area = { sheet: reference.getSheetId(), startRow, endRow, startColumn, endColumn };
    if (!(sizeOf(area) >= SHARED_FROM_CELLS) || (reference.getForcedSheetName() && !reference.getForcedSheetId()))
      return build();
    const key = Object.values(area).join();
    const known = Reading.shared.get(key);
    if (known) {
      this.bounds.set({}, endless(reference, area));
      return known;
    }
    const staleBefore = this.staleReads;
    const array = build();
    if (this.staleReads === staleBefore) Reading.shared.set(key, array, { size: sizeOf(area) });
    return array;
  }

  /** What `X1#` stands for. */
  spillOf(anchor: BaseReferenceObject | BaseValueObject): BaseReferenceObject | BaseValueObject {
    const refusal = ErrorValueObject.create("#REF!" as ErrorType);
    if (!(anchor instanceof BaseReferenceObject)) return anchor.isError() ? anchor : refusal;
    const { startRow, startColumn } = anchor.getRangePosition();
    const first = this.cell(anchor, startRow, startColumn);
    const cell = this.cells.formulaAt(anchor.getSheetId(), startRow, startColumn);
    if (!cell || first?.v === "#SPILL!" || anchor.getRowCount() * anchor.getColumnCount() > 1) return refusal;
    const range = Object.assign(new RangeReferenceObject(cell.area), anchor);
    range.setRefOffset(0, 0);
    range.setRangeData({ startRow, startColumn, endRow: cell.area.endRow, endColumn: cell.area.endColumn });
    return range;
  }

  private waitFor(cell: FormulaCell, reference: object): void {
    this.staleReads++;
    // Only the first range with stale cells is sure to be needed.
    if (!this.isGuessing) this.blockedOn = reference;
    this.isGuessing = true;
    if (this.blockedOn === reference) this.blockers.add(cell);
  }
}

/** Sends every read by a formula through the reading under way. */
export function routeReads(): void {
  const { prototype } = BaseReferenceObject;
  const { getCellData, toArrayValueObject } = prototype;
  prototype.getCellData = function (row, column) {
    return Reading.current ? Reading.current.cell(this, row, column) : getCellData.call(this, row, column);
  };
  prototype.toArrayValueObject = function () {
    const build = (): ArrayValueObject => toArrayValueObject.call(this, false);
    return Reading.current?.array(this, build) ?? build();
  };
  // Sheets grow as they fill, so a reference may run past the last row.
  prototype.isExceedRange = function () {
    const { startRow, endRow, startColumn, endColumn } = this.getRangePosition();
    return startRow < 0 || startColumn < 0 || endRow >= MOST_ROWS || endColumn >= MOST_COLUMNS;
  };
}
