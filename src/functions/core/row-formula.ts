import type { Job } from "../../batch/task";
import { type Cell, type InputCell, type Range, type Table, toRange } from "../../cells/cell";
import { badInput } from "../../refusal";
import type { Fields } from "../../settings/fields";
import type { Settings } from "../../settings/schema";
import { type Argument, type Inputs, type InputsOf, optionsBroughtBy } from "./argument";
import { Broadcast, readOneOption } from "./broadcast";
import { checkCellCount, type Column, type Description, type Formula } from "./formula";
import { computeOnFuture } from "./future";
import { type Options, OPTIONS_PARAMETER, optionsReader } from "./options";
import { Rows } from "./rows";
import { Layout, NOTE_COLUMN, type Outputs, type ShowOptions, showOptions } from "./show";
import { Work } from "./work";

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

  // A column of cells repeats one set of options.
  let last: { options: unknown; layout: Layout } | undefined;
  function layoutFor(options: unknown): Layout {
    const { show, units } = options as RowOptions<Record<never, never>, string>;
    if (!last || last.options !== options) last = { options, layout: new Layout(show, columns, units) };
    return last.layout;
  }

  function run(args: readonly (Range | null)[], settings: Settings): Job<Table> {
    const options = readOptions(args[declaredArguments.length] ?? null, settings);
    const { show, headers } = options as RowOptions<Record<never, never>, string>;
    const broadcast = new Broadcast(declaredArguments, args, options);
    const width = broadcast.columns;
    if (show.length > 1 && width > 1) {
      throw badInput(
        `${show.length} output columns need the options in one column, but these ranges make a table ${width} wide. Show one column, or list the options downwards.`,
      );
    }
    checkCellCount(broadcast.rows * width * show.length);
    const rows = new Rows(broadcast, layoutFor(options), (inputs) => compute(inputs, options));
    return rows.table(headers ? (width === 1 ? [...show] : new Array<Cell>(width).fill(show[0])) : undefined);
  }
  run.copiesCells = true as const;

  function atOnce(cells: readonly InputCell[], settings: Settings): Table | undefined {
    try {
      const options = readOptions(toRange(cells[declaredArguments.length]), settings);
      const { headers } = options as RowOptions<Record<never, never>, string>;
      const inputs = headers ? undefined : readOneOption(declaredArguments, cells, options);
      const outputs = inputs && compute(inputs, options);
      return outputs && !(outputs instanceof Work) ? [layoutFor(options).cellsOf(outputs)] : undefined;
    } catch {
      return undefined;
    }
  }

  const formula = { name, category, summary, example, run, atOnce };
  if (declared.takesNoOptions) return { ...formula, parameters: declaredArguments, options: {}, columns: {} };
  const parameters = [...declaredArguments, OPTIONS_PARAMETER];
  return { ...formula, parameters, options: fields, columns: { ...columns, ...NOTE_COLUMN } };
}
