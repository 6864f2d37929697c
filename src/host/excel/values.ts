import type { ArgumentValue, InputCell } from "../../cells/cell";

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

const isOneCell = (value: unknown): value is [[unknown]] =>
  Array.isArray(value) && value.length === 1 && value[0]?.length === 1;

/** The arguments as plain values, if each is one cell that holds one. */
export function plainCells(given: readonly unknown[]): InputCell[] | undefined {
  const cells = new Array<InputCell>(given.length);
  for (let index = 0; index < given.length; index++) {
    const value = given[index];
    const cell = isOneCell(value) ? value[0][0] : value;
    if (isObject(cell)) return undefined;
    cells[index] = cell as InputCell;
  }
  return cells;
}
