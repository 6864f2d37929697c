import { example, formula, inputs, STYLE } from "./layout";

const TERMS = "$A$5, $B$5, $C$5, $D$5, $E$5";
const GREEKS = ["Price", "Delta", "Gamma", "Vega", "Theta", "Rho"];

const american = (options = "") => formula(`AMER.GREEKS(${TERMS}, $F$5, "future"${options && `, , "${options}"`})`);

export const futuresOption = example(
  {
    name: "Futures option",
    summary: "An option on a future: American, European, the spreadsheet approximations and the normal model.",
    note: 'A yield of "future" makes the spot a futures price, which rho holds still. The market data is made up.',
    columnWidths: [220, 84, 84, 100, 84, 84, 84],
    blocks: {
      A7: [
        ["Method", ...GREEKS],
        ["American", american()],
        ["Barone-Adesi-Whaley", american("method=baw")],
        ["Bjerksund-Stensland 1993", american("method=bjerksund-1993")],
        ["Bjerksund-Stensland 2002", american("method=bjerksund-2002")],
        ["European, Black-76", formula(`BLACK.GREEKS(${TERMS}, $F$5)`)],
        ["European, normal model", formula(`BACHELIER.GREEKS(${TERMS}, $B$14)`)],
        ["Normal vol with Black's price", formula(`BACHELIER.IMPVOL(${TERMS}, $B$12)`)],
      ],
      A16: [
        ["A calendar spread", "Spread", "Strike", "Normal vol"],
        ["It trades below 0", -1.4, -1, 2.5],
      ],
      A19: [
        ["Option on the spread", ...GREEKS],
        ["European, normal model", formula("BACHELIER.GREEKS($A$5, $B$17, $C$17, $D$5, $E$5, $D$17)")],
      ],
    },
    styles: [
      ...["A7:G7", "A16:D16", "A19:G19"].map((range) => [range, STYLE.heading] as const),
      ...["A8:A14", "A17", "A20"].map((range) => [range, STYLE.right] as const),
      ["B8:G14", STYLE.price],
      ["B17:D17", { ...STYLE.input, ...STYLE.money }],
      ["B20:G20", STYLE.price],
    ],
  },
  inputs([
    ["Type", "put"],
    ["Future", 72.5, STYLE.money],
    ["Strike", 75, STYLE.money],
    ["Expiry", "9m"],
    ["Rate", 0.045, STYLE.percent],
    ["Vol", 0.32, STYLE.percent],
  ]),
);
