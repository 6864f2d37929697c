import type { SheetPlan } from "../../host/sheet-plan";
import { example, formula, inputs, STYLE } from "./layout";

/** Each leg's lots, type, strike and days. */
const STRATEGIES = {
  "Bull call spread": [
    [1, "call", 100, 60],
    [-1, "call", 110, 60],
  ],
  "Long straddle": [
    [1, "call", 100, 60],
    [1, "put", 100, 60],
  ],
  "Iron condor": [
    [1, "put", 85, 60],
    [-1, "put", 90, 60],
    [-1, "call", 110, 60],
    [1, "call", 115, 60],
  ],
  "Call calendar": [
    [-1, "call", 100, 30],
    [1, "call", 100, 90],
  ],
};

const MOST_LEGS = 6;
const FIRST_ROW = 7;
const ROWS_EACH = MOST_LEGS + 4;

function strategy([name, legs]: [string, (string | number)[][]], place: number): Pick<SheetPlan, "blocks" | "styles"> {
  const top = FIRST_ROW + place * ROWS_EACH;
  const [header, first, last] = [top + 1, top + 2, top + 1 + MOST_LEGS];
  return {
    blocks: {
      [`A${top}`]: [[name], ["Lots", "Type", "Strike", "Days", "Cost"], ...legs],
      [`G${header}`]: [["At first expiry", ""], [formula(`BOOK.PROFILE(A${header}:E${last}, $A$4:$E$5)`)]],
    },
    styles: [
      [`A${top}`, STYLE.section],
      [`A${header}:E${header}`, STYLE.heading],
      [`G${header}:H${header}`, { ...STYLE.heading, align: "left" }],
      [`A${first}:E${last}`, STYLE.input],
      [`H${first}:H${last + 2}`, { ...STYLE.money, ...STYLE.right }],
      [`H${first + 3}`, STYLE.percent],
    ],
  };
}

const LAID_OUT = Object.entries(STRATEGIES).map(strategy);

export const strategies = example(
  {
    name: "Strategies",
    summary: "A spread, a straddle, a condor and a calendar: cost, most profit and loss, and break-evens.",
    note: "Select a result and open the pane's Explore tab for its diagram. A leg with no cost is bought at today's value.",
    columnWidths: [72, 72, 72, 72, 88, 24, 104, 88],
    blocks: Object.assign({}, ...LAID_OUT.map(({ blocks }) => blocks)),
    styles: LAID_OUT.flatMap(({ styles }) => styles),
  },
  inputs([
    ["Spot", 100, STYLE.money],
    ["Rate", 0.045, STYLE.percent],
    ["Yield", 0, STYLE.percent],
    ["Vol", 0.25, STYLE.percent],
    ["Multiplier", 100],
  ]),
);
