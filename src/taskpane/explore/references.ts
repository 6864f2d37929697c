// Text for formulas that the pane writes on a new sheet, and that point back at what was selected.
import { splitReference } from "../../host/address";
import type { SelectedRange } from "../../host/workbook";

const onSheet = (sheet: string, local: string): string => `'${sheet.replaceAll("'", "''")}'!${local}`;

const CELL = "\\$?[A-Z]{1,3}\\$?\\d+";
const AREA = `${CELL}(?::${CELL})?|\\$?[A-Z]{1,3}:\\$?[A-Z]{1,3}|\\$?\\d+:\\$?\\d+`;
const LEFT_ALONE = [
  /"(?:[^"]|"")*"/,
  /\[(?:[^[\]]|\[[^\]]*\])*\]/,
  /(?:'(?:[^']|'')*'|[\p{L}\w.]+)![\p{L}\w$:.]*/u,
].map(({ source }) => source);
// Text, a table's column, a reference with its sheet; then one without; then any other word or number, whole.
const TOKEN = new RegExp(`${LEFT_ALONE.join("|")}|(${AREA})(?![\\p{L}\\w.([])|[\\p{L}\\w.]+`, "giu");

/** An argument as it was typed on `sheet`, spelled so that it means the same on any sheet. */
export const fromAnySheet = (text: string, sheet: string): string =>
  text.replace(TOKEN, (token, local?: string) => (local ? onSheet(sheet, local) : token));

export function referenceTo({ address }: SelectedRange): string {
  const { sheet, local } = splitReference(address, "");
  return onSheet(sheet, local);
}

/** What was typed in a field, as an argument: a plain number or percentage as it is, and anything else as text. */
export const argumentFor = (typed: string): string =>
  /^(-?\d+(\.\d+)?%?)?$/.test(typed.trim()) ? typed.trim() : `"${typed.replaceAll('"', '""')}"`;

/** A call with its arguments as text, less those left out at the end. */
export const callText = (name: string, args: readonly string[]): string =>
  `${name}(${args.join(", ").replace(/(, )+$/, "")})`;
