import { example, formula, inputs, STYLE } from "./layout";

const STRIKES = [70, 80, 90, 100, 110, 120, 130, 140, 150];

/** The European price, the American with its premium and whether to exercise now, down a column of strikes. */
function side(type: string): ReturnType<typeof formula>[][] {
  const contract = `"${type}", $A$5, $A$15:$A$23, $B$5, $C$5, $D$5, 0, $A$9:$B$11`;
  return [[formula(`BS.PRICE(${contract})`), formula(`AMER.PRICE(${contract}, "show=price,premium,exercise")`)]];
}

const HEADINGS = ["European", "American", "Premium", "Exercise now"];

export const earlyExercise = example(
  {
    name: "American and European",
    summary: "What early exercise adds across strikes, with cash dividends.",
    note: "Early exercise pays for a call only just before an ex-date, and for a put when the interest on its strike outweighs waiting.",
    columnWidths: [88, 88, 88, 88, 100, 88, 88, 88, 100],
    blocks: {
      A7: [["Cash dividends"], ["Years", "Amount"], [0.2, 1.25], [0.45, 1.25], [0.7, 1.25]],
      B13: [["Calls", null, null, null, "Puts"]],
      A14: [["Strike", ...HEADINGS, ...HEADINGS], ...STRIKES.map((strike) => [strike])],
      B15: side("call"),
      F15: side("put"),
    },
    styles: [
      ["A7", STYLE.section],
      ["A8:B8", STYLE.heading],
      ["A9:B11", { ...STYLE.input, ...STYLE.money }],
      ["B13:I13", STYLE.section],
      ["A14:I14", STYLE.heading],
      ["A15:A23", { ...STYLE.input, ...STYLE.money }],
      ["B15:D23", STYLE.price],
      ["F15:H23", STYLE.price],
      ["B15:I23", STYLE.right],
    ],
  },
  inputs([
    ["Spot", 100, STYLE.money],
    ["Years", 0.75, STYLE.money],
    ["Rate", 0.06, STYLE.percent],
    ["Vol", 0.22, STYLE.percent],
  ]),
);
