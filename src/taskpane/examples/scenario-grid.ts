import { CONTRACT, example, formula, optionInputs, STYLE } from "./layout";

const SPOT_MOVES = [-0.2, -0.15, -0.1, -0.05, -0.02, 0, 0.02, 0.05, 0.1, 0.15, 0.2];
const VOL_MOVES = [-0.1, -0.05, 0, 0.05, 0.1];
const SIGNED_PERCENT = { numberFormat: "+0%;-0%;0%" };

export const scenarioGrid = example(
  {
    name: "Scenario grid",
    summary: "A position's profit and loss as spot and vol move.",
    note: "One formula in C13 fills the table: a column of spots against a row of vols.",
    columnWidths: [92, 92, 92, 92, 92, 92, 92],
    blocks: {
      A7: [
        ["Quantity", "Days on", "Price today"],
        [1000, 7, formula(`AMER.PRICE(${CONTRACT})`)],
      ],
      A10: [["Profit and loss"]],
      A11: [
        [null, "Vol move", ...VOL_MOVES],
        ["Spot move", "Spot / vol", ...[..."CDEFG"].map((column) => formula(`$F$5+${column}11`))],
        ...SPOT_MOVES.map((move, index) => [move, formula(`$B$5*(1+A${13 + index})`)]),
      ],
      C13: [[formula("A8*(AMER.PRICE(A5, B13:B23, C5, D5-B8/365, E5, C12:G12, G5)-C8)")]],
    },
    styles: [
      ["A7:C7", STYLE.heading],
      ["A8:B8", { ...STYLE.input, ...STYLE.whole }],
      ["C8", STYLE.price],
      ["A10", STYLE.section],
      ["B11", { ...STYLE.note, ...STYLE.right }],
      ["C11:G11", { ...STYLE.input, ...SIGNED_PERCENT }],
      ["A12:G12", STYLE.heading],
      ["C12:G12", STYLE.percent],
      ["A13:A23", { ...STYLE.input, ...SIGNED_PERCENT }],
      ["B13:B23", { isBold: true, ...STYLE.money }],
      ["C13:G23", { numberFormat: "#,##0;[Red]-#,##0" }],
      ["B18:G18", { fill: STYLE.total.fill }],
    ],
  },
  optionInputs("put", 100, 0.5),
);
