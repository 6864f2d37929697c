import { example, formula, inputs, STYLE } from "./layout";

const STRIKES_BY_YEARS = [
  [0.25, [85, 90, 95, 100, 105, 110]],
  [0.5, [80, 85, 90, 95, 100, 105, 110, 115]],
  [1, [70, 80, 90, 100, 110, 120]],
  [2, [60, 70, 80, 100, 120, 140]],
] as const;

/** A made-up smile with an index's lean, which flattens with time. */
function volAt(strike: number, years: number): number {
  const distance = Math.log(strike / 100) / years ** 0.4;
  return Number((0.19 + 0.008 * years - 0.2 * distance + 0.12 * distance ** 2).toFixed(3));
}

const QUOTES = STRIKES_BY_YEARS.flatMap(([years, strikes]) =>
  strikes.map((strike) => [strike < 100 ? "put" : "call", strike, years, volAt(strike, years)]),
);
const FIRST = 19;
const LAST = FIRST + QUOTES.length - 1;
const down = (column: string): string => `${column}${FIRST}:${column}${LAST}`;
const TERMS = `${down("A")}, A5, ${down("B")}, ${down("C")}, B5`;

const fit = (model: string) => [[formula(`${model}.FIT(${TERMS}, ${down("E")}, C5)`)]];
const fittedVols = (model: string, parameters: string) =>
  formula(`IMPVOL(${TERMS}, ${model}.PRICE(${TERMS}, ${parameters}, C5), C5)`);

export const modelFit = example(
  {
    name: "Model fit",
    summary: "Heston, Merton and local vol fitted to one set of quotes.",
    note: "The quotes are made up. To see a smile, select a fit and open the pane's Explore tab.",
    columnWidths: [84, 84, 84, 84, 84, 84, 84, 84],
    blocks: {
      A7: [["Heston", null, null, "Merton", null, null, "Local vol"]],
      A8: fit("HESTON"),
      D8: fit("MERTON"),
      G8: fit("LOCALVOL"),
      A17: [["Quotes", null, null, null, null, "Fitted vols"]],
      A18: [["Type", "Strike", "Years", "Vol", "Price", "Heston", "Merton", "Local vol"], ...QUOTES],
      [`E${FIRST}`]: [
        [
          formula(`BS.PRICE(${TERMS}, ${down("D")}, C5)`),
          fittedVols("HESTON", "A8:B14"),
          fittedVols("MERTON", "D8:E13"),
          fittedVols("LOCALVOL", "G8:H15"),
        ],
      ],
    },
    styles: [
      ["A7:H7", STYLE.section],
      ["A17:H17", STYLE.section],
      ...["B8:B13", "E8:E12", "H8:H14", down("E")].map((range) => [range, STYLE.price] as const),
      ...["A13:B13", "D12:E12", "G14:H14"].map((range) => [range, STYLE.total] as const),
      ["A18:H18", STYLE.heading],
      [`A${FIRST}:D${LAST}`, STYLE.input],
      [`B${FIRST}:C${LAST}`, STYLE.money],
      [down("D"), STYLE.percent],
      [`F${FIRST}:H${LAST}`, STYLE.percent],
    ],
  },
  inputs([
    ["Spot", 100, STYLE.money],
    ["Rate", 0.045, STYLE.percent],
    ["Yield", 0.01, STYLE.percent],
  ]),
);
