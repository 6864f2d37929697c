import type { Univer } from "@univerjs/core";
import {
  ArrayValueObject,
  BaseFunction,
  type BaseValueObject,
  BooleanValueObject,
  type ErrorType,
  ErrorValueObject,
  FunctionType,
  IDescriptionService,
  type IFunctionInfo,
  IFunctionService,
  Interpreter,
  NumberValueObject,
  StringValueObject,
} from "@univerjs/preset-sheets-core";
import { type ArgumentValue, type Cell, type InputCell, isCellError, type Table } from "../cells/cell";
import { formulaText } from "../cells/formula-text";
import { FORMULAS } from "../functions/catalogue";
import type { Formula } from "../functions/core/formula";
import type { Position } from "../host/address";

/** Computes a formula for the cell at a position on the sheet with that id. It must never reject. */
export type ComputeCell = (name: string, args: ArgumentValue[], sheetId: string, position: Position) => Promise<Table>;

function fromUniverCell(value: BaseValueObject | null | undefined | void): InputCell {
  if (!value || value.isNull()) return null;
  return value.isError() ? { error: String(value.getValue()) } : value.getValue();
}

function fromUniver(value: BaseValueObject): ArgumentValue {
  if (!value.isArray()) return fromUniverCell(value);
  const array = value as ArrayValueObject;
  return Array.from({ length: array.getRowCount() }, (_, row) =>
    Array.from({ length: array.getColumnCount() }, (_, column) => fromUniverCell(array.get(row, column))),
  );
}

function toUniverCell(cell: Cell): BaseValueObject {
  if (isCellError(cell)) return ErrorValueObject.create(cell.error as ErrorType);
  if (typeof cell === "number") return NumberValueObject.create(cell);
  return typeof cell === "boolean" ? BooleanValueObject.create(cell) : StringValueObject.create(cell);
}

function toUniver(table: Table): BaseValueObject {
  if (table.length === 1 && table[0].length === 1) return toUniverCell(table[0][0]);
  return ArrayValueObject.create({
    calculateValueList: table.map((row) => row.map(toUniverCell)),
    rowCount: table.length,
    columnCount: table[0].length,
    unitId: "",
    sheetId: "",
    row: -1,
    column: -1,
  });
}

/** A subclass, because Univer's simpler `registerAsyncFunction` turns blanks into 0 and errors into text. */
class PreviewFunction extends BaseFunction {
  constructor(
    name: string,
    private readonly compute: ComputeCell,
  ) {
    super(name);
  }

  override isAsync(): boolean {
    return true;
  }

  override calculate(...values: BaseValueObject[]): BaseValueObject {
    const { name, subUnitId, row, column } = this;
    const table = this.compute(String(name), values.map(fromUniver), subUnitId ?? "", { row, column });
    // Univer awaits an async function's result, though its types do not say so.
    return table.then(toUniver) as unknown as BaseValueObject;
  }
}

const describe = ({ name, summary, parameters, example }: Formula): IFunctionInfo => ({
  functionName: name,
  functionType: FunctionType.User,
  abstract: summary,
  description: summary,
  functionParameter: parameters.map((parameter, index) => ({
    name: parameter.name,
    detail: parameter.help,
    example: formulaText("", [example[index]]).slice(2, -1),
    require: parameter.isOptional ? 0 : 1,
    repeat: 0,
  })),
});

/** An async function inside MAP or LAMBDA makes Univer's interpreter reject, which would end all calculation. */
function guardInterpreter(): void {
  const { executeAsync } = Interpreter.prototype;
  Interpreter.prototype.executeAsync = function (...args) {
    return executeAsync.apply(this, args).catch(() => ErrorValueObject.create("#VALUE!" as ErrorType));
  };
}

export function registerFunctions(univer: Univer, compute: ComputeCell): void {
  guardInterpreter();
  const injector = univer.__getInjector();
  injector.get(IFunctionService).registerExecutors(...FORMULAS.map(({ name }) => new PreviewFunction(name, compute)));
  injector.get(IDescriptionService).registerDescriptions(FORMULAS.map(describe));
}
