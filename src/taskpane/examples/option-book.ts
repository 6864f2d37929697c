import { serialOf } from "../../cells/calendar";
import { example, formula, inputs, STYLE } from "./layout";

/** Quantity, type, strike, expiry, vol and a market price. */
const POSITIONS = [
  [20, "call", 100, serialOf(2027, 2, 19)!, 0.22, 2.65],
  [-20, "call", 110, serialOf(2027, 2, 19)!, 0.2, 0.14],
  [15, "put", 95, serialOf(2027, 4, 16)!, 0.25, 2.5],
  [-30, "put", 85, serialOf(2027, 4, 16)!, 0.29, 0.8],
  [10, "call", 105, serialOf(2027, 7, 16)!, 0.21, 4.55],
  [10, "put", 105, serialOf(2027, 7, 16)!, 0.21, 7.95],
  [-12, "call", 120, serialOf(2028, 1, 21)!, 0.2, 2.9],
  [25, "put", 100, serialOf(2028, 1, 21)!, 0.23, 7.55],
  [8, "put", 115, serialOf(2029, 1, 19)!, 0.22, 16.8],
] as const;

const FIRST = 9;
const LAST = FIRST + POSITIONS.length - 1;
const down = (from: string, to = from): string => `${from}${FIRST}:${to}${LAST}`;

const TOTAL = LAST + 1;

const rows = POSITIONS.map((position, index) => {
  const row = FIRST + index;
  const terms = `B${row}, $A$5, C${row}, D${row}, $B$5`;
  const contract = `${terms}, E${row}, $C$5`;
  return [
    ...position,
    formula(`IMPVOL(${terms}, F${row}, $C$5, , $E$5)`),
    formula(`BS.PRICE(${contract}, , $E$5)`),
    formula(`MC.PRICE(${contract}, , $E$5)`),
    formula(`AMER.PSOR(${contract}, , "show=price,delta,gamma,vega,theta; asOf="&$E$5)`),
  ];
});

export const optionBook = example(
  {
    name: "Option book",
    summary: "Nine positions priced three ways, with Greeks and totals.",
    note: "Change a blue input, or a setting in the pane. The market data is made up.",
    columnWidths: [58, 52, 58, 90, 90, 62, 92, 72, 100, 72, 68, 68, 64, 68],
    blocks: {
      A7: [["Position"]],
      F7: [["European quote"]],
      H7: [["European price"]],
      J7: [["American price and Greeks"]],
      A8: [
        [
          ...["Lots", "Type", "Strike", "Expiry", "Vol", "Market", "Implied vol"],
          ...["Formula", "Monte Carlo", "Grid", "Delta", "Gamma", "Vega", "Theta"],
        ],
        ...rows,
      ],
      [`A${TOTAL}`]: [
        ["Book total"],
        ["Totals weight each row by its lots and the lot size. Vega is per point of vol, and theta per calendar day."],
      ],
      [`H${TOTAL}`]: [
        [..."HIJKLMN"].map((column) => formula(`$D$5*SUMPRODUCT($A$${FIRST}:$A$${LAST}, ${down(column)})`)),
      ],
    },
    styles: [
      ["A7:N7", STYLE.section],
      ["A8:N8", STYLE.heading],
      [down("A", "F"), STYLE.input],
      [down("C"), STYLE.money],
      [down("D"), STYLE.expiry],
      [down("E"), STYLE.percent],
      [down("F"), STYLE.money],
      [down("G"), STYLE.percent],
      [down("H", "N"), STYLE.price],
      [`A${TOTAL}:N${TOTAL}`, { ...STYLE.total, ...STYLE.whole }],
      [`A${TOTAL + 1}`, STYLE.note],
    ],
  },
  inputs([
    ["Spot", 100, STYLE.money],
    ["Rate", 0.045, STYLE.percent],
    ["Yield", 0.015, STYLE.percent],
    ["Lot size", 100],
    ["As of", serialOf(2027, 1, 20)!, STYLE.expiry],
  ]),
);
