import "../functions/first-formulas";
import { noAnswer } from "../refusal";

let loading: Promise<unknown> | undefined;

/** Fetches the formulas that are not loaded at start. After a failure the next call tries again. */
export const loadEveryFormula = (): Promise<unknown> =>
  (loading ??= import(/* webpackChunkName: "catalogue" */ "../functions/catalogue").catch(() => {
    loading = undefined;
    throw noAnswer(
      "This formula's code could not be loaded. Check the connection, or reopen the workbook if Optionsheet has been updated.",
    );
  }));
