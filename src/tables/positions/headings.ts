// What the title of a table of positions, and the headings of its sections, say of its quantities.
import { quoted } from "../../cells/cell";
import { badInput } from "../../refusal";
import type { ReadTable } from "../read-table";
import { figureIn, isFilled, textOf } from "../rows";
import { directionIn } from "../words";
import { isShortIn } from "./quantity";
import type { PositionRole } from "./vocabulary";

export interface Headings {
  /** The entries that are short only because of the section that they are in. */
  readonly sold: ReadonlySet<number>;
  readonly multiplier?: number;
  readonly isInContracts: boolean;
}

type Table = ReadTable<PositionRole>;

interface Heading {
  readonly text: string;
  readonly entriesAbove: number;
}

/** "Short strangle" is no side, as some strategies that are sold have legs that are bought. */
const FILLER = /\b(?:open|positions?|options?|holdings?|calls?|puts?|stocks?|equities|securities|legs?|book|and)\b/gi;

function sideOf({ text }: Heading): 1 | -1 | undefined {
  const word = text.replace(FILLER, "").replace(/\b(long|short)s\b/i, "$1");
  return /\p{L}{3}|\p{Script=Han}/u.test(word) ? directionIn(word) : undefined;
}

function soldIn({ entries, has }: Table, headings: readonly Heading[]): Set<number> {
  const sold = new Set<number>();
  if ((["side", "long", "short"] as const).some(has)) return sold;
  const sides = headings.map(sideOf);
  const sections = headings.filter(({ entriesAbove }) => entriesAbove > 0 && entriesAbove < entries.length);
  const isClear = sides.includes(1) && sections.every(sideOf);
  for (const [at, { text, entriesAbove: start }] of headings.entries()) {
    if (sides[at] !== -1) continue;
    const next = headings.find((one, place) => place > at && (sides[place] ?? one.entriesAbove > start));
    const under = entries.slice(start, next?.entriesAbove);
    if (under.length === 0 || under.some(isShortIn)) continue;
    if (!isClear)
      throw badInput(
        `positions has the heading ${quoted(text)} over quantities with no sign. Put a minus on those that are short, or add a column of "buy" and "sell".`,
      );
    under.forEach((_, place) => sold.add(start + place));
  }
  return sold;
}

const SIZE = /\b(?:multiplier|(?:contract|lot) size|shares per contract)\s*(?:is|of|[:=])?\s*[x×]?\s*(\d[\d.,]*\d|\d)/i;
const COUNTED_IN = /\b(?:quantit(?:y|ies)|qty|positions?|units|shares|sizes?)\W+(?:are |is |shown |stated )*(?:in\W+)?/;
const SCALED = new RegExp(`${COUNTED_IN.source}(?:thousands|millions|hundreds|000s?)\\b`, "i");
const IN_CONTRACTS = new RegExp(`${COUNTED_IN.source}(?:lots|contracts)\\b`, "i");

export function headingsOf(table: Table): Headings {
  const headings = table.captions
    .filter(({ layout }) => !layout)
    .map(({ row, entriesAbove }) => ({ text: row.filter(isFilled).map(textOf).join(" ").slice(0, 200), entriesAbove }));
  const { quantity, lots } = table.layout.blocks[0].columns;
  const scaled = headings.find(({ text }) => SCALED.test(text));
  if (scaled && !(quantity ?? lots)?.unit)
    throw badInput(
      `positions says ${quoted(scaled.text)}. Put the unit in the quantity's header, as in "Qty (000s)", or enter whole quantities and leave that row out.`,
    );
  const [multiplier, other] = new Set(headings.flatMap(({ text }) => figureIn(SIZE.exec(text)?.[1] ?? null) || []));
  if (other && !table.has("multiplier"))
    throw badInput(`positions states the multipliers ${multiplier} and ${other}. Give each row its own, in a column.`);
  return {
    sold: soldIn(table, headings),
    multiplier: other ? undefined : multiplier,
    isInContracts:
      /\b(?:lots|contracts)\b/i.test(quantity?.header ?? "") || headings.some(({ text }) => IN_CONTRACTS.test(text)),
  };
}
