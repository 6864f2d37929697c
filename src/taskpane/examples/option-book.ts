import { type Example, formula, STYLE, TITLE_STYLES } from "./layout";

/** Quantity, type, strike, days, vol and a market price. */
const POSITIONS = [
  [20, "call", 100, 30, 0.22, 2.65],
  [-20, "call", 110, 30, 0.2, 0.14],
  [15, "put", 95, 91, 0.25, 2.5],
  [-30, "put", 85, 91, 0.29, 0.8],
  [10, "call", 105, 182, 0.21, 4.55],
  [10, "put", 105, 182, 0.21, 7.95],
  [-12, "call", 120, 365, 0.2, 2.9],
  [25, "put", 100, 365, 0.23, 7.55],
  [8, "put", 115, 730, 0.22, 16.8],
] as const;

const FIRST = 9;
const LAST = FIRST + POSITIONS.length - 1;
const down = (from: string, to = from): string => `${from}${FIRST}:${to}${LAST}`;

const rows = POSITIONS.map((position, index) => {
  const row = FIRST + index;
  const terms = `B${row}, $A$5, C${row}, D${row}/365, $B$5`;
  const contract = `${terms}, E${row}, $C$5`;
  return [
    ...position,
    formula(`IMPVOL(${terms}, F${row}, $C$5)`),
    formula(`BS.PRICE(${contract})`),
    formula(`MC.PRICE(${contract})`),
    formula(`AMER.PSOR(${contract})`),
    formula(`A${row}*$D$5*J${row}`),
  ];
});

export const optionBook: Example = {
  name: "Option book",
  summary: "Nine positions priced three ways, with totals.",
  columnWidths: [70, 60, 64, 64, 64, 64, 84, 80, 92, 80, 80],
  blocks: {
    A1: [["Option book"], ["Change a blue input, or a setting in the pane. The market data is made up."]],
    A4: [
      ["Spot", "Rate", "Yield", "Lot size"],
      [100, 0.045, 0.015, 100],
    ],
    A7: [["Position", null, null, null, null, "Quote", null, "Price"]],
    A8: [
      [
        "Lots",
        "Type",
        "Strike",
        "Days",
        "Vol",
        "Market",
        "Implied vol",
        "European",
        "Monte Carlo",
        "American",
        "Value",
      ],
      ...rows,
    ],
    [`A${LAST + 1}`]: [["Total"]],
    [`K${LAST + 1}`]: [[formula(`SUM(${down("K")})`)]],
  },
  styles: [
    ...TITLE_STYLES,
    ["A4:D4", STYLE.heading],
    ["A5:D5", STYLE.input],
    ["A5", STYLE.money],
    ["B5:C5", STYLE.percent],
    ["A7:K7", STYLE.section],
    ["A8:K8", STYLE.heading],
    [down("A", "F"), STYLE.input],
    [down("C"), STYLE.money],
    [down("E"), STYLE.percent],
    [down("F"), STYLE.money],
    [down("G"), STYLE.percent],
    [down("H", "J"), STYLE.price],
    [`K${FIRST}:K${LAST + 1}`, STYLE.whole],
    [`A${LAST + 1}:K${LAST + 1}`, STYLE.total],
  ],
};
