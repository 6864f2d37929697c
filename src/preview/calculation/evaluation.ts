import type { Injector } from "@univerjs/core";
import {
  ArrayValueObject,
  AstTreeBuilder,
  type BaseReferenceObject,
  type BaseValueObject,
  generateAstNode,
  IFormulaCurrentConfigService,
  IFormulaRuntimeService,
  IFunctionService,
  Interpreter,
  Lexer,
  SuffixNodeFactory,
} from "@univerjs/preset-sheets-core";
import type { Call } from "../../batch/scheduler";
import type { ArgumentValue, Table } from "../../cells/cell";
import { Answers } from "./answers";
import { MOST_COLUMNS, MOST_ROWS } from "./area";
import { errorValue, type FormulaCell, type FormulaCells, type Value } from "./formula-cells";
import { registerFunctions } from "./functions";
import { Reading, routeReads } from "./reading";
import type { Begin } from "./recalculation";
import { cellValues } from "./values";

/** Starts one of our formulas for a cell. Its result must never reject. */
export type StartCellCall = (name: string, args: ArgumentValue[], cell: FormulaCell) => Call<Table>;

/**
 * Univer cuts some arrays down to one cell, as Excel did before spills: in IF(TRUE, A1:A9), SUM(A1:A9 + 1), the criteria
 * of COUNTIFS and the result of LINEST.
 */
function keepArraysWhole(injector: Injector): void {
  const functions = injector.get(IFunctionService);
  Object.assign(injector.get(Interpreter), { _preserveLazyIfSelectedReferenceArray: () => true });
  ArrayValueObject.prototype.usesLegacyImplicitForAggregate = () => false;
  Object.assign(functions.getExecutor("COUNTIFS")!, { _legacyImplicitDerivedCriteria: (values: unknown) => values });
  Object.assign(functions.getExecutor("LINEST")!, { returnsLegacyArrayAsScalar: false });
}

/** Fits Univer's interpreter to our order of calculation. Call once, when its first workbook exists. */
export function adaptInterpreter(injector: Injector): void {
  registerFunctions(injector);
  routeReads();
  // Its cache of ranges would hide reads, and outlive edits.
  Object.assign(injector.get(IFormulaRuntimeService), { getCalculationCache: () => undefined });
  keepArraysWhole(injector);
  // It parses X1#, but computes it as #VALUE!.
  const suffixes = injector.get(SuffixNodeFactory);
  const create = suffixes.checkAndCreateNodeType.bind(suffixes);
  const _handlerPound = (anchor: BaseValueObject): unknown => Reading.current?.spillOf(anchor) ?? anchor;
  suffixes.checkAndCreateNodeType = (token) => {
    const node = create(token);
    return node && Object.assign(node, { _handlerPound });
  };
}

/** Tries formulas with Univer's parser and functions. */
export function evaluator(injector: Injector, unitId: string, cells: FormulaCells, start: StartCellCall): Begin {
  const [lexer, builder] = [injector.get(Lexer), injector.get(AstTreeBuilder)];
  const [data, runtime] = [injector.get(IFormulaCurrentConfigService), injector.get(IFormulaRuntimeService)];
  const interpreter = injector.get(Interpreter);

  function evaluate({ sheet, row, column, text }: FormulaCell): Value[][] {
    // The room for the result. Given one cell, IF and XLOOKUP would cut their arrays down to it.
    runtime.setCurrent(row, column, MOST_ROWS, MOST_COLUMNS, sheet, unitId);
    const node = generateAstNode(unitId, text, lexer, builder, data, sheet, column, row);
    try {
      const result = interpreter.execute({ node, refOffsetX: 0, refOffsetY: 0 });
      return cellValues(
        result.isReferenceObject() ? (result as BaseReferenceObject).toArrayValueObject() : (result as BaseValueObject),
        text,
      );
    } finally {
      node.resetCalculationState();
    }
  }

  return (cell) => {
    const answers = new Answers((name, args) => start(name, args, cell));
    return () => {
      const reading = new Reading(cells);
      answers.beginTry(reading);
      [Reading.current, Answers.current] = [reading, answers];
      let values: Value[][];
      try {
        values = evaluate(cell);
      } catch (thrown) {
        values = [[errorValue("#VALUE!", `The preview could not compute this formula: ${(thrown as Error).message}.`)]];
      }
      Reading.current = Answers.current = undefined;
      const { areas: reads, blockers, isGuessing } = reading;
      return {
        reads,
        blockers,
        calls: answers.started,
        isVolatile: answers.isVolatile,
        values: isGuessing ? undefined : values,
      };
    };
  };
}
