import { example, formula, inputs, STYLE } from "./layout";

const FIXED = "$A$5, $B$5, $C$5, $D$5, $E$5, $F$5";
const FLOATING = '$A$5, $B$5, "floating", $D$5, $E$5, $F$5';
const ONE_OF_THREE = "BASKET.PRICE($A$5, B21:B23, $C$5, $D$5, $E$5, C21:C23, I21:I23, F21:H23, $G$5";
const barrier = (kind: string): string => `BARRIER.PRICE(${FIXED}, "${kind}", $H$5, 0, $G$5`;

/** A label, the call up to its options, and the options that are part of the contract. */
const PAYOFFS: readonly (readonly [label: string, call: string, options?: string])[] = [
  ["Digital, pays 1", `DIGITAL.PRICE(${FIXED}, $G$5`],
  ["Digital, pays the asset", `DIGITAL.PRICE(${FIXED}, $G$5`, "pays=asset; "],
  ["Down-and-out", barrier("down-and-out")],
  ["Down-and-in", barrier("down-and-in")],
  ["Down-and-out, on 12 dates", barrier("down-and-out"), "fixings=12; "],
  ["Asian, 12 fixings", `ASIAN.PRICE(${FIXED}, 12, $G$5`],
  ["Asian, geometric", `ASIAN.PRICE(${FIXED}, 12, $G$5`, "average=geometric; "],
  ["Asian, floating strike", `ASIAN.PRICE(${FLOATING}, 12, $G$5`],
  ["Asian, 6 of 12 fixed at 104", `ASIAN.PRICE(${FIXED}, 6, $G$5`, "pastFixings=6; pastAverage=104; "],
  ["Lookback", `LOOKBACK.PRICE(${FIXED}, $B$5, $G$5`],
  ["Lookback, floating strike", `LOOKBACK.PRICE(${FLOATING}, $B$5, $G$5`],
];

const GREEKS = "show=price,delta,gamma,vega,theta";
const HEADINGS = ["Price", "Delta", "Gamma", "Vega", "Theta", "Simulated", "Its error"];

/** The Greeks spill over five cells, and the second opinion over the next two. */
const row = (label: string, call: string, options = "") => [
  label,
  formula(`${call}, "${options}${GREEKS}")`),
  ...[null, null, null, null],
  formula(`${call}, "${options}method=mc; show=price,stderr")`),
];

export const otherPayoffs = example(
  {
    name: "Other payoffs",
    summary: "Digitals, barriers, Asians, lookbacks and baskets, each checked by simulation.",
    note: "Each row is priced twice: by its own method, with Greeks, and by simulation. The market data is made up.",
    columnWidths: [200, 76, 76, 76, 76, 92, 100, 92, 92],
    blocks: {
      A7: [["One asset", ...HEADINGS], ...PAYOFFS.map((payoff) => row(...payoff))],
      A20: [
        ["Asset", "Spot", "Vol", "Basket", "Spread", "Corr. first", "Corr. second", "Corr. third", "One of each"],
        ["First", 100, 0.25, 0.4, 1, 1, 0.6, 0.3, 1],
        ["Second", 95, 0.3, 0.4, -1, 0.6, 1, 0.4, 1],
        ["Third", 110, 0.2, 0.2, null, 0.3, 0.4, 1, 1],
      ],
      A25: [
        ["Several assets", ...HEADINGS],
        row("Basket of three", "BASKET.PRICE($A$5, B21:B23, $C$5, $D$5, $E$5, C21:C23, D21:D23, F21:H23, $G$5"),
        row("Spread of two, struck at 5", "BASKET.PRICE($A$5, B21:B22, 5, $D$5, $E$5, C21:C22, E21:E22, F21:G22, $G$5"),
        row("Best of three", ONE_OF_THREE, "combine=best; "),
        row("Worst of three", ONE_OF_THREE, "combine=worst; "),
      ],
    },
    styles: [
      ...["A7:H7", "A20:I20", "A25:H25"].map((range) => [range, STYLE.heading] as const),
      ...["A8:A18", "A21:A23", "A26:A29"].map((range) => [range, STYLE.right] as const),
      ["B8:H18", STYLE.price],
      ["B21:I23", { ...STYLE.input, ...STYLE.money }],
      ["C21:C23", STYLE.percent],
      ["B26:H29", STYLE.price],
    ],
  },
  inputs([
    ["Type", "call"],
    ["Spot", 100, STYLE.money],
    ["Strike", 100, STYLE.money],
    ["Years", 1, STYLE.money],
    ["Rate", 0.045, STYLE.percent],
    ["Vol", 0.25, STYLE.percent],
    ["Yield", 0.01, STYLE.percent],
    ["Barrier", 90, STYLE.money],
  ]),
);
