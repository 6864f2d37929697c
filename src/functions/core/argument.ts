import { type InputCell, isBlank, type Range } from "../../cells/cell";
import { badInput } from "../../refusal";
import { passError, passErrors } from "./errors";

/** What Excel, the pane and the reference say about an argument. */
export interface Parameter {
  readonly name: string;
  readonly help: string;
  readonly isOptional?: boolean;
}

/** `checks` is false under `checks=off`, which lets likely slips of unit through. */
interface BaseArgument<Key extends string> extends Parameter {
  /** Its property in the inputs that the formula computes from. */
  readonly key: Key;
  /** A check that needs the other arguments too. */
  verify?(inputs: Readonly<Record<string, unknown>>, checks: boolean): void;
}

/** One value per option: a range of them broadcasts. */
export interface CellArgument<Key extends string = string, Value = unknown> extends BaseArgument<Key> {
  readCell(cell: InputCell, checks: boolean): Value;
  /** True for a cell that marks a spare row, whose result is empty. */
  isSpare?(cell: InputCell): boolean;
}

/** A whole range that every option shares, such as the dividends. `null` if omitted. */
export interface RangeArgument<Key extends string = string, Value = unknown> extends BaseArgument<Key> {
  readRange(range: Range | null, checks: boolean): Value;
}

export type Argument = CellArgument | RangeArgument;

type ValueOf<Declared> =
  Declared extends CellArgument<string, infer Value>
    ? Value
    : Declared extends RangeArgument<string, infer Value>
      ? Value
      : never;

/** The object that a list of arguments is read into. */
export type InputsOf<Arguments extends readonly Argument[]> = {
  readonly [Declared in Arguments[number] as Declared["key"]]: ValueOf<Declared>;
};

export const isCellArgument = (argument: Argument): argument is CellArgument =>
  (argument as CellArgument).readCell !== undefined;

export function readCell(argument: CellArgument, cell: InputCell, checks: boolean): unknown {
  passError(argument.name, cell);
  return argument.readCell(cell, checks);
}

/** Reads an argument once for the whole formula. A one-value argument must then be one cell. */
export function readWhole(argument: Argument, range: Range | null, checks: boolean): unknown {
  if (!isCellArgument(argument)) return argument.readRange(range, checks);
  if (range && (range.length > 1 || range[0].length > 1)) {
    throw badInput(
      `${argument.name} is a range of ${shapeOf(range)}, but this formula takes one value there. Use one cell.`,
    );
  }
  return readCell(argument, range ? range[0][0] : null, checks);
}

/** A range that must be given, with any error in it passed on. */
export function requiredRange(name: string, range: Range | null): Range {
  if (!range || range.every((row) => row.every(isBlank))) throw badInput(`${name} is blank. Select its range.`);
  passErrors(name, range);
  return range;
}

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

export const shapeOf = (range: Range): string =>
  `${counted(range.length, "row")} by ${counted(range[0].length, "column")}`;
