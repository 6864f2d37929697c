import { type Token, tokenize } from "@borgar/fx";
import { NEW_EXCEL_FUNCTIONS } from "@univerjs/preset-sheets-core";
import { findFormula } from "../../../functions/catalogue";
import { idOf } from "../../../functions/core/formula";

/** A file marks each function that came after Excel 2007. Univer's list of them lacks these. */
const ALSO_NEW = [
  "CONCAT",
  "FILTERXML",
  "IMAGE",
  "ISOMITTED",
  "LAMBDA",
  "LET",
  "PERCENTOF",
  "PIVOTBY",
  "REGEXEXTRACT",
  "REGEXREPLACE",
  "REGEXTEST",
  "TRIMRANGE",
  "WEBSERVICE",
];

function storedName(typed: string): string {
  const name = typed.toUpperCase();
  const ours = findFormula(name);
  if (ours) return `_xldudf_${idOf(ours)}`;
  if (name === "FILTER" || name === "SORT") return `_xlfn._xlws.${name}`;
  return NEW_EXCEL_FUNCTIONS.has(name) || ALSO_NEW.includes(name) ? `_xlfn.${name}` : typed;
}

/** A bracket that is open, and the names that its LET or LAMBDA has declared. */
interface Scope {
  readonly opener: string;
  readonly names: Set<string>;
  argument: number;
}

/** Whether a name that makes up a whole argument, and not the last, is being declared. */
const declares = ({ opener, argument }: Scope): boolean =>
  opener === "LAMBDA" || (opener === "LET" && argument % 2 === 0);

/** The names of functions and parameters as a file spells them. */
function storedTokens(tokens: readonly Token[]): string[] {
  const scopes: Scope[] = [{ opener: "", names: new Set(), argument: 0 }];
  const beside = (index: number, step: number): string | undefined =>
    tokens[index + step]?.value.trim() === "" ? beside(index + step, step) : tokens[index + step]?.value;
  return tokens.map(({ type, value }, index) => {
    const scope = scopes.at(-1)!;
    if (type === "operator") {
      if (value === "(" || value === "{")
        scopes.push({ opener: tokens[index - 1]?.value.toUpperCase(), names: new Set(), argument: 0 });
      else if ((value === ")" || value === "}") && scopes.length > 1) scopes.pop();
      else if (value === ",") scope.argument++;
    }
    if (type !== "range_named" && type !== "func") return value;
    const name = value.toUpperCase();
    if (declares(scope) && /^[(,]$/.test(beside(index, -1)!) && beside(index, 1) === ",") scope.names.add(name);
    if (scopes.some(({ names }) => names.has(name))) return `_xlpm.${value}`;
    return type === "func" ? storedName(value) : value;
  });
}

/** A formula as Excel stores it, with no equals sign. Our calls bind to the add-in only in this spelling. */
export function storedFormula(formula: string): string {
  const tokens = tokenize(formula.replace(/^=/, ""));
  const stored = storedTokens(tokens);
  tokens.forEach(({ type, value }, index) => {
    if (type !== "operator") return;
    if (value === "#" && index > 0) stored.splice(index - 1, 2, `_xlfn.ANCHORARRAY(${stored[index - 1]})`, "");
    else if (value === "@" && tokens[index + 1]?.type.startsWith("range"))
      stored.splice(index, 2, "", `_xlfn.SINGLE(${stored[index + 1]})`);
    else if (value === "@") stored[index] = "";
  });
  return stored.join("");
}

const PLAIN_TOTAL = /\b(SUM|AVERAGE|MIN|MAX|COUNTA?)\(\$?[A-Z]+\$?\d+:\$?[A-Z]+\$?\d+\)/gi;

/** Whether a formula could work on arrays. Unless it is stored as dynamic, Excel would cut those down to one cell. */
export const mayUseArrays = (stored: string): boolean =>
  tokenize(stored.replace(PLAIN_TOTAL, "0")).some(
    ({ type, value }) => type === "range_named" || (type !== "string" && /[:{]|^(_xl|(OFFSET|INDIRECT)$)/i.test(value)),
  );
