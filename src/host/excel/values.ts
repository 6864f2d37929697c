import { type ArgumentValue, type Cell, type InputCell, isCellError, type Table } from "../../cells/cell";

const isObject = (value: unknown): value is object => typeof value === "object" && value !== null;

function fromExcelCell(cell: unknown): InputCell {
  if (!isObject(cell)) return cell as InputCell;
  // An error has a code. A formatted number, or other rich value, has a plain one inside.
  const { code, type, basicValue } = cell as { code?: string; type?: string; basicValue?: InputCell };
  const error = code ?? (type === "Error" ? basicValue : undefined);
  return typeof error === "string" ? { error } : (basicValue ?? { error: "#VALUE!" });
}

const hasObject = (value: unknown): boolean => (Array.isArray(value) ? value.some(hasObject) : isObject(value));

const converted = (value: unknown): unknown => (Array.isArray(value) ? value.map(converted) : fromExcelCell(value));

/** Arguments as office.js passes them. Most hold only plain values, and are not copied. */
export const fromExcel = (given: unknown[]): ArgumentValue[] =>
  (hasObject(given) ? converted(given) : given) as ArgumentValue[];

// office.js can raise these seven only. A newer error in an argument, such as #SPILL!, comes out as #VALUE!.
const RAISABLE = new Set(["#VALUE!", "#N/A", "#DIV/0!", "#NUM!", "#NULL!", "#NAME?", "#REF!"]);

function toExcelCell(cell: Cell): unknown {
  if (!isCellError(cell)) return cell;
  const code = RAISABLE.has(cell.error) ? cell.error : "#VALUE!";
  return new CustomFunctions.Error(code as CustomFunctions.ErrorCode, cell.message);
}

/** A result as office.js takes it. A lone error of ours is thrown, the one way that every Excel shows its message. */
export function toExcel(table: Table): unknown[][] {
  if (!table.some((row) => row.some(isCellError))) return table;
  const [[first]] = table;
  const isLone = table.length === 1 && table[0].length === 1;
  // Thrown, #REF! and #NAME? would turn into #VALUE!.
  if (isLone && isCellError(first) && ["#VALUE!", "#N/A"].includes(first.error)) throw toExcelCell(first);
  return table.map((row) => row.map(toExcelCell));
}

const isOneCell = (value: unknown): value is [[unknown]] =>
  Array.isArray(value) && value.length === 1 && value[0]?.length === 1;

/** The arguments as plain values, if each is one cell that holds one. */
export function plainCells(given: readonly unknown[]): InputCell[] | undefined {
  const cells = given.map(onlyCell);
  return cells.some(isObject) ? undefined : (cells as InputCell[]);
}

const onlyCell = (value: unknown): unknown => (isOneCell(value) ? value[0][0] : value);
