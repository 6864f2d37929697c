/** A string is always written as text, whatever it starts with. Only `{ formula }` is ever computed. */
export type SheetValue = number | string | boolean | null | { readonly formula: string };

export interface CellStyle {
  readonly isBold?: boolean;
  readonly fontSize?: number;
  readonly color?: string;
  readonly fill?: string;
  readonly align?: "left" | "center" | "right";
  /** The colour of a line along the top of the range. */
  readonly ruleAbove?: string;
  readonly numberFormat?: string;
}

/** A native chart of lines, where the spreadsheet has charts. */
export interface ChartPlan {
  readonly title: string;
  /** A range with a header row: x in its first column, and a series in each other. */
  readonly data: string;
  /** The cells under its top left and bottom right corners. */
  readonly corners: readonly [string, string];
  readonly x: { readonly title: string; readonly isLog?: boolean };
  readonly y: { readonly title: string; readonly isLog?: boolean };
  readonly hasMarkers?: boolean;
}

/** A new sheet, as plain data. */
export interface SheetPlan {
  readonly name: string;
  /** In pixels, from column A. */
  readonly columnWidths: readonly number[];
  /** Rows of values, each block under the name of its top left cell. */
  readonly blocks: Readonly<Record<string, readonly (readonly SheetValue[])[]>>;
  /** Ranges and their styles. A later one adds to an earlier. */
  readonly styles: readonly (readonly [range: string, style: CellStyle])[];
  readonly chart?: ChartPlan;
}

export const isFormula = (value: SheetValue): value is { readonly formula: string } =>
  typeof value === "object" && value !== null;

// Excel allows 31 characters, and a number may follow.
const LONGEST_NAME = 27;

/** The wanted name as Excel allows it, numbered if a sheet has it already. */
export function freeSheetName(wanted: string, taken: readonly string[]): string {
  const stem =
    wanted
      .replace(/[\\/?*[\]:']/g, " ")
      .slice(0, LONGEST_NAME)
      .trim() || "Sheet";
  const used = new Set(taken.map((name) => name.toLowerCase()));
  let name = stem;
  for (let count = 2; used.has(name.toLowerCase()); count++) name = `${stem} ${count}`;
  return name;
}
