import { CONTRACT, example, formula, optionInputs, STYLE } from "./layout";

const FIRST = 12;
const RUNS = [
  [10_000, "no", "no", "random"],
  [100_000, "no", "no", "random"],
  [1_000_000, "no", "no", "random"],
  [100_000, "yes", "no", "random"],
  [100_000, "no", "yes", "random"],
  [100_000, "yes", "yes", "random"],
  [1_000_000, "yes", "yes", "random"],
  [8192, "no", "yes", "sobol"],
];

const rows = RUNS.map((run, index) => {
  const row = FIRST + index;
  const options = `"show=price,stderr,low,high; paths="&A${row}&"; antithetic="&B${row}&"; control="&C${row}&"; sampling="&D${row}`;
  return [
    ...run,
    formula(`MC.PRICE(${CONTRACT}, , ${options})`),
    ...[null, null, null],
    formula(`E${row}-$A$8`),
    formula(`IF(AND(G${row}<=$A$8, $A$8<=H${row}), "yes", "no")`),
  ];
});

export const monteCarloCheck = example(
  {
    name: "Monte Carlo check",
    summary: "Simulation against the closed form, with variance reduction and Sobol points.",
    note: "About 19 intervals in 20 hold the closed form. Apply a new seed in the pane to draw again.",
    columnWidths: [100, 84, 84, 84, 84, 84, 84, 84, 88, 92],
    blocks: {
      A7: [["Closed form"], [formula(`BS.PRICE(${CONTRACT})`)]],
      A10: [["Run", null, null, null, "Estimate and 95% interval"]],
      A11: [
        ["Paths", "Antithetic", "Control", "Sampling", "Price", "Std error", "Low", "High", "Difference", "Holds it"],
        ...rows,
      ],
    },
    styles: [
      ["A7", STYLE.heading],
      ["A8", STYLE.price],
      ["A10:J10", STYLE.section],
      ["A11:J11", STYLE.heading],
      ["A12:D19", STYLE.input],
      ["A12:A19", STYLE.whole],
      ["E12:I19", STYLE.price],
      ["J12:J19", STYLE.right],
    ],
  },
  optionInputs("call", 105, 1),
);
