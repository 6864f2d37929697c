import { example, formula, inputs, STYLE } from "./layout";

/** 4 January 2027, and the third Fridays of four months after it. */
const AS_OF = 46391;
const [FEBRUARY, MARCH, JUNE, SEPTEMBER] = [46437, 46465, 46556, 46647];

const POSITIONS = [
  ["ACME", 2000, 1, "stock", null, null, null, null, 176.4],
  ["ACME", -20, 100, "call", 200, MARCH, "american", 0.26, 4.1],
  ["ACME", 20, 100, "put", 170, JUNE, "american", 0.31, 8.2],
  ["ACME", -10, 100, "put", 155, JUNE, "american", 0.34, 4.6],
  ["ACME", 10, 100, "call", 210, SEPTEMBER, "american", 0.27, 8.9],
  ["BOLT", -500, 1, "stock", null, null, null, null, 64.8],
  ["BOLT", 30, 100, "call", 65, MARCH, "american", 0.42, 3.9],
  ["BOLT", 30, 100, "put", 60, MARCH, "american", 0.45, 3.7],
  ["BOLT", -25, 100, "call", 65, FEBRUARY, "american", 0.44, 2.9],
  ["BOLT", -15, 100, "put", 50, SEPTEMBER, "american", 0.48, 3.8],
  ["INDX", -1, 50, "future", null, MARCH, null, null, 5060],
  ["INDX", 2, 100, "put", 4500, JUNE, "european", 0.22, 84],
  ["INDX", -2, 100, "put", 4800, JUNE, "european", 0.19, 139],
  ["INDX", -2, 100, "call", 5300, JUNE, "european", 0.15, 102],
  ["INDX", 2, 100, "call", 5600, JUNE, "european", 0.14, 28],
];

const BOOK = "$A$17:$I$32, $K$17:$O$20, $A$5, $K$23:$M$29";

export const deskBook = example(
  {
    name: "Desk book",
    summary: "Stock, a future and options on three underlyings, with dates and dividends: net Greeks and a risk grid.",
    note: "Select the Greeks and open the pane's Explore tab. Paste your own positions over these. The data is made up.",
    columnWidths: [88, 76, 84, 84, 100, 88, 76, 64, 72, 16, 88, 88, 68, 68, 68, 68],
    blocks: {
      A7: [
        ["Net Greeks"],
        [formula(`BOOK.GREEKS(${BOOK}, "show=underlying,value,delta,cashDelta,cashGamma,vega,theta,rho,pnl")`)],
      ],
      K6: [["P&L as spots (down) and vols (across) move"], [null, -0.05, -0.02, 0, 0.02, 0.05]],
      K8: [-0.1, -0.05, -0.02, 0, 0.02, 0.05, 0.1].map((move) => [move]),
      L8: [[formula(`BOOK.PNL(${BOOK}, K8:K14, L7:P7)`)]],
      A16: [
        ["Positions"],
        ["Underlying", "Quantity", "Multiplier", "Type", "Strike", "Expiry", "Exercise", "Vol", "Cost"],
        ...POSITIONS,
      ],
      K16: [
        ["Market"],
        ["Underlying", "Spot", "Rate", "Yield", "Beta"],
        ["ACME", 185, 0.042, 0, 1.1],
        ["BOLT", 62.5, 0.042, 0, 1.6],
        ["INDX", 5000, 0.042, 0.014, 1],
      ],
      K22: [
        ["Dividends"],
        ["Underlying", "Ex-date", "Amount"],
        ...[46426, 46517, 46608].map((date) => ["ACME", date, 0.95]),
        ...[46451, 46542, 46633].map((date) => ["BOLT", date, 0.3]),
      ],
    },
    styles: [
      ...["A7", "K6", "A16", "K16", "K22"].map((cell) => [cell, STYLE.section] as const),
      ...["A8:I8", "A17:I17", "K17:O17", "K23:M23"].map((range) => [range, STYLE.heading] as const),
      ...["A18:I32", "K18:O20", "K24:M29"].map((range) => [range, STYLE.input] as const),
      ...["K8:K14", "L7:P7"].map((range) => [range, { ...STYLE.input, ...STYLE.move }] as const),
      ...["B9:I12", "L8:P14"].map((range) => [range, STYLE.signed] as const),
      ...["E18:E32", "I18:I32", "L18:L20", "M24:M29"].map((range) => [range, STYLE.money] as const),
      ...["F18:F32", "L24:L29"].map((range) => [range, STYLE.expiry] as const),
      ...["H18:H32", "M18:N20"].map((range) => [range, STYLE.percent] as const),
      ["A9:A12", STYLE.right],
      ["A12:I12", STYLE.total],
    ],
  },
  inputs([["As of", AS_OF, STYLE.expiry]]),
);
