import { AS_OF, DATE, generatedQuotes, MARKET } from "./option-chain";
import { example, formula, inputs, STYLE } from "./layout";

const QUOTES = generatedQuotes([60, 116, 179, 361], [82, 85, 88, 91, 94, 97, 100, 103, 106, 109, 112, 115]);
const KNOTS = 10;
const LAST_ROW = 8 + QUOTES.length;
const LAST_KNOT_ROW = 20 + 4 * KNOTS;
const SURFACE = "$H$20#";

const UNLISTED = [
  ["put", 92.5, AS_OF + 88],
  ["call", 101, AS_OF + 150],
  ["call", 118, AS_OF + 270],
];
const priced = UNLISTED.map((option, at) => {
  const [type, strike, expiry] = ["H", "I", "J"].map((column) => `${column}${9 + at}`);
  return [
    ...option,
    formula(`SURFACE.PRICE(${type}, ${SURFACE}, ${strike}, ${expiry}, "show=price,vol,delta,digital")`),
  ];
});

export const volSurface = example(
  {
    name: "Vol surface",
    summary: "From a chain to a surface with no arbitrage, and from that to the prices of unlisted options.",
    note: "These quotes are generated, not market data, and the April 91 put is too dear on purpose. Select H20 and open the pane's Explore tab.",
    columnWidths: [88, 68, 68, 88, 64, 64, 16, 88, 60, 88, 88, 64, 64, 68],
    blocks: {
      A7: [["1. The chain"], ["Expiry", "Call bid", "Call ask", "Strike", "Put bid", "Put ask"], ...QUOTES],
      H7: [
        ["3. Options that are not listed"],
        ["Type", "Strike", "Expiry", "Price", "Vol", "Delta", "Digital"],
        ...priced,
      ],
      H13: [
        ["A barrier under the surface's local vol, and at its strike's vol alone"],
        ["Type", "Strike", "Years", "Kind", "Barrier", "Surface", "One vol"],
        [
          ...["call", 100, 0.75, "up-and-out", 120],
          formula(`SURFACE.BARRIER(H15, ${SURFACE}, I15, J15, K15, L15)`),
          formula("BARRIER.PRICE(H15, C5, I15, J15, B5, K17, K15, L15, 0, L17)"),
        ],
      ],
      H17: [["Its vol and yield"]],
      K17: [[formula(`SURFACE.VOL(${SURFACE}, I15, J15, "show=vol,yield")`)]],
      H19: [["2. The surface"], [formula(`SURFACE.FIT(A8:F${LAST_ROW}, A5, B5, C5, D5, "knots=${KNOTS}")`)]],
    },
    styles: [
      [`A9:F${LAST_ROW}`, { ...STYLE.input, ...STYLE.money }],
      ...["H9:J11", "H15:L15"].map((range) => [range, { ...STYLE.input, ...STYLE.money }] as const),
      ...["A7", "H7", "H13", "H19"].map((cell) => [cell, STYLE.section] as const),
      ["H17", STYLE.note],
      ...["A8:F8", "H8:N8", "H14:N14", "H20:N20"].map((range) => [range, STYLE.heading] as const),
      ...[`A9:A${LAST_ROW}`, "J9:J11", `H21:H${LAST_KNOT_ROW}`].map((range) => [range, DATE] as const),
      ...["K9:N11", "M15:N15", `I21:I${LAST_KNOT_ROW}`].map((range) => [range, STYLE.price] as const),
      [`J21:M${LAST_KNOT_ROW}`, STYLE.money],
      ...["L9:L11", "K17:L17", `L21:L${LAST_KNOT_ROW}`, `N21:N${LAST_KNOT_ROW}`].map(
        (range) => [range, STYLE.percent] as const,
      ),
    ],
  },
  inputs([
    ["Exercise", "european"],
    ["Rate", MARKET.rate, STYLE.percent],
    ["Spot", MARKET.spot, STYLE.money],
    ["As of", AS_OF, DATE],
  ]),
);
