import { CellValueType, numfmt } from "@univerjs/core";
import {
  ArrayValueObject,
  type BaseValueObject,
  BooleanValueObject,
  ERROR_TYPE_SET,
  type ErrorType,
  ErrorValueObject,
  NumberValueObject,
  StringValueObject,
} from "@univerjs/preset-sheets-core";
import type { ArgumentValue, Cell, InputCell, Range, Table } from "../../cells/cell";
import { isCellError } from "../../cells/cell";
import { dateFormats, suitsAsDate } from "./dates";
import { errorValue, type Value } from "./formula-cells";

type Maybe = BaseValueObject | null | undefined | void;

const NESTED = "One cell cannot hold an array. Have the LAMBDA give a single value, with show= or INDEX.";

/** Univer's own errors come with no reason. */
const USUAL_REASONS: Readonly<Record<string, string>> = {
  "#CALC!": `${NESTED} An empty result, as from FILTER, gives this error too.`,
  "#DIV/0!": "This formula, or one that it reads, divides by zero or by a blank cell.",
  "#NAME?": "This formula, or one that it reads, has a function or a name that the preview does not know.",
  "#REF!": "This formula, or one that it reads, refers to cells that are not there, or to itself.",
};

export const errorObject = (error: string, reason = ""): BaseValueObject =>
  new ErrorValueObject(error as ErrorType, reason);

export const arrayObject = (rows: BaseValueObject[][]): BaseValueObject =>
  ArrayValueObject.create({
    calculateValueList: rows,
    rowCount: rows.length,
    columnCount: rows[0].length,
    unitId: "",
    sheetId: "",
    row: -1,
    column: -1,
  });

function mapCells<Result>(array: ArrayValueObject, convert: (value: Maybe) => Result): Result[][] {
  return Array.from({ length: array.getRowCount() }, (_, row) =>
    Array.from({ length: array.getColumnCount() }, (_, column) => convert(array.get(row, column))),
  );
}

function inputCell(value: Maybe): InputCell {
  if (!value || value.isNull()) return null;
  if (value.isArray()) return inputCell((value as ArrayValueObject).get(0, 0));
  return value.isError() ? { error: String(value.getValue()) } : value.getValue();
}

const ranges = new WeakMap<BaseValueObject, Range>();

/** One of Univer's values as an argument of ours. A range that many cells read is converted once. */
export function argumentOf(value: BaseValueObject): ArgumentValue {
  if (!value.isArray()) return inputCell(value);
  if (!ranges.has(value)) ranges.set(value, mapCells(value as ArrayValueObject, inputCell));
  return ranges.get(value);
}

/** A result of ours as one of Univer's values. */
export function resultObject(table: Table, options: ArgumentValue): BaseValueObject {
  const formatOf = dateFormats(table, options);
  function convert(cell: Cell, row: number, column: number): BaseValueObject {
    if (isCellError(cell)) return errorObject(cell.error, cell.message);
    if (typeof cell === "number") return NumberValueObject.create(cell, formatOf(cell, row, column));
    return typeof cell === "boolean" ? BooleanValueObject.create(cell) : StringValueObject.create(cell);
  }
  const rows = table.map((cells, row) => cells.map((cell, column) => convert(cell, row, column)));
  return rows.length === 1 && rows[0].length === 1 ? rows[0][0] : arrayObject(rows);
}

function cellValue(value: Maybe, keepsUnit = false): Value {
  if (!value || value.isNull()) return { v: 0, t: CellValueType.NUMBER };
  if (value.isArray()) {
    const array = value as ArrayValueObject;
    if (array.getRowCount() * array.getColumnCount() === 1) return cellValue(array.get(0, 0), keepsUnit);
    return errorValue("#CALC!", NESTED);
  }
  if (value.isLambda()) return errorValue("#CALC!", "A LAMBDA needs to be called with its arguments.");
  const v = value.getValue();
  if (value.isError())
    return errorValue(String(v), (value as ErrorValueObject).getErrorContent() || USUAL_REASONS[String(v)]);
  if (typeof v === "boolean") return { v: Number(v), t: CellValueType.BOOLEAN };
  if (typeof v === "string")
    return { v, t: ERROR_TYPE_SET.has(v as ErrorType) ? CellValueType.FORCE_STRING : CellValueType.STRING };
  if (!Number.isFinite(v)) return errorValue("#NUM!", "");
  const pattern = value.getPattern();
  const isKept = pattern && (numfmt.isDateFormat(pattern) ? suitsAsDate(pattern, v) : keepsUnit);
  return { v, t: CellValueType.NUMBER, ...(isKept && { s: { n: { pattern } } }) };
}

/** A formula's result as the cells that it fills. */
export function cellValues(result: BaseValueObject, formula: string): Value[][] {
  // As in Excel, a sum of rates shows as a rate. A product does not: 100*5% is not 500%.
  const keepsUnit = !/[*/^]/.test(formula);
  const convert = (value: Maybe): Value => cellValue(value, keepsUnit);
  const rows = result.isArray() ? mapCells(result as ArrayValueObject, convert) : [[convert(result)]];
  return rows[0]?.length > 0 ? rows : [[errorValue("#CALC!", "The result is empty.")]];
}
