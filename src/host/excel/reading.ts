import type { InputCell, Range } from "../../cells/cell";
import { isCellReference, type Place, splitReference } from "../address";
import type { SelectedCell, SelectedRange } from "../workbook";

function cellOf(value: InputCell, type: string): InputCell {
  if (type === "Error") return { error: String(value) };
  return type === "Empty" ? null : value;
}

const cellsOf = ({ values, valueTypes }: Excel.Range): Range =>
  values.map((cells, row) => cells.map((value, column) => cellOf(value, valueTypes[row][column])));

/** The formula typed in a cell. For a constant Excel repeats the value instead, and that may be text such as "=A1". */
function formulaIn(cell: Excel.Range): string | undefined {
  const [[text]] = cell.formulas;
  return typeof text === "string" && text.startsWith("=") && text !== cell.values[0][0] ? text : undefined;
}

const cellFrom = (find: (workbook: Excel.Workbook) => Excel.Range): Promise<SelectedCell> =>
  Excel.run(async (context) => {
    const cell = find(context.workbook);
    const { worksheet } = cell;
    const canSpill = Office.context.requirements.isSetSupported("ExcelApi", "1.12");
    const parent = canSpill ? cell.getSpillParentOrNullObject() : undefined;
    cell.load("rowIndex, columnIndex, formulas, values, valueTypes");
    parent?.load("rowIndex, columnIndex, formulas, values");
    worksheet.load("name");
    await context.sync();
    const placeOf = (range: Excel.Range) => ({ sheet: worksheet.name, row: range.rowIndex, column: range.columnIndex });
    const source = parent && !parent.isNullObject ? parent : cell;
    const text = formulaIn(source);
    return {
      place: placeOf(cell),
      value: cellOf(cell.values[0][0], cell.valueTypes[0][0]),
      formula: text === undefined ? undefined : { text, place: placeOf(source) },
    };
  });

export const selectedCell = (): Promise<SelectedCell> => cellFrom((workbook) => workbook.getActiveCell());

export const selectedRange = (): Promise<SelectedRange | undefined> =>
  Excel.run(async (context) => {
    const range = context.workbook.getSelectedRange().getUsedRangeOrNullObject(true);
    range.load("address, values, valueTypes");
    await context.sync();
    return range.isNullObject ? undefined : { address: range.address, values: cellsOf(range) };
  });

const NO_SUCH_RANGE = ["ItemNotFound", "InvalidArgument", "InvalidOperation", "InvalidReference", "ApiNotFound"];

function unlessMissing(thrown: unknown): undefined {
  if (NO_SUCH_RANGE.includes((thrown as OfficeExtension.Error).code)) return undefined;
  throw thrown;
}

export const readCell = ({ sheet, row, column }: Place): Promise<SelectedCell | undefined> =>
  cellFrom((workbook) => workbook.worksheets.getItem(sheet).getCell(row, column)).catch(unlessMissing);

export async function readRange(reference: string, ownSheet: string): Promise<Range | undefined> {
  const { sheet, local } = splitReference(reference, ownSheet);
  try {
    return await Excel.run(async (context) => {
      const worksheet = context.workbook.worksheets.getItem(sheet);
      const name = local.replace(/#$/, "");
      const named = isCellReference(name) ? worksheet.getRange(name) : await namedRange(context, worksheet, name);
      const range = name === local ? named : named.getSpillingToRangeOrNullObject();
      range.load("values, valueTypes");
      await context.sync();
      return range.isNullObject ? undefined : cellsOf(range);
    });
  } catch (thrown) {
    return unlessMissing(thrown);
  }
}

/** A sheet's own name hides the workbook's. */
async function namedRange(context: Excel.RequestContext, sheet: Excel.Worksheet, name: string): Promise<Excel.Range> {
  const own = sheet.names.getItemOrNullObject(name);
  await context.sync();
  return (own.isNullObject ? context.workbook.names.getItem(name) : own).getRange();
}
