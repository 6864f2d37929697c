import type { SheetValue } from "../../host/sheet-plan";
import { example, formula, inputs, STYLE } from "./layout";

const SCENARIOS = 2000;
const FIRST_OUTCOME_ROW = 27;
const LAST_OUTCOME_ROW = FIRST_OUTCOME_ROW + SCENARIOS - 1;

const [SPOT, RATE] = [formula("$A$5"), formula("$B$5")];

/** A row of the table. The skew is added to the at-the-money vol. */
const option = (quantity: number | null, type: string, strike: number, years: number, skew: number): SheetValue[] => [
  quantity,
  type,
  SPOT,
  strike,
  years,
  RATE,
  formula(skew === 0 ? "$C$5" : `$C$5${skew > 0 ? "+" : ""}${skew}`),
  "american",
];

const greeksOf = (first: number, last: number): SheetValue => {
  const contract = [..."BCDEFG"].map((column) => `${column}${first}:${column}${last}`).join(", ");
  return formula(`AMER.PRICE(${contract}, , , "show=delta,gamma,vega")`);
};

const totalsTo = (last: number): SheetValue[] =>
  [..."IJK"].map((column) => formula(`SUMPRODUCT($A$9:$A$${last}, ${column}9:${column}${last})`));

const outcomesTo = (last: number): SheetValue => formula(`RISK.PNL(A8:H${last}, D5/365, , "paths=${SCENARIOS}")`);

const measured = (name: string): SheetValue[] =>
  [..."BC"].map((column) => formula(`${name}(${column}${FIRST_OUTCOME_ROW}:${column}${LAST_OUTCOME_ROW}, $E$5)`));

export const hedgedBook = example(
  {
    name: "Hedged book",
    summary: "A book's VaR and CVaR before and after a delta, gamma and vega hedge.",
    note: "HEDGE.NEUTRAL in A13 sizes the three hedges. For a histogram, select a P&L cell and open the pane's Explore tab.",
    columnWidths: [88, 88, 88, 80, 88, 72, 72, 88, 80, 80, 80],
    blocks: {
      A7: [["The book, then its hedges"]],
      A8: [
        ["Quantity", "Type", "Spot", "Strike", "Years", "Rate", "Vol", "Exercise", "Delta", "Gamma", "Vega"],
        option(-2000, "call", 100, 0.25, 0),
        option(-20_000, "put", 95, 0.25, 0.02),
        option(5000, "put", 85, 0.5, 0.05),
        option(-8000, "call", 110, 1, -0.02),
        [formula("HEDGE.NEUTRAL(I17:K17, I13:K15)"), "stock", SPOT, null, null, null, formula("$C$5"), null, 1, 0, 0],
        option(null, "put", 100, 0.15, 0),
        option(null, "call", 100, 1, 0),
      ],
      I9: [[greeksOf(9, 12)]],
      I14: [[greeksOf(14, 15)]],
      H17: [
        ["Unhedged", ...totalsTo(12)],
        ["Hedged", ...totalsTo(15)],
      ],
      A19: [["Loss over the horizon"]],
      A20: [
        [null, "Unhedged", "Hedged"],
        ["VaR", ...measured("RISK.VAR")],
        ["CVaR", ...measured("RISK.CVAR")],
      ],
      E20: [["Delta hedging the first call weekly: P&L over its premium"]],
      E21: [[formula('HEDGE.SIM(B9, C9, D9, E9, F9, G9, F9, 13, , "paths=10000; confidence="&E5)')]],
      A25: [["P&L by scenario"]],
      A26: [
        [null, "Unhedged", "Hedged"],
        [null, outcomesTo(12), outcomesTo(15)],
      ],
    },
    styles: [
      ...["A7", "A19", "E20", "A25"].map((cell) => [cell, STYLE.section] as const),
      ...["A8:K8", "A20:C20", "A26:C26"].map((range) => [range, STYLE.heading] as const),
      ...["A9:A12", "B9:B12", "B14:B15", "D9:E12", "D14:E15"].map((range) => [range, STYLE.input] as const),
      ...["B13", "H9:H18"].map((range) => [range, STYLE.right] as const),
      ["A9:A15", STYLE.whole],
      ["A13:A15", { isBold: true, fill: STYLE.total.fill }],
      ["C9:E15", STYLE.money],
      ["F9:G15", STYLE.percent],
      ["I9:K15", STYLE.price],
      ["H17:K18", { ...STYLE.total, ...STYLE.whole }],
      ["B21:C22", { isBold: true, ...STYLE.whole }],
      ["F21:F24", STYLE.percent],
      [`B${FIRST_OUTCOME_ROW}:C${LAST_OUTCOME_ROW}`, STYLE.signed],
    ],
  },
  inputs([
    ["Spot", 100, STYLE.money],
    ["Rate", 0.045, STYLE.percent],
    ["Vol", 0.25, STYLE.percent],
    ["Days", 10, STYLE.whole],
    ["Confidence", 0.99, STYLE.percent],
  ]),
);
