import type { Range } from "../../cells/cell";
import { optionsReader } from "../../functions/core/options";
import { FIT_FORMULAS } from "../../functions/models/fit";
import { FIT_ARGUMENTS, type QuotedOption, readQuotes } from "../../functions/models/quotes";
import { addressOf } from "../../host/address";
import type { Selection } from "../explore/subject";
import { argumentsOf } from "../study/from-selection";

/** A fit in the workbook, and the quotes that it used. */
export interface SelectedFit {
  readonly name: string;
  readonly source: string;
  /** Its arguments, but for the options. */
  readonly args: readonly (Range | null)[];
  readonly options: Range | null;
  readonly checks: boolean;
  readonly quotes: readonly QuotedOption[];
}

const STEPS_BETWEEN_PAUSES = 20;

/** The fit that the selected cell is part of. */
export async function fitInCell({ addIn, cell, calls }: Selection): Promise<SelectedFit | undefined> {
  const call = calls.find(({ formula }) => FIT_FORMULAS.includes(formula));
  if (!call) return undefined;
  const { name, options } = call.formula;
  const given = argumentsOf(call);
  const context = optionsReader(name, options)(given.options, addIn.settings.current!.settings);
  const args = FIT_ARGUMENTS.map((argument) => given[argument.name]);
  const reading = readQuotes(args, context);
  for (let steps = 1; ; steps++) {
    const step = reading.next([]);
    if (step.done)
      return {
        name,
        source: addressOf(cell.formula!.place),
        args,
        checks: context.checks,
        options: given.options,
        quotes: step.value.quotes,
      };
    if (steps % STEPS_BETWEEN_PAUSES === 0) await new Promise((resolve) => setTimeout(resolve));
  }
}
