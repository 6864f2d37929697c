// What a curve's title, headers, spare columns and sizes say against reading it as one curve of plain zero rates.
import { quoted } from "../cells/cell";
import { badInput, rounded, slip } from "../refusal";
import type { Assignment } from "./assignments";
import { type CurveRole, namesOtherRates, ZERO } from "./curve";
import { keyOf } from "./heading";
import type { ReadTable } from "./read-table";
import { isFilled, isWord, textOf } from "./rows";
import { type SpareColumn, spareColumnsIn } from "./spare-columns";

type CurveTable = ReadTable<CurveRole>;

/** The header of the rates, then the titles and notes. */
const wordsAbout = ({ layout, captions }: CurveTable): string[] => [
  layout.blocks[0].columns.rate?.header ?? "",
  ...captions.flatMap(({ row, layout }) => (layout ? [] : row.map(textOf).join(" ").trim())),
];

const COMPOUNDING =
  /\b(?:continuous|cont\b|semi(?=.?ann|\))|simple(?= (?:rate|zero|int|comp|act)|[,)]|$)|(?:annual|quarterly|monthly|daily)(?=(?:ly)?[ -]comp)|annual(?=ly\))|(?<=(?:compound\w*\W+|effective ))(?:annual|quarterly|monthly|daily))/m;
const BASIS = /\b(?:act(?:ual)?|30e?) ?\/ ?(?:36[05]|act)/i;

/** The compounding and day count that the header or a title states. */
export function statedConventions(table: CurveTable): { compounding?: string; basis?: string } {
  const text = wordsAbout(table).join("\n").replaceAll("_", " ").toLowerCase();
  const word = COMPOUNDING.exec(text)?.[0];
  const compounding = word === "semi" ? "semiannual" : word === "cont" ? "continuous" : word;
  return { compounding, basis: BASIS.exec(text)?.[0] };
}

const INSTRUMENT = /^(?:\S+ )?(?:swaps?|irs|par|fras?|futures?)(?: \S+)?$/i;

/** Refuses rates that a title or a column of instruments shows to be par, swap or forward rates. */
export function checkZeroRates(table: CurveTable, columns?: readonly Assignment[]): void {
  const about = wordsAbout(table);
  if (about.some((text) => ZERO.test(text))) return;
  const cells = spareColumnsIn(table.layout, columns).flatMap(({ cellOf }) => table.entries.map(cellOf).map(textOf));
  const said = about.find(namesOtherRates) ?? cells.find((text) => INSTRUMENT.test(text));
  if (said)
    throw badInput(
      `points says ${quoted(said)}, so does not hold zero rates, and a curve is not bootstrapped. Give zero rates under "Zero rate", or discount factors.`,
    );
}

const NAMING =
  /^(?:ccy|curr|currency|curve|index|country|asof|(?:curve|quote|valuation|asof|trade)date)(?:name|id|code)?$/;
const CURRENCY = /^(?:USD|EUR|GBP|JPY|CHF|CAD|AUD|NZD|SEK|NOK|DKK|CN[YH]|HKD|SGD|INR|KRW|BRL|MXN|ZAR|PLN|TRY)\b/;

function twoCurves(table: CurveTable, { name, cellOf }: SpareColumn): string[] | undefined {
  const cells = table.entries.map(cellOf).filter(isFilled);
  const isCurrency = cells.every((cell) => CURRENCY.test(textOf(cell)));
  const names = [...new Set(cells.map((cell) => (isCurrency ? textOf(cell).slice(0, 3) : textOf(cell))))];
  // Each point has a maturity of its own, where the day of the quotes repeats.
  const isDay =
    2 * names.length <= cells.length &&
    cells.every((cell) => table.dates.dateOf(cell)) &&
    !/start|settle|effect/i.test(name);
  // A data frame's index numbers the rows, and one curve may be built on several indices of rates.
  const isNaming =
    NAMING.test(keyOf(name)) && (keyOf(name) !== "index" || (cells.every(isWord) && 2 * names.length <= cells.length));
  return names.length > 1 && (isCurrency || isDay || isNaming) ? names : undefined;
}

/** Refuses the points of two currencies, curves or days. */
export function checkOneCurve(table: CurveTable, columns?: readonly Assignment[]): void {
  for (const column of spareColumnsIn(table.layout, columns)) {
    const [first, second] = twoCurves(table, column) ?? [];
    if (second)
      throw badInput(
        `points has both ${quoted(first)} and ${quoted(second)} under ${quoted(column.name)}. Select the rows of one curve.`,
      );
  }
}

/** Few curves leave these bounds, or climb this far from end to end. Points near 0 do both. */
const USUAL = { least: -0.02, most: 0.25, spread: 0.08 };

/** Refuses plain numbers that are more likely points under 1, or discount factors, than decimals. */
export function checkDecimals(table: CurveTable): void {
  const { unit, header, index } = table.layout.blocks[0].columns.rate!;
  if (unit || /decimal/i.test(header)) return;
  const plain = table.entries.filter(({ row }) => !String(row[index]).includes("%"));
  const rates = plain
    .map((entry) => table.cell(entry, "rate"))
    .filter((cell): cell is number => typeof cell === "number" && cell !== 0);
  const [least, most] = [Math.min(...rates), Math.max(...rates)];
  const isSteep = most > 0.1 && most - least > USUAL.spread && most > 2 * least;
  if (least >= USUAL.least && most <= USUAL.most && !isSteep) return;
  const rate = most > -least ? most : least;
  const factors = least > 0 && most > 0.8 ? ' If these are discount factors, head them "Discount factor".' : "";
  throw slip(
    `points has the rate ${rounded(rate)}, which is ${rounded(100 * rate)}% a year.${factors} If they are points, enter them as percentages, such as ${rounded(rate)}%.`,
  );
}
