import type { Injector } from "@univerjs/core";
import {
  type ArrayValueObject,
  BaseFunction,
  type BaseValueObject,
  FunctionType,
  IDescriptionService,
  type IFunctionInfo,
  IFunctionService,
  type LambdaValueObjectObject,
  NumberValueObject,
} from "@univerjs/preset-sheets-core";
import { formulaText } from "../../cells/formula-text";
import { FORMULAS } from "../../functions/catalogue";
import { type Formula, MOST_CELLS } from "../../functions/core/formula";
import { Answers } from "./answers";
import { MOST_COLUMNS, MOST_ROWS } from "./area";
import { argumentOf, arrayObject, errorObject } from "./values";

const VOLATILE = ["RAND", "RANDBETWEEN", "RANDARRAY", "NOW"];

/** A subclass, because Univer's simpler `registerFunction` turns blanks into 0 and errors into text. */
class OurFunction extends BaseFunction {
  override calculate(...values: BaseValueObject[]): BaseValueObject {
    return Answers.current?.call(String(this.name), values) ?? errorObject("#N/A", "It can be used only in a cell.");
  }
}

/** Univer's own is asynchronous, and mixes up its cells inside another LAMBDA. */
class MakeArray extends BaseFunction {
  override minParams = 3;
  override maxParams = 3;

  override calculate(height: BaseValueObject, width: BaseValueObject, lambda: BaseValueObject): BaseValueObject {
    const [rows, columns] = [height, width].map((size) => this.getIndexNumValue(size));
    if (typeof rows !== "number") return rows;
    if (typeof columns !== "number") return columns;
    if (!lambda.isLambda() || rows < 1 || columns < 1 || rows * columns > MOST_CELLS)
      return errorObject("#VALUE!", `MAKEARRAY takes a size of 1 to ${MOST_CELLS} cells, and a LAMBDA.`);
    function cellAt(row: number, column: number): BaseValueObject {
      const position = [row, column].map((index) => NumberValueObject.create(index + 1));
      const value = (lambda as LambdaValueObjectObject).execute(...position) as BaseValueObject;
      const array = value as ArrayValueObject;
      return value.isArray() && array.getRowCount() * array.getColumnCount() === 1 ? array.getFirstCell() : value;
    }
    return arrayObject(
      Array.from({ length: rows }, (_, row) => Array.from({ length: columns }, (_, column) => cellAt(row, column))),
    );
  }
}

/** For a function whose first arguments are the rows and columns of its result, where a slip would hang the page. */
function limitSize(executor: BaseFunction): void {
  const calculate = executor.calculate.bind(executor) as (...values: BaseValueObject[]) => BaseValueObject;
  executor.calculate = (...values: BaseValueObject[]) => {
    // The sheet grows to fit, so its size is no limit.
    Object.assign(executor, { _rowCount: MOST_ROWS, _columnCount: MOST_COLUMNS });
    const [rows = 1, columns = 1] = values.slice(0, 2).map((size) => Number([argumentOf(size)].flat(2)[0] ?? 1));
    if (!(rows * columns > MOST_CELLS)) return calculate(...values);
    return errorObject("#VALUE!", `${executor.name} makes at most ${MOST_CELLS} cells in the preview.`);
  };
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

export function registerFunctions(injector: Injector): void {
  const functions = injector.get(IFunctionService);
  functions.registerExecutors(new MakeArray("MAKEARRAY"), ...FORMULAS.map(({ name }) => new OurFunction(name)));
  injector.get(IDescriptionService).registerDescriptions(FORMULAS.map(describe));
  for (const name of ["SEQUENCE", "RANDARRAY"]) limitSize(functions.getExecutor(name)!);
  for (const name of VOLATILE) {
    const executor = functions.getExecutor(name)!;
    const calculate = executor.calculate.bind(executor) as (...values: BaseValueObject[]) => BaseValueObject;
    executor.calculate = (...values: BaseValueObject[]) =>
      Answers.current?.repeat(name, values, () => calculate(...values)) ?? calculate(...values);
  }
}
