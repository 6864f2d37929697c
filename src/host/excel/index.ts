import { FORMULAS } from "../../functions/catalogue";
import { idOf } from "../../functions/core/formula";
import { type AddIn, createAddIn } from "../add-in";
import { Dispatcher } from "./dispatcher";
import { excelWorkbook } from "./workbook";

/** Gives Excel the formulas at once, and the add-in when Excel is ready. `undefined` if the page is not in Excel. */
export async function connectToExcel(): Promise<AddIn | undefined> {
  if (typeof Office === "undefined" || typeof CustomFunctions === "undefined") return undefined;
  const addIn = createAddIn(excelWorkbook());
  const dispatcher = new Dispatcher(addIn);
  // This must happen as the script loads: Excel may call a formula before Office is ready.
  for (const formula of FORMULAS)
    CustomFunctions.associate(idOf(formula), (...given: unknown[]) => dispatcher.accept(formula, given));
  const { host } = await Office.onReady();
  return host ? { ...addIn, calculator: dispatcher.calculator } : undefined;
}
