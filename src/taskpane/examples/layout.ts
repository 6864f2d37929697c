import { columnName } from "../../host/address";
import type { CellStyle, SheetPlan, SheetValue } from "../../host/sheet-plan";

/** A sheet that the Formulas tab offers. */
export interface Example extends SheetPlan {
  readonly summary: string;
}

/** The desk's conventions: inputs in blue on cream, formulas in black, totals under a rule. */
export const STYLE = {
  title: { isBold: true, fontSize: 15, color: "#0e5c2f" },
  note: { color: "#616161" },
  section: { isBold: true, color: "#0e5c2f" },
  heading: { isBold: true, color: "#ffffff", fill: "#107c41", align: "right" },
  input: { color: "#0b3fb3", fill: "#fffbeb", align: "right" },
  total: { isBold: true, fill: "#eef7f1", ruleAbove: "#107c41" },
  right: { align: "right" },
  whole: { numberFormat: "#,##0" },
  money: { numberFormat: "#,##0.00" },
  price: { numberFormat: "0.0000" },
  finePrice: { numberFormat: "0.000000" },
  signed: { numberFormat: "#,##0;[Red]-#,##0" },
  move: { numberFormat: "+0.0%;-0.0%;0.0%" },
  /** A date, or years. */
  expiry: { numberFormat: "[<20000]0.0000;yyyy-mm-dd" },
  percent: { numberFormat: "0.00%" },
} satisfies Record<string, CellStyle>;

export const formula = (text: string): SheetValue => ({ formula: `=${text}` });

/** The styles of a title in A1 and a line about the sheet in A2. */
export const TITLE_STYLES: SheetPlan["styles"] = [
  ["A1", STYLE.title],
  ["A2", STYLE.note],
];

/** A row of inputs under their headings, from A4. Each is a heading, a value and its number format. */
export function inputs(
  entries: readonly (readonly [string, number | string, CellStyle?])[],
): Pick<SheetPlan, "blocks" | "styles"> {
  const last = columnName(entries.length - 1);
  return {
    blocks: { A4: [entries.map(([heading]) => heading), entries.map(([, value]) => value)] },
    styles: [
      [`A4:${last}4`, STYLE.heading],
      [`A5:${last}5`, STYLE.input],
      ...entries.map(([, , style = {}], column) => [`${columnName(column)}5`, style] as const),
    ],
  };
}

/** One option's inputs in A5:G5. `CONTRACT` passes them to a formula. */
export const optionInputs = (type: string, strike: number, years: number): ReturnType<typeof inputs> =>
  inputs([
    ["Type", type],
    ["Spot", 100, STYLE.money],
    ["Strike", strike, STYLE.money],
    ["Years", years, STYLE.money],
    ["Rate", 0.045, STYLE.percent],
    ["Vol", 0.25, STYLE.percent],
    ["Yield", 0.01, STYLE.percent],
  ]);

export const CONTRACT = "$A$5, $B$5, $C$5, $D$5, $E$5, $F$5, $G$5";

/** An example with its name in A1, a note in A2 and its inputs from A4. */
export function example(
  { note, ...sheet }: Example & { readonly note: string },
  given: Pick<SheetPlan, "blocks" | "styles">,
): Example {
  return {
    ...sheet,
    blocks: { A1: [[sheet.name], [note]], ...given.blocks, ...sheet.blocks },
    styles: [...TITLE_STYLES, ...given.styles, ...sheet.styles],
  };
}
