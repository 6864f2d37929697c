import { DELTA_CONVENTIONS } from "../../engine/european/delta-conventions";
import { example, formula, inputs, STYLE } from "./layout";

const MARKET = "$D$5, $E$5, $F$5";
const OPTION = `$A$5, $B$5, $C$5, ${MARKET}`;
const GREEKS = "show=price,delta,vega,theta";

const CONVENTIONS = DELTA_CONVENTIONS.map((convention, index) => {
  const options = `"convention=" & $A${8 + index}`;
  const strikeAt = (type: string, delta: number) =>
    formula(`BS.STRIKE("${type}", $B$5, ${delta}, ${MARKET}, $G$5, ${options})`);
  const delta = formula(`BS.DELTA(${OPTION}, $G$5, , ${options})`);
  return [
    convention,
    delta,
    strikeAt("put", 0.1),
    strikeAt("put", 0.25),
    strikeAt("call", 0.25),
    strikeAt("call", 0.1),
  ];
});

const doubleBarrier = (kind: string) =>
  formula(`DOUBLEBARRIER.PRICE(${OPTION}, "${kind}", $H$5, $I$5, $G$5, "${GREEKS}")`);
const touch = (kind: string, levels: string, options = "") =>
  formula(`TOUCH.PRICE("${kind}", $B$5, ${MARKET}, ${levels}, $G$5, "${options}${GREEKS}")`);

export const fxOption = example(
  {
    name: "FX option",
    summary: "A currency option's delta and strikes by each convention, with double barriers and touches.",
    note: "EUR/USD, in dollars per euro. The foreign rate is the yield. The market data is made up.",
    columnWidths: [190, 84, 84, 84, 84, 84, 76, 70, 70],
    blocks: {
      A7: [["Delta convention", "Delta", "10Δ put", "25Δ put", "25Δ call", "10Δ call"], ...CONVENTIONS],
      A13: [
        ["Per euro", "Price", "Delta", "Vega", "Theta"],
        ["Vanilla", formula(`BS.PRICE(${OPTION}, $G$5, , "${GREEKS}")`)],
        ["Double knock-out", doubleBarrier("out")],
        ["Double knock-in", doubleBarrier("in")],
      ],
      A18: [
        ["Per dollar paid", "Price", "Delta", "Vega", "Theta"],
        ["Double no-touch", touch("no-touch", "$H$5, $I$5")],
        ["Touch of either", touch("touch", "$H$5, $I$5")],
        ["Touch of upper, paid at hit", touch("touch", "0, $I$5", "pays=hit; ")],
      ],
    },
    styles: [
      ...["A7:F7", "A13:E13", "A18:E18"].map((range) => [range, STYLE.heading] as const),
      ...["A8:A11", "A14:A16", "A19:A21"].map((range) => [range, STYLE.right] as const),
      ["B8:F11", STYLE.price],
      ["B14:E16", STYLE.finePrice],
      ["B19:E21", STYLE.price],
    ],
  },
  inputs([
    ["Type", "call"],
    ["Spot", 1.085, STYLE.price],
    ["Strike", 1.1, STYLE.price],
    ["Expiry", "6m"],
    ["USD rate", 0.045, STYLE.percent],
    ["Vol", 0.08, STYLE.percent],
    ["EUR rate", 0.025, STYLE.percent],
    ["Lower", 1.02, STYLE.price],
    ["Upper", 1.18, STYLE.price],
  ]),
);
