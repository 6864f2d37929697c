import { errorCell } from "../../functions/core/errors";
import { idOf } from "../../functions/core/formula";
import { FORMULA_NAMES } from "../../functions/formula-names";
import { findFormula } from "../../functions/registry";
import { type AddIn, createAddIn } from "../add-in";
import { loadEveryFormula } from "../load-formulas";
import { Dispatcher } from "./dispatcher";
import { excelWorkbook } from "./workbook";

/** Holds a call until its formula's code is here. */
async function acceptOnceLoaded(dispatcher: Dispatcher, name: string, given: unknown[]): Promise<unknown> {
  const context = given.at(-1) as Partial<CustomFunctions.CancelableInvocation>;
  let isCancelled = false;
  context.onCanceled = () => (isCancelled = true);
  try {
    await loadEveryFormula();
  } catch (thrown) {
    throw new CustomFunctions.Error(CustomFunctions.ErrorCode.notAvailable, errorCell(thrown).message);
  }
  if (isCancelled) throw new CustomFunctions.Error(CustomFunctions.ErrorCode.notAvailable);
  return dispatcher.accept(findFormula(name)!, given);
}

/** Gives Excel the formulas at once, and the add-in when Excel is ready. `undefined` if the page is not in Excel. */
export async function connectToExcel(): Promise<AddIn | undefined> {
  if (typeof Office === "undefined" || typeof CustomFunctions === "undefined") return undefined;
  const addIn = createAddIn(excelWorkbook());
  const dispatcher = new Dispatcher(addIn);
  // This must happen as the script loads: Excel may call a formula before Office is ready.
  for (const name of FORMULA_NAMES) {
    CustomFunctions.associate(idOf({ name }), (...given: unknown[]) => {
      const formula = findFormula(name);
      return formula ? dispatcher.accept(formula, given) : acceptOnceLoaded(dispatcher, name, given);
    });
  }
  const { host } = await Office.onReady();
  return host ? { ...addIn, calculator: dispatcher.calculator } : undefined;
}
