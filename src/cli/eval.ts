import { isCellError } from "../cells/cell";
import { cellIn, csvOf } from "../cells/delimited";
import { findFormula } from "../functions/catalogue";
import { evaluate } from "../index";
import { Failure } from "./failure";
import { readRange } from "./read-range";
import { errorLines } from "./write-table";

/** With no arguments a formula would see a spare row, and print an empty line. */
function refuseBareName(name: string): void {
  const formula = findFormula(name);
  if (!formula?.parameters.some((parameter) => !parameter.isOptional)) return;
  const names = formula.parameters.map((parameter) => (parameter.isOptional ? `[${parameter.name}]` : parameter.name));
  throw new Failure(`${formula.name} needs its arguments: ${names.join(" ")}`);
}

/** Prints a formula's result as CSV, and the messages of its errors on standard error. */
export async function printResult(name: string, words: readonly string[]): Promise<void> {
  if (words.length === 0) refuseBareName(name);
  const args = words.map((word) => (word.startsWith("@") ? readRange(word.slice(1), console.error) : cellIn(word)));
  const table = await evaluate(name, args);
  process.stdout.write(csvOf(table));
  const errors = errorLines(table);
  if (errors.length > 0) console.error(errors.join("\n"));
  if (table.every((row) => row.every(isCellError))) process.exitCode = 1;
}
