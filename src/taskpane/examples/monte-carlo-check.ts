import { CONTRACT, example, formula, optionInputs, STYLE } from "./layout";

const FIRST = 12;
const RUNS = [
  [10_000, "no", "no"],
  [100_000, "no", "no"],
  [1_000_000, "no", "no"],
  [100_000, "yes", "no"],
  [100_000, "no", "yes"],
  [100_000, "yes", "yes"],
  [1_000_000, "yes", "yes"],
];

const rows = RUNS.map((run, index) => {
  const row = FIRST + index;
  const options = `"show=price,stderr,low,high; paths="&A${row}&"; antithetic="&B${row}&"; control="&C${row}`;
  return [
    ...run,
    formula(`MC.PRICE(${CONTRACT}, , ${options})`),
    ...[null, null, null],
    formula(`D${row}-$A$8`),
    formula(`IF(AND(F${row}<=$A$8, $A$8<=G${row}), "yes", "no")`),
  ];
});

export const monteCarloCheck = example(
  {
    name: "Monte Carlo check",
    summary: "Simulation against the closed form, with and without variance reduction.",
    note: "About 19 intervals in 20 hold the closed form. Apply a new seed in the pane to draw again.",
    columnWidths: [100, 84, 84, 84, 84, 84, 84, 88, 92],
    blocks: {
      A7: [["Closed form"], [formula(`BS.PRICE(${CONTRACT})`)]],
      A10: [["Run", null, null, "Estimate and 95% interval"]],
      A11: [["Paths", "Antithetic", "Control", "Price", "Std error", "Low", "High", "Difference", "Holds it"], ...rows],
    },
    styles: [
      ["A7", STYLE.heading],
      ["A8", STYLE.price],
      ["A10:I10", STYLE.section],
      ["A11:I11", STYLE.heading],
      ["A12:C18", STYLE.input],
      ["A12:A18", STYLE.whole],
      ["D12:H18", STYLE.price],
      ["I12:I18", STYLE.right],
    ],
  },
  optionInputs("call", 105, 1),
);
