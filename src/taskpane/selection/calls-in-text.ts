import type { InputCell, Range } from "../../cells/cell";
import type { Formula } from "../../functions/core/formula";
import { FORMULA_NAMES } from "../../functions/formula-names";
import { findFormula } from "../../functions/registry";
import { loadEveryFormula } from "../../host/load-formulas";

/** A call to one of our formulas, with each argument as it is typed. */
export interface TypedCall {
  readonly formula: Formula;
  readonly args: readonly string[];
}

// Text, a quoted sheet name, a table's column, a function's name with its bracket, or a mark that gives structure.
const TOKEN = /"(?:[^"]|"")*"|'(?:[^']|'')*'|\[(?:[^[\]]|\[[^\]]*\])*\]|[\w.]*\(|[){},]/g;

/** The formula that a name ends with: Excel puts any namespace first. */
const formulaNamed = (name: string): Formula | undefined =>
  findFormula(name) ?? (name.includes(".") ? formulaNamed(name.slice(name.indexOf(".") + 1)) : undefined);

/** Our calls in a cell's formula, from the left, so each comes before those inside it. */
export function callsIn(text: string): TypedCall[] {
  const calls: TypedCall[] = [];
  const open: { readonly args: string[]; start: number }[] = [];
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    const end = index + token.length;
    if (token.endsWith("(") || token === "{") {
      const args: string[] = [];
      const formula = formulaNamed(token.slice(0, -1));
      if (formula) calls.push({ formula, args });
      open.push({ args, start: end });
    } else if (",)}".includes(token) && open.length > 0) {
      const inner = token === "," ? open[open.length - 1] : open.pop()!;
      inner.args.push(text.slice(inner.start, index).trim());
      inner.start = end;
    }
  }
  return calls;
}

/** The same once the code of every formula that the text names is here. */
export async function loadedCallsIn(text: string): Promise<TypedCall[]> {
  const typed = text.toUpperCase();
  if (FORMULA_NAMES.some((name) => !findFormula(name) && typed.includes(`${name}(`))) await loadEveryFormula();
  return callsIn(text);
}

const NUMBER = /^([+-]?(?:\d+\.?\d*|\.\d+))(?:e([+-]?\d+))?(%?)$/i;

function constantCell(text: string): InputCell | undefined {
  if (/^"(?:[^"]|"")*"$/.test(text)) return text.slice(1, -1).replaceAll('""', '"');
  if (/^(true|false)$/i.test(text)) return text.toLowerCase() === "true";
  const [, digits, exponent = 0, percent] = NUMBER.exec(text) ?? [];
  return digits === undefined ? undefined : Number(`${digits}e${Number(exponent) - (percent ? 2 : 0)}`);
}

/** The value of an argument that is a constant or an array of them, `null` if it is omitted, else `undefined`. */
export function constantIn(text: string): Range | null | undefined {
  if (text === "") return null;
  const rows = /^\{.*\}$/s.test(text)
    ? (text.slice(1, -1).match(/(?:"[^"]*"|[^;])+/g) ?? []).map((row) => row.match(/(?:"[^"]*"|[^,])+/g) ?? [])
    : [[text]];
  const cells = rows.map((row) => row.map((item) => constantCell(item.trim())));
  return cells.flat().includes(undefined) ? undefined : (cells as Range);
}

/** True for one reference or name, such as 'My book'!$B$5:$B$9, Spot or the spill E1#, with nothing computed from it. */
export const isReference = (text: string): boolean =>
  /^(?:(?:'(?:[^']|'')+'|[\p{L}\w.]+)!)?[\p{L}_$][\p{L}\w.$]*(?::[\w$]+|#)?$/u.test(text);

const OPERAND = /(?:"(?:[^"]|"")*"|'(?:[^']|'')*'|[^-+*/^&%()\s])+\(?/g;

/** The references in a sum such as (D9-$B$1)/365. None if it calls a function, which has its own way with blanks. */
export function referencesIn(text: string): string[] {
  const operands = text.match(OPERAND) ?? [];
  if (operands.some((operand) => operand.endsWith("("))) return [];
  return operands.filter((operand) => constantIn(operand) === undefined && isReference(operand));
}
