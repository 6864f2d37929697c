import { CONTRACT, example, formula, optionInputs, STYLE } from "./layout";

const FIRST = 12;

const rows = [0, 1, 2, 3, 4, 5].map((doublings) => {
  const row = FIRST + doublings;
  return [
    ...(doublings === 0 ? [30, 10] : [formula(`2*A${row - 1}`), formula(`2*B${row - 1}`)]),
    formula(`AMER.PSOR(${CONTRACT}, , "show=price,iterations; nodes="&A${row}&"; steps="&B${row})`),
    null,
    formula(`ABS(C${row}-$A$8)`),
    doublings === 0 ? null : formula(`IF(E${row}>0, E${row - 1}/E${row}, "")`),
  ];
});

export const convergenceStudy = example(
  {
    name: "Convergence study",
    summary: "The grid's error as its nodes and steps double.",
    note: "A second-order scheme divides its error by about four at each doubling.",
    columnWidths: [100, 88, 96, 88, 96, 88, 88],
    blocks: {
      A7: [["Precise price"], [formula(`AMER.PRICE(${CONTRACT}, , "accuracy=precise")`)]],
      A10: [["Crank-Nicolson with PSOR"]],
      A11: [["Nodes", "Steps", "Price", "Iterations", "Error", "Ratio"], ...rows],
    },
    styles: [
      ["A7", STYLE.heading],
      ["A8", STYLE.finePrice],
      ["A10", STYLE.section],
      ["A11:F11", STYLE.heading],
      ["A12:B12", STYLE.input],
      ["C12:C17", STYLE.finePrice],
      ["D12:D17", { numberFormat: "0.0" }],
      ["E12:E17", STYLE.finePrice],
      ["F12:F17", { numberFormat: "0.0" }],
    ],
  },
  optionInputs("put", 105, 1),
);
