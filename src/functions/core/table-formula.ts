import type { Job } from "../../batch/task";
import type { Cell, Range, Table } from "../../cells/cell";
import { type Field, type Fields, flag } from "../../settings/fields";
import type { Settings } from "../../settings/schema";
import {
  type Argument,
  type Inputs,
  type InputsOf,
  isCellArgument,
  optionsBroughtBy,
  readWhole,
  settled,
} from "./argument";
import { finiteCell } from "./errors";
import { checkCellCount, type Description, type Formula } from "./formula";
import { type Options, OPTIONS_PARAMETER, optionsReader } from "./options";
import { perform, Work } from "./work";

export interface TableDeclaration<Arguments extends readonly Argument[], Own extends Fields> extends Description {
  /** `options` follows these by itself. */
  readonly args: Arguments;
  readonly options?: Own;
  /** Set for a formula that has no `options` argument. */
  readonly takesNoOptions?: true;
  /** The row that `headers=yes` adds, cut to the table's width. */
  readonly header?: readonly string[];
  /** For a formula that has a `show=` among its own options. */
  readonly columns?: Formula["columns"];
  /** Gives the table, or work for it, or is a generator that performs work in stages. */
  compute(inputs: InputsOf<Arguments>, options: Options<Own>): Table | Work<Table> | Job<Table>;
}

const checkedCell = (cell: Cell): Cell => (typeof cell === "number" ? finiteCell(cell) : cell);

/** Declares a formula that reads each argument once and lays out its own table. */
export function tableFormula<const Arguments extends readonly Argument[], Own extends Fields = Record<never, never>>(
  declared: TableDeclaration<Arguments, Own>,
): Formula {
  const { name, category, summary, example, args: declaredArguments, header } = declared;
  const headerOption: Record<string, Field> = header
    ? { headers: flag(`Adds a header row: ${header.join(", ")}.`, false) }
    : {};
  const fields = { ...headerOption, ...optionsBroughtBy(declaredArguments), ...(declared.options as Own) };
  const readOptions = optionsReader(name, fields);

  function* run(args: readonly (Range | null)[], settings: Settings): Job<Table> {
    const options = readOptions(args[declaredArguments.length] ?? null, settings);
    const read: Inputs = {};
    for (const [index, argument] of declaredArguments.entries()) {
      const range = args[index] ?? null;
      if (isCellArgument(argument) && (range ?? [[null]]).every((row) => row.every((cell) => argument.isSpare?.(cell))))
        return [[""]];
      read[argument.key] = readWhole(argument, range, options);
    }
    const inputs = settled(declaredArguments, read);
    for (const argument of declaredArguments) argument.verify?.(inputs, options);

    const computed = declared.compute(inputs as InputsOf<Arguments>, options);
    const table = Array.isArray(computed) ? computed : yield* computed instanceof Work ? perform(computed) : computed;
    checkCellCount(table.length * table[0].length);
    const rows = table.map((row) => row.map(checkedCell));
    return header && options.headers ? [header.slice(0, rows[0].length), ...rows] : rows;
  }

  const parameters = declared.takesNoOptions ? declaredArguments : [...declaredArguments, OPTIONS_PARAMETER];
  return {
    name,
    category,
    summary,
    example,
    parameters,
    options: declared.takesNoOptions ? {} : fields,
    columns: declared.columns ?? {},
    run,
  };
}
