import { type InputCell, type Range, toRange } from "../../cells/cell";
import { badInput } from "../../refusal";
import {
  type Argument,
  type CellArgument,
  type Context,
  Deferred,
  type Inputs,
  isCellArgument,
  readCell,
  readWhole,
  settled,
  shapeOf,
  sizeOf,
} from "./argument";

/** An argument that differs from option to option. Its cells are copied into one list, row after row. */
class Varying {
  readonly rows: number;
  readonly columns: number;
  private readonly cells: InputCell[];

  constructor(
    readonly argument: CellArgument,
    range: Range,
  ) {
    const [rows, columns] = [range.length, range[0].length];
    const cells = new Array<InputCell>(rows * columns);
    for (let row = 0, at = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++) cells[at++] = range[row][column];
    }
    [this.rows, this.columns, this.cells] = [rows, columns, cells];
  }

  at(row: number, column: number): InputCell {
    return this.cells[(this.rows > 1 ? row * this.columns : 0) + (this.columns > 1 ? column : 0)];
  }
}

/** A formula's arguments lined up as Excel lines up arrays: one option for each row and column. */
export class Broadcast {
  rows = 1;
  columns = 1;
  /** The arguments that are the same for every option, read once. */
  private readonly shared: Inputs = {};
  private readonly varying: Varying[] = [];
  /** Those of them that can mark a spare row. */
  private readonly markers: Varying[] = [];
  private readonly verified: readonly Argument[];
  private sharedError?: { readonly thrown: unknown };
  private isAllSpare = false;
  private sharesDeferred = false;

  constructor(
    private readonly declared: readonly Argument[],
    args: readonly (Range | null)[],
    private readonly context: Context,
  ) {
    this.verified = declared.filter((argument) => argument.verify);
    for (let index = 0; index < declared.length; index++) {
      const argument = declared[index];
      const range = args[index] ?? null;
      this.shared[argument.key] = undefined;
      if (isCellArgument(argument) && range && (range.length > 1 || range[0].length > 1)) this.vary(argument, range);
      else this.share(argument, range);
    }
  }

  /** One option's inputs, or `undefined` for a spare row. Throws what is wrong with them. */
  read(row: number, column: number): Inputs | undefined {
    if (this.isAllSpare) return undefined;
    for (const marker of this.markers) if (marker.argument.isSpare!(marker.at(row, column))) return undefined;
    if (this.sharedError) throw this.sharedError.thrown;
    let inputs = this.varying.length > 0 ? { ...this.shared } : this.shared;
    let hasDeferred = this.sharesDeferred;
    for (const varying of this.varying) {
      const { argument } = varying;
      const value = (inputs[argument.key] = readCell(argument, varying.at(row, column), this.context));
      hasDeferred ||= value instanceof Deferred;
    }
    if (hasDeferred) inputs = settled(this.declared, inputs);
    for (const argument of this.verified) argument.verify!(inputs, this.context);
    return inputs;
  }

  private vary(argument: CellArgument, range: Range): void {
    const clashes = (first: number, second: number): boolean => first > 1 && second > 1 && first !== second;
    const other = this.varying.find(
      (earlier) => clashes(earlier.rows, range.length) || clashes(earlier.columns, range[0].length),
    );
    if (other) {
      throw badInput(
        `${other.argument.name} has ${sizeOf(other.rows, other.columns)} but ${argument.name} has ${shapeOf(range)}. Use ranges of one size, or a column against a row.`,
      );
    }
    this.rows = Math.max(this.rows, range.length);
    this.columns = Math.max(this.columns, range[0].length);
    const varying = new Varying(argument, range);
    this.varying.push(varying);
    if (argument.isSpare) this.markers.push(varying);
  }

  private share(argument: Argument, range: Range | null): void {
    if (isCellArgument(argument) && argument.isSpare?.(range ? range[0][0] : null)) {
      this.isAllSpare = true;
    } else if (!this.isAllSpare) {
      try {
        this.shared[argument.key] = readWhole(argument, range, this.context);
        this.sharesDeferred ||= this.shared[argument.key] instanceof Deferred;
      } catch (thrown) {
        this.sharedError ??= { thrown };
      }
    }
  }
}

/** The inputs of a call with one cell for each argument, or `undefined` for a spare row. Throws what is wrong with them. */
export function readOneOption(
  declared: readonly Argument[],
  cells: readonly InputCell[],
  context: Context,
): Inputs | undefined {
  let inputs: Inputs = {};
  let hasDeferred = false;
  for (let index = 0; index < declared.length; index++) {
    const argument = declared[index];
    const cell = cells[index] ?? null;
    if (!isCellArgument(argument)) inputs[argument.key] = argument.readRange(toRange(cell), context);
    else if (argument.isSpare?.(cell)) return undefined;
    else if ((inputs[argument.key] = readCell(argument, cell, context)) instanceof Deferred) hasDeferred = true;
  }
  if (hasDeferred) inputs = settled(declared, inputs);
  for (let index = 0; index < declared.length; index++) declared[index].verify?.(inputs, context);
  return inputs;
}
