// What the headings above a run of rows say of them all, and what the title says of the table.
import type { Side } from "../../engine/market/contract";
import { type CaptionDate, spotInTitle } from "../captions";
import { figureIn, type Row, textOf } from "../rows";
import { rawCell } from "../scan";
import { sidesNamed } from "./blocks";
import { PRICE_ROLES } from "./roles";
import type { ChainTable } from "./listing";

export interface Section {
  readonly expiry?: CaptionDate;
  readonly side?: Side;
  /** A ticker that stands alone above them. */
  readonly ticker?: string;
}

const tickerIn = (row: Row): string | undefined => {
  const [first, second] = row.map(textOf).filter(Boolean);
  return !second && /^[$^.]?[A-Z][A-Z\d.]{0,7}$/.test(first) && sidesNamed(row).length === 0 && !/^[CP]E$/.test(first)
    ? first
    : undefined;
};

/** One for each entry. Entries under the same headings share theirs. */
export function sectionsOf({ entries, captions }: ChainTable): Section[] {
  const sections = new Array<Section>(entries.length).fill({});
  let section: Section = {};
  for (const [at, { row, layout, dates, entriesAbove }] of captions.entries()) {
    if (layout?.blocks[0].side) section = { ...section, side: undefined };
    if (!layout) {
      const sides = sidesNamed(row);
      section = {
        ticker: tickerIn(row) ?? section.ticker,
        expiry:
          dates.find(({ meaning }) => meaning === "expiry") ?? dates.find(({ meaning }) => !meaning) ?? section.expiry,
        side: sides.length === 0 ? section.side : sides.length === 1 ? sides[0] : undefined,
      };
    }
    sections.fill(section, entriesAbove, captions[at + 1]?.entriesAbove);
  }
  return sections;
}

/** The underlying's price above the first contract: in the title, or in a row of its own under the header. */
export function titleSpotOf({ captions, figures, layout }: ChainTable): number | undefined {
  const above = captions.filter(({ entriesAbove }) => entriesAbove === 0);
  const title = above.filter((caption) => !caption.layout?.blocks.some(({ columns }) => columns.strike));
  const [block] = layout.blocks;
  const ownRows = above
    .slice(above.map((caption) => Boolean(caption.layout)).lastIndexOf(true) + 1)
    .filter(({ row }) => textOf(rawCell({ row, block }, "symbol")));
  const prices = ownRows.flatMap(({ row }) =>
    [...PRICE_ROLES].reverse().flatMap((role) => figureIn(rawCell({ row, block }, role)) || []),
  );
  const rows = title.map(({ row }) => row);
  return prices[0] ?? spotInTitle(rows, figures.mark);
}
