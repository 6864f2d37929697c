import { FORMULAS } from "../../functions/catalogue";
import { idOf } from "../../functions/core/formula";
import { ADD_IN_PORT, helpPage, localUrl } from "../site-map";

/** The contents of functions.json, which the build writes. */
export default {
  // Without this Excel never calls a formula that has an error anywhere in a range, and one bad row spoils them all.
  allowErrorForDataTypeAny: true,
  functions: FORMULAS.map((formula) => ({
    id: idOf(formula),
    name: formula.name,
    description: formula.summary,
    // Excel follows only a whole address. The command that serves or writes the site puts in its own.
    helpUrl: localUrl(ADD_IN_PORT) + helpPage(formula.name),
    parameters: formula.parameters.map(({ name, help, isOptional }) => ({
      name,
      description: help,
      type: "any",
      dimensionality: "matrix",
      ...(isOptional && { optional: true }),
    })),
    result: { type: "any", dimensionality: "matrix" },
    options: { cancelable: true, requiresAddress: true },
  })),
};
