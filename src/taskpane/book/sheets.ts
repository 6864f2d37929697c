// What the pane shows of a book, as sheets of formulas that follow the book's cells.
import { columnName } from "../../host/address";
import type { SheetPlan, SheetValue } from "../../host/sheet-plan";
import { formula, STYLE, TITLE_STYLES } from "../examples/layout";
import type { Book, BookCall } from "./book";

export const PAYOFF_TITLE = "P&L against spot";
export const GRID_TITLE = "Spot and vol grid";

const titleOf = (title: string, book: Book, { underlying }: BookCall, note: string): SheetValue[][] => [
  [title],
  [`${underlying ? `${underlying} in the` : "The"} book from ${book.source}. ${note}`.trim()],
];

interface Payoff {
  readonly spots: readonly number[];
  readonly later: number | string;
  readonly positions: number;
}

export function payoffSheet(book: Book, call: BookCall, { spots, later, positions }: Payoff): SheetPlan {
  const { underlying } = call;
  const last = 7 + spots.length;
  // With room for as many positions again.
  const read = (column: string): string => `${column}5:${column}${24 + 2 * positions}`;
  return {
    name: PAYOFF_TITLE,
    columnWidths: [88, 104, 104, 104, 24, 88, 96],
    blocks: {
      A1: titleOf(PAYOFF_TITLE, book, call, "P&L is from cost. The later date may be a date or a count of days."),
      A4: [
        ["Spot now", "Days left", "Later date", "Today"],
        [formula("S5"), formula(`365*MINIFS(${read("U")}, ${read("Q")}, "<>0")`), later, 0],
      ],
      A7: [["Spot", "At expiry", "Later", "Today"], ...spots.map((spot) => [spot])],
      B8: [[book.formula(call, [`A8:A${last}/A5-1`, "0", "B5:D5"])]],
      F4: [["At expiry", ""], [book.formula({ name: "BOOK.PROFILE", underlying })]],
      P3: [["The book as it was read"], [book.formula({ name: "BOOK.POSITIONS", underlying })]],
    },
    styles: [
      ...TITLE_STYLES,
      ...["A4:D4", "A7:D7", "F4:G4", "P4:Y4"].map((range) => [range, STYLE.heading] as const),
      ["F4", { align: "left" }],
      ["P3", STYLE.section],
      ["A5", STYLE.money],
      ["C5", STYLE.input],
      [`A8:A${last}`, STYLE.input],
      [`A8:D${last}`, STYLE.money],
      ["G5:G14", { ...STYLE.money, ...STYLE.right }],
      ["G8", STYLE.percent],
    ],
    chart: {
      title: PAYOFF_TITLE,
      data: `A7:D${last}`,
      corners: ["F16", "N36"],
      x: { title: "Spot" },
      y: { title: "P&L" },
    },
  };
}

export interface Moves {
  readonly spots: readonly number[];
  readonly vols: readonly number[];
  readonly days: number | string;
}

export function gridSheet(book: Book, call: BookCall, { spots, vols, days }: Moves): SheetPlan {
  const [right, last] = [columnName(vols.length), 6 + spots.length];
  return {
    name: GRID_TITLE,
    columnWidths: new Array<number>(vols.length + 1).fill(96),
    blocks: {
      A1: titleOf(
        GRID_TITLE,
        book,
        call,
        "The change in its value, with spot moves down the side and vol moves along the top.",
      ),
      A4: [["Days ahead", days]],
      A6: [["Spot \\ vol", ...vols], ...spots.map((move) => [move])],
      B7: [[book.formula(call, [`A7:A${last}`, `B6:${right}6`, "B4"])]],
    },
    styles: [
      ...TITLE_STYLES,
      ["A6", STYLE.heading],
      ["B4", STYLE.input],
      ...[`B6:${right}6`, `A7:A${last}`].map((range) => [range, { ...STYLE.input, ...STYLE.move }] as const),
      [`B7:${right}${last}`, STYLE.signed],
    ],
  };
}

/** `rows` counts those of the result, with its header. */
export function greeksSheet(title: string, book: Book, call: BookCall, rows: number): SheetPlan {
  const last = 23 + rows;
  return {
    name: title,
    columnWidths: [96, 96, 88, 104, 96, 88, 88, 88, 400],
    blocks: {
      A1: titleOf(title, book, call, "Vega and rho are per point, and theta per day."),
      A4: [[book.formula(call)]],
    },
    styles: [
      ...TITLE_STYLES,
      ["A4:I4", STYLE.heading],
      ["I4", { align: "left" }],
      [`A4:A${last}`, { align: "left" }],
      [`A5:A${last}`, STYLE.expiry],
      [`B5:H${last}`, STYLE.money],
    ],
  };
}
