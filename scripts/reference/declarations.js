// The declarations in src, and each example's result, for scripts that Node runs as they are.
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const MODULES = [
  "cells/formula-text",
  "functions/arguments/rates",
  "functions/arguments/table",
  "functions/calculator",
  "functions/catalogue",
  "functions/core/clock",
  "functions/core/options",
  "host/site-map",
  "settings/fields",
  "settings/schema",
];

// A file inside the project, from where the solver's package can be found.
const bundle = new URL("../../.cache/declarations.js", import.meta.url);
await build({
  stdin: {
    contents: MODULES.map((name) => `export * from "./${name}";`).join("\n"),
    resolveDir: fileURLToPath(new URL("../../src", import.meta.url)),
  },
  outfile: fileURLToPath(bundle),
  bundle: true,
  format: "esm",
  platform: "node",
  packages: "external",
});

export const declared = await import(bundle.href);

/** The names over a result that has none of its own, if the formula can give them. */
async function headingsOf({ name, example, parameters, options }, calculate) {
  const place = parameters.length - 1;
  const given = example[place] ?? "";
  if (options.headers?.default !== false || typeof given !== "string" || /headers/i.test(given)) return undefined;
  const args = parameters.map((_, index) => (index === place ? `${given}; headers=yes` : example[index]));
  const [headings] = await calculate(name, args);
  // A table of options has one name over every column.
  return new Set(headings).size > 1 ? headings : undefined;
}

/** Every formula, with `call`, `result` and any `headings` of its example. */
export async function workedFormulas() {
  const calculator = declared.createCalculator({ workers: 0 });
  const calculate = (name, args) => calculator.calculate(name, args, declared.DEFAULT_SETTINGS).result;
  const worked = [];
  for (const formula of declared.FORMULAS) {
    const result = await calculate(formula.name, formula.example);
    const headings = result[0].length > 1 ? await headingsOf(formula, calculate) : undefined;
    worked.push({ ...formula, call: declared.formulaText(formula.name, formula.example), result, headings });
  }
  calculator.close();
  return worked;
}
