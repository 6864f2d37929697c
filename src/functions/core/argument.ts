import { type InputCell, isBlank, type Range } from "../../cells/cell";
import type { Clock } from "../../cells/times";
import { badInput } from "../../refusal";
import type { Fields } from "../../settings/fields";
import { passError, passErrors } from "../../cells/passed-error";

/** What Excel, the pane and the reference say about an argument. */
export interface Parameter {
  readonly name: string;
  readonly help: string;
  readonly isOptional?: boolean;
}

/** What an argument is read against: the formula's options, among them `checks` and the clock. */
export type Context = Clock & Readonly<Record<string, unknown>>;

/** The context of a formula with no options given. */
export const PLAIN_CONTEXT: Context = { checks: true };

interface BaseArgument<Key extends string> extends Parameter {
  /** Its property in the inputs that the formula computes from. */
  readonly key: Key;
  /** The options that it brings to every formula that takes it, as a time brings `asOf`. */
  readonly options?: Fields;
  /** A check that needs the other arguments too. */
  verify?(inputs: Readonly<Record<string, unknown>>, context: Context): void;
}

export type Inputs = Record<string, unknown>;

/** What a cell said, where its meaning depends on the rest of the row: a curve needs the years. */
export class Deferred {
  constructor(
    readonly value: unknown,
    /** The row with a plain value in this one's place. */
    readonly settle: (inputs: Inputs) => Inputs,
  ) {}
}

/** One value per option: a range of them broadcasts. */
export interface CellArgument<Key extends string = string, Value = unknown> extends BaseArgument<Key> {
  readCell(cell: InputCell, context: Context): Value;
  /** Takes over from `readCell` for the texts that it knows. */
  defer?(text: string, context: Context): Deferred | undefined;
  /** True for a cell that marks a spare row, whose result is empty. */
  isSpare?(cell: InputCell): boolean;
}

/** A whole range that every option shares, such as the dividends. `null` if omitted. */
export interface RangeArgument<Key extends string = string, Value = unknown> extends BaseArgument<Key> {
  readRange(range: Range | null, context: Context): Value;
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

export const optionsBroughtBy = (declared: readonly Argument[]): Fields =>
  Object.fromEntries(declared.flatMap(({ options = {} }) => Object.entries(options)));

export const isCellArgument = (argument: Parameter): argument is CellArgument =>
  (argument as CellArgument).readCell !== undefined;

export function readCell(argument: CellArgument, cell: InputCell, context: Context): unknown {
  passError(argument.name, cell);
  return (typeof cell === "string" && argument.defer?.(cell, context)) || argument.readCell(cell, context);
}

/** A row with a plain value for each one that was deferred. */
export function settled(declared: readonly Argument[], read: Inputs): Inputs {
  let inputs = read;
  for (const { key } of declared) {
    const value = inputs[key];
    if (value instanceof Deferred) inputs = value.settle(inputs);
  }
  return inputs;
}

/** Reads an argument once for the whole formula. A one-value argument must then be one cell. */
export function readWhole(argument: Argument, range: Range | null, context: Context): unknown {
  if (!isCellArgument(argument)) return argument.readRange(range, context);
  if (range && (range.length > 1 || range[0].length > 1)) {
    throw badInput(
      `${argument.name} is a range of ${shapeOf(range)}, but this formula takes one value there. Use one cell.`,
    );
  }
  return readCell(argument, range ? range[0][0] : null, context);
}

/** A range that must be given, with any error in it passed on. */
export function requiredRange(name: string, range: Range | null): Range {
  if (!range || range.every((row) => row.every(isBlank))) throw badInput(`${name} is blank. Select its range.`);
  passErrors(name, range);
  return range;
}

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

export const sizeOf = (rows: number, columns: number): string =>
  `${counted(rows, "row")} by ${counted(columns, "column")}`;

export const shapeOf = (range: Range): string => sizeOf(range.length, range[0].length);
