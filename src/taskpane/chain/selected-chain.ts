import { dateText } from "../../cells/calendar";
import { isBlankOrZero, type Range } from "../../cells/cell";
import { dateIn } from "../../cells/dates";
import { badInput } from "../../refusal";
import { CHAIN_FORMULAS } from "../../functions/chains";
import { CHAIN_ARGUMENTS } from "../../functions/chains/arguments";
import { readWhole } from "../../functions/core/argument";
import { PLAIN_CONTEXT } from "../../functions/core/argument";
import { pairsIn } from "../../functions/core/options";
import type { AddIn } from "../../host/add-in";
import { addressOf } from "../../host/address";
import { figure } from "../figures";
import { callsOf, type SelectedCall } from "../selection/selected-call";
import { argumentsOf } from "../study/from-selection";

/** The arguments after the table, as the pane's fields hold them. */
export type Terms = Readonly<Record<"exercise" | "rate" | "spot" | "asOf" | "options", string>>;

export const FIRST_TERMS: Terms = { exercise: "american", rate: "4%", spot: "", asOf: "", options: "" };

export interface SelectedChain {
  readonly table: Range;
  readonly source: string;
}

function termsOf(call: SelectedCall): Terms {
  const args = argumentsOf(call);
  const [, exercise, rate] = CHAIN_ARGUMENTS;
  const [spot, asOf] = [args.spot, args.asOf].map((range) => (isBlankOrZero(range?.[0][0]) ? "" : range![0][0]));
  // The pane chooses its own columns.
  const options = (args.options ? pairsIn(args.options) : []).filter(([name]) => !/^(show|headers)$/i.test(name));
  return {
    exercise: readWhole(exercise, args.exercise, PLAIN_CONTEXT) as string,
    rate: `${figure(100 * (readWhole(rate, args.rate, PLAIN_CONTEXT) as number), 10)}%`,
    spot: String(spot),
    asOf: typeof asOf === "number" && dateIn(asOf)?.dmy === asOf ? dateText(asOf) : String(asOf),
    options: options.map(([name, value]) => `${name}=${String(value)}`).join("; "),
  };
}

/** The selected cells, or the table and terms of the chain formula in the selected cell. */
export async function chainFromSelection(addIn: AddIn): Promise<{ chain: SelectedChain; terms?: Terms }> {
  const cell = await addIn.workbook.selectedCell();
  const call = (await callsOf(addIn, cell)).find(({ formula }) => CHAIN_FORMULAS.includes(formula));
  const table = call && argumentsOf(call).table;
  if (table) return { chain: { table, source: addressOf(cell.formula!.place) }, terms: termsOf(call) };
  const selected = await addIn.workbook.selectedRange();
  if (selected && selected.values.length > 1) return { chain: { table: selected.values, source: selected.address } };
  throw badInput("Select the whole chain with its title and header, or a cell with a CHAIN formula.");
}
