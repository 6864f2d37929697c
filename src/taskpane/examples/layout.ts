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
  left: { align: "left" },
  right: { align: "right" },
  whole: { numberFormat: "#,##0" },
  money: { numberFormat: "#,##0.00" },
  price: { numberFormat: "0.0000" },
  finePrice: { numberFormat: "0.000000" },
  percent: { numberFormat: "0.00%" },
} satisfies Record<string, CellStyle>;

export const formula = (text: string): SheetValue => ({ formula: `=${text}` });

/** The styles of a title in A1 and a line about the sheet in A2. */
export const TITLE_STYLES: SheetPlan["styles"] = [
  ["A1", STYLE.title],
  ["A2", STYLE.note],
];
