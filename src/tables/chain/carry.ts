// What a chain's own columns say of its forwards. They are read only where calls and puts do not give those.
import { quoted } from "../../cells/cell";
import { median } from "../../engine/market/quotes";
import { badInput } from "../../refusal";
import { unpaced } from "../paced";
import { figureIn } from "../rows";
import { type ChainTable, type Listing, orMissing } from "./listing";
import { figureOf } from "./terms";

/** No stock yields more, so a larger number is in points. */
const MOST_YIELD = 0.25;

function rateIn(table: ChainTable, listings: readonly Listing[], role: "yield" | "borrow"): number | undefined {
  if (!table.has(role)) return undefined;
  unpaced(table.trust([role]));
  const rates = listings.flatMap(({ entry }) => figureIn(table.cell(entry, role)) ?? []);
  const stated = rates.filter(Boolean);
  const found = stated.length > 0 ? median(stated) : rates[0];
  if (!(Math.abs(found) > MOST_YIELD)) return found;
  const { header } = listings[0].entry.block.columns[role] ?? { header: role };
  throw badInput(
    `table has ${found} under ${quoted(header)}. If that is ${found}%, head the column "${header} (%)". If not, give the whole yield as "yield=" in the options.`,
  );
}

export function yieldIn(table: ChainTable, listings: readonly Listing[]): number | undefined {
  const [paid, borrow] = [rateIn(table, listings, "yield"), rateIn(table, listings, "borrow")];
  return paid === undefined && !borrow ? undefined : (paid ?? 0) + (borrow ?? 0);
}

export function forwardIn(table: ChainTable, listings: readonly Listing[]): number | undefined {
  if (!table.has("forward")) return undefined;
  unpaced(table.trust(["forward"]));
  const forwards = listings.map(({ entry }) => orMissing(figureOf(table, entry, "forward"))).filter(Boolean);
  return forwards.length > 0 ? median(forwards) : undefined;
}
