import type { ICommandInfo, IExecutionOptions, Injector, Nullable, Workbook } from "@univerjs/core";
import {
  AddWorksheetMergeMutation,
  AstTreeBuilder,
  FormulaDataModel,
  IActiveDirtyManagerService,
  IFormulaCurrentConfigService,
  type IFormulaDataItem,
  LexerTreeBuilder,
  RemoveWorksheetMergeMutation,
  SetRangeValuesMutation,
  SetTriggerFormulaCalculationStartMutation,
  SetWorksheetNameMutation,
} from "@univerjs/preset-sheets-core";
import type { Area } from "./area";
import type { FormulaCell, FormulaCells } from "./formula-cells";

/** Changes that Univer does not count as a reason to calculate, though they can block a spill or mend a reference. */
const STRUCTURAL = [AddWorksheetMergeMutation.id, RemoveWorksheetMergeMutation.id, SetWorksheetNameMutation.id];

/** The cells that a command changed, "everything" if it moved or renamed any, or `undefined` if it is no edit. */
export function editOf(
  injector: Injector,
  command: ICommandInfo,
  options?: IExecutionOptions,
): Area[] | "everything" | undefined {
  if (options?.fromFormula && options.onlyLocal) return undefined;
  if (STRUCTURAL.includes(command.id)) return "everything";
  const conversion = injector.get(IActiveDirtyManagerService).get(command.id);
  if (!conversion || conversion.shouldTrigger?.(command, options) === false) return undefined;
  if (command.id !== SetRangeValuesMutation.id && command.id !== SetTriggerFormulaCalculationStartMutation.id)
    return "everything";
  const { dirtyRanges = [], forceCalculation } = conversion.getDirtyData(command);
  return forceCalculation ? "everything" : dirtyRanges.map(({ sheetId, range }) => ({ ...range, sheet: sheetId }));
}

/** Gives a function that brings the formula cells, and Univer's interpreter, into line with the workbook. */
export function formulaReader(
  injector: Injector,
  book: Workbook,
  cells: FormulaCells,
): (isEverything: boolean) => void {
  const model = injector.get(FormulaDataModel);
  const mover = injector.get(LexerTreeBuilder);
  const sources = new WeakMap<FormulaCell, string>();

  return (isEverything) => {
    // Parsed formulas hold the meaning that names had.
    if (isEverything) injector.get(AstTreeBuilder).cacheService.clearCompiled();
    const formulaData = model.getFormulaData();
    injector.get(IFormulaCurrentConfigService).load({
      formulaData,
      arrayFormulaCellData: {},
      arrayFormulaRange: {},
      forceCalculate: false,
      dirtyRanges: [],
      dirtyNameMap: {},
      dirtyDefinedNameMap: {},
      dirtyUnitFeatureMap: {},
      dirtyUnitOtherFormulaMap: {},
      rowData: model.getHiddenRowsFiltered(),
    });
    const gone = new Set(cells.all());
    if (isEverything) cells.outdate(gone);
    for (const [sheet, rows] of Object.entries(formulaData[book.getUnitId()] ?? {})) {
      for (const [row, columns] of Object.entries(rows ?? {})) {
        for (const [column, formula] of Object.entries<Nullable<IFormulaDataItem>>(columns ?? {})) {
          if (!formula?.f) continue;
          // A filled formula is stored as its first cell's and an offset, which Univer forgets inside a LAMBDA.
          const { f, x = 0, y = 0 } = formula;
          const source = `${x} ${y} ${f}`;
          let cell = cells.formulaAt(sheet, Number(row), Number(column));
          if (!cell || sources.get(cell) !== source) {
            cell = cells.put(sheet, Number(row), Number(column), x || y ? mover.moveFormulaRefOffset(f, x, y) : f);
            sources.set(cell, source);
          }
          gone.delete(cell);
        }
      }
    }
    gone.forEach((cell) => cells.remove(cell));
  };
}
