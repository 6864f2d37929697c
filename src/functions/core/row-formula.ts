import type { Job } from "../../batch/task";
import { type Cell, type CellError, type InputCell, type Range, type Table, toRange } from "../../cells/cell";
import { badInput } from "../../refusal";
import type { Fields } from "../../settings/fields";
import type { Settings } from "../../settings/schema";
import { type Argument, type Inputs, type InputsOf, optionsBroughtBy } from "./argument";
import { Broadcast, readOneOption } from "./broadcast";
import { errorCell } from "./errors";
import { checkCellCount, type Column, type Description, type Formula } from "./formula";
import { computeOnFuture } from "./future";
import { TaskList } from "./ladder";
import { type Options, OPTIONS_PARAMETER, optionsReader } from "./options";
import { NOTE_COLUMN, type Outputs, type ShowOptions, showOptions, shownCells } from "./show";
import { checkCost, Work } from "./work";

export type RowOptions<Own extends Fields, Name extends string> = Options<Own & ShowOptions<Name>>;

export interface RowDeclaration<
  Arguments extends readonly Argument[],
  Own extends Fields,
  Name extends string,
> extends Description {
  /** `options` follows these by itself. */
  readonly args: Arguments;
  readonly options?: Own;
  /** Set for a formula that has no `options` argument. */
  readonly takesNoOptions?: true;
  readonly columns: Readonly<Record<Name, Column>>;
  /** The columns shown unless `show=` says otherwise. */
  readonly show: readonly NoInfer<Name>[];
  /** Runs on the page, so anything over a few microseconds is returned as work for the workers. */
  compute(
    inputs: InputsOf<Arguments>,
    options: RowOptions<Own, NoInfer<Name>>,
  ): Outputs<NoInfer<Name>> | Work<Outputs<NoInfer<Name>>>;
}

const OPTIONS_PER_STEP = 256;

/** Declares a formula with a result for each option: its ranges broadcast, and `show=` picks its columns. */
export function rowFormula<
  const Arguments extends readonly Argument[],
  Name extends string,
  Own extends Fields = Record<never, never>,
>(declared: RowDeclaration<Arguments, Own, Name>): Formula {
  const { name, category, summary, example, args: declaredArguments, columns } = declared;
  const fields = {
    ...optionsBroughtBy(declaredArguments),
    ...(declared.options as Own),
    ...showOptions(Object.keys(columns) as Name[], declared.show),
  };
  const readOptions = optionsReader(name, fields);

  type Shown = RowOptions<Own, Name>;
  const computePlain = declared.compute as (inputs: Inputs, options: Shown) => Outputs<string> | Work<Outputs<string>>;
  const compute: typeof computePlain = (inputs, options) =>
    inputs.isFuture ? computeOnFuture(computePlain, inputs, options) : computePlain(inputs, options);

  function* run(args: readonly (Range | null)[], settings: Settings): Job<Table> {
    const options = readOptions(args[declaredArguments.length] ?? null, settings);
    const { show, units, headers } = options as RowOptions<Record<never, never>, string>;
    const broadcast = new Broadcast(declaredArguments, args, options);
    const width = broadcast.columns;
    if (show.length > 1 && width > 1) {
      throw badInput(
        `${show.length} output columns need the options in one column, but these ranges make a table ${width} wide. Show one column, or list the options downwards.`,
      );
    }
    checkCellCount(broadcast.rows * width * show.length);

    const table: Table = [];
    const place = (index: number, cells: Cell[]): void => {
      if (width === 1) table[index] = cells;
      else (table[Math.floor(index / width)] ??= [])[index % width] = cells[0];
    };
    const placeOutputs = (index: number, outputs: Outputs<string> | CellError): void =>
      place(index, shownCells(outputs, show, columns, units));

    const waiting: { readonly index: number; readonly work: Work<Outputs<Name>> }[] = [];
    const list = new TaskList();
    let cost = 0;
    for (let index = 0; index < broadcast.rows * width; index++) {
      if (index % OPTIONS_PER_STEP === OPTIONS_PER_STEP - 1) yield;
      try {
        const inputs = broadcast.read(Math.floor(index / width), index % width);
        const outputs = inputs && compute(inputs, options);
        if (outputs instanceof Work) {
          // Filling the place now keeps the table a dense array.
          place(index, UNFINISHED);
          waiting.push({ index, work: outputs });
          for (const task of outputs.tasks) list.add(task);
          cost += outputs.cost;
        } else if (outputs) placeOutputs(index, outputs);
        else
          place(
            index,
            show.map(() => ""),
          );
      } catch (thrown) {
        placeOutputs(index, errorCell(thrown));
      }
      checkCost(cost);
    }

    const outputs = list.tasks.length > 0 ? list.unmerged(yield list.tasks) : [];
    for (let position = 0, end = 0; position < waiting.length; position++) {
      if (position % OPTIONS_PER_STEP === OPTIONS_PER_STEP - 1) yield;
      const { index, work } = waiting[position];
      placeOutputs(index, work.orError().finish(outputs.slice(end, (end += work.tasks.length))));
    }
    if (headers) table.unshift(width === 1 ? [...show] : new Array<Cell>(width).fill(show[0]));
    return table;
  }

  function atOnce(cells: readonly InputCell[], settings: Settings): Table | undefined {
    try {
      const options = readOptions(toRange(cells[declaredArguments.length]), settings);
      const { show, units, headers } = options as RowOptions<Record<never, never>, string>;
      const inputs = headers ? undefined : readOneOption(declaredArguments, cells, options);
      const outputs = inputs && compute(inputs, options);
      return outputs && !(outputs instanceof Work) ? [shownCells(outputs, show, columns, units)] : undefined;
    } catch {
      return undefined;
    }
  }

  const formula = { name, category, summary, example, run, atOnce };
  if (declared.takesNoOptions) return { ...formula, parameters: declaredArguments, options: {}, columns: {} };
  const parameters = [...declaredArguments, OPTIONS_PARAMETER];
  return { ...formula, parameters, options: fields, columns: { ...columns, ...NOTE_COLUMN } };
}

const UNFINISHED: Cell[] = [""];
