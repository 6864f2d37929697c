import { parseStructRef, tokenize } from "@borgar/fx";
import { FORMULAS } from "../../../functions/catalogue";
import { idOf } from "../../../functions/core/formula";
import { columnName, type Place, positionOf } from "../../../host/address";
import type { FileTable } from "./converted";

export interface OpenedFormula {
  readonly text: string;
  /** Whether it reads another workbook. */
  readonly isLinked: boolean;
  /** The functions that it calls, in capitals. */
  readonly functions: readonly string[];
  /** What stood before our formulas' names in the file. */
  readonly namespaces: readonly string[];
}

const ADD_IN_CALL = /^_xl(?:dudf_|udf\.)/i;
/** The longest first, so that AMER_IMPVOL is not taken for IMPVOL in a namespace. */
const BY_LENGTH = [...FORMULAS].sort((first, second) => second.name.length - first.name.length);

/** A part of a table, such as Book[Strike] or [@Strike], as cells. */
function tableCells(reference: string, tables: readonly FileTable[], place?: Place): string | undefined {
  const { table: name, columns = [], sections = [] } = parseStructRef(reference) ?? {};
  const isSame = (first: string, second: string): boolean => first.toLowerCase() === second.toLowerCase();
  const table = tables.find((known) => (name ? isSame(known.name, name) : known.sheet === place?.sheet));
  if (!table) return undefined;
  const [first, last = first] = table.ref.split(":").map(positionOf);
  const [top, bottom] = [first.row + (table.headerRowCount ?? 1), last.row - (table.totalsRowCount ?? 0)];
  const rowsOf: Record<string, number[]> = {
    all: [first.row, last.row],
    data: [top, bottom],
    headers: [first.row],
    totals: [last.row],
    "this row": [place?.row ?? top],
  };
  const rows = (sections.length > 0 ? sections : ["data"]).flatMap((section) => rowsOf[section]);
  const indices = columns.map((column) => table.columns.findIndex((known) => isSame(known.name, column)));
  if (indices.includes(-1)) return undefined;
  const across = columns.length > 0 ? indices.map((index) => first.column + index) : [first.column, last.column];
  const pin = sections.includes("this row") ? "" : "$";
  const corners = [Math.min, Math.max].map((end) => `$${columnName(end(...across))}${pin}${end(...rows) + 1}`);
  const sheet = table.sheet === place?.sheet ? "" : `'${table.sheet.replaceAll("'", "''")}'!`;
  return sheet + [...new Set(corners)].join(":");
}

/** A file's formula as the preview takes it: with our calls by their names, and tables as plain ranges. */
export function openedFormula(stored: string, tables: readonly FileTable[], place?: Place): OpenedFormula {
  const [functions, namespaces]: string[][] = [[], []];
  let isLinked = false;

  function functionName(name: string): string {
    const id = name.replace(ADD_IN_CALL, "").replaceAll(".", "_").toUpperCase();
    const ours = ADD_IN_CALL.test(name) && BY_LENGTH.find((formula) => `_${id}`.endsWith(`_${idOf(formula)}`));
    if (ours && id !== idOf(ours)) namespaces.push(id.slice(0, -idOf(ours).length - 1));
    const plain = ours ? ours.name : name.replace(/^_xlpm\./i, "");
    functions.push(plain.toUpperCase());
    return plain;
  }

  const parts = tokenize(stored).map(({ type, value }) => {
    if (type === "func") return functionName(value);
    if (type !== "structured" && !type.startsWith("range")) return value;
    if (/^'?[^'!]*\[[^\]]+\][^[]*!|\.xls[xmb]?'?!/i.test(value)) isLinked = true;
    if (type === "structured") return tableCells(value, tables, place) ?? "#REF!";
    return (type === "range_named" && tableCells(`${value}[]`, tables, place)) || value;
  });
  return { text: `=${parts.join("")}`, isLinked, functions, namespaces };
}
