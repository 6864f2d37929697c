import { CellValueType, type ICellData, ICommandService, type Injector, numfmt, ObjectMatrix } from "@univerjs/core";
import { type ISetRangeValuesMutationParams, SetRangeValuesMutation } from "@univerjs/preset-sheets-core";

const SIGNED_AMOUNT = /^\s*[-+]\p{Sc}\d{1,3}(,\d{3})+(\.\d+)?\s*$/u;

function convert(cell: ICellData): void {
  if (typeof cell.v !== "string" || cell.t === CellValueType.FORCE_STRING || cell.t === CellValueType.STRING) return;
  const read = SIGNED_AMOUNT.test(cell.v) && numfmt.parseNumber(cell.v.trim());
  if (!read) return;
  Object.assign(cell, { v: read.v, t: CellValueType.NUMBER });
  if (read.z && typeof cell.s !== "string") cell.s = { ...cell.s, n: { pattern: read.z } };
}

/** Univer reads $1,920.00 and -$920.00 as numbers but leaves -$1,920.00 as text, so a SUM would skip the large shorts. */
export function readSignedAmounts(injector: Injector): void {
  injector.get(ICommandService).beforeCommandExecuted(({ id, params }) => {
    if (id !== SetRangeValuesMutation.id) return;
    const { cellValue } = params as ISetRangeValuesMutationParams;
    new ObjectMatrix(cellValue).forValue((_row, _column, cell) => void (cell && convert(cell)));
  });
}
