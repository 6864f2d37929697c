import { type AddIn, createAddIn } from "../add-in";
import { registerFunctions } from "./functions";
import { excelWorkbook } from "./workbook";

/** Gives Excel the formulas at once, and the add-in when Excel is ready. `undefined` if the page is not in Excel. */
export async function connectToExcel(): Promise<AddIn | undefined> {
  if (typeof Office === "undefined" || typeof CustomFunctions === "undefined") return undefined;
  const addIn = createAddIn(excelWorkbook());
  registerFunctions(addIn);
  const { host } = await Office.onReady();
  return host ? addIn : undefined;
}
