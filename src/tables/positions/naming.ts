// The column that names the underlyings, where only the market or the other figures show which it is.
import type { Assignment } from "../assignments";
import type { Paced } from "../paced";
import type { ReadTable } from "../read-table";
import { figureIn, isWord, mostly, textOf } from "../rows";
import { rawCell } from "../scan";
import { isOrdinary, isWaived, sparesIn, valuesUnder } from "../suspect-columns";
import { isOptionRow } from "./money";
import type { PositionRole } from "./vocabulary";

type Table = ReadTable<PositionRole>;

export interface Listing {
  lists(name: string): boolean;
  readonly hasSpots: boolean;
}

/** Whether the figures in a column are about the size of their rows' strikes, or of their stocks' prices. */
function suitsPrices(table: Table, index: number): boolean {
  const ratios = table.entries.flatMap((entry, at) => {
    const price = figureIn(rawCell(entry, isOptionRow(table, at) ? "strike" : "price")) || table.contracts[at]?.strike;
    const figure = figureIn(entry.row[index] ?? null);
    return price && figure ? Math.abs(Math.log(Math.abs(price / figure))) / (isOptionRow(table, at) ? 0.7 : 0.1) : [];
  });
  return mostly(ratios, (ratio) => Number(ratio) < 1);
}

/** Its index, if the table was not read with it as the names alone. */
export function* namingColumn(
  table: Table,
  assignments: readonly Assignment[] | undefined,
  market: Listing | undefined,
): Paced<number | undefined> {
  const { spot, underlying } = table.layout.blocks[0].columns;
  if (isWaived("underlying", assignments) || (underlying && underlying.tier < 0)) return undefined;
  if (spot && spot.tier > 0 && /^(?:underlying|stock)$/.test(spot.name)) {
    const values = valuesUnder(table.entries, spot.index);
    if (values.some((cell) => market?.lists(textOf(cell)))) return spot.index;
    if (underlying?.index === spot.index && (market?.hasSpots || !suitsPrices(table, spot.index))) return spot.index;
  }
  if (!market || underlying || table.has("symbol") || table.contracts.some(Boolean)) return undefined;
  return (yield* sparesIn(table.entries, assignments)).find(
    (spare) => !isOrdinary(spare) && spare.values.some((cell) => isWord(cell) && market.lists(textOf(cell))),
  )?.index;
}
