import { type ArgumentValue, type InputCell, toRange } from "./cell";

function literal(cell: InputCell): string {
  if (typeof cell === "string") return `"${cell.replace(/"/g, '""')}"`;
  if (typeof cell === "boolean") return cell ? "TRUE" : "FALSE";
  if (cell === null) return '""';
  return typeof cell === "number" ? String(cell) : cell.error;
}

function argumentText(value: ArgumentValue): string {
  const range = toRange(value);
  if (!range) return "";
  if (!Array.isArray(value)) return literal(range[0][0]);
  return `{${range.map((row) => row.map(literal).join(",")).join(";")}}`;
}

/** A call as it is typed in a cell, with ranges as array constants. */
export const formulaText = (name: string, args: readonly ArgumentValue[]): string =>
  `=${name}(${args.map(argumentText).join(", ")})`;
