// A listed contract's type, strike and prices.
import { type CellError, type InputCell, isBlank, isCellError, quoted } from "../../cells/cell";
import { CALL, PUT, type Side, sideName } from "../../engine/market/contract";
import { type Paced, paced } from "../paced";
import { figureIn } from "../rows";
import { rawCell } from "../scan";
import { type ContractName, strikeAgrees } from "../symbols";
import { optionSideIn } from "../words";
import type { PriceRole } from "./roles";
import { type ChainEntry, type ChainTable, type Figure, spoilt } from "./listing";
import type { Section } from "./sections";

const otherSide = (side: Side): Side => (side === CALL ? PUT : CALL);

/** What an entry's symbol says. Half a row that has none is the other side of the contract in its other half. */
export function nameOf({ entries, contracts }: ChainTable, at: number): ContractName | undefined {
  const { layout, block } = entries[at];
  if (contracts[at] || layout.blocks.length < 2) return contracts[at];
  const twin = contracts[block === layout.blocks[0] ? at + 1 : at - 1];
  return twin && { ...twin, side: otherSide(twin.side) };
}

const STRIKE_AND_TYPE =
  /^\s*(?:(?<before>c|p|call|put)[\s-]*)?(?<strike>[$\d][\d.,]*)(?:[\s-]*(?<after>c|p|ce|pe|call|put))?\s*$/i;

/** The parts of a strike that has its type with it, as "50.00C" and "C50" do. */
function strikeAndType(cell: InputCell): { strike: string; type: string } | undefined {
  const { before, strike, after } = (typeof cell === "string" && STRIKE_AND_TYPE.exec(cell)?.groups) || {};
  return before || after ? { strike, type: before ?? after } : undefined;
}

/** The side in a column of them, which may be headed "Is Call" and hold yes or no. */
function typeOf(entry: ChainEntry): Side | undefined {
  const [cell, name] = [rawCell(entry, "type"), entry.block.columns.type?.name ?? ""];
  // In the FIX protocol, PutOrCall is 0 for a put.
  const asked = name === "isput" ? PUT : name === "iscall" || name === "putorcall" ? CALL : undefined;
  const answer = asked && /^(?:(y|yes|true|1)|n|no|false|0)$/i.exec(String(cell).trim());
  return answer ? (answer[1] ? asked : otherSide(asked)) : optionSideIn(cell);
}

export function figureOf(
  table: ChainTable,
  entry: ChainEntry,
  role: PriceRole | "strike" | "spot" | "forward",
): Figure {
  const column = entry.block.columns[role];
  if (!column) return 0;
  const written = entry.row[column.index] ?? null;
  const cell = table.figures.read((role === "strike" && strikeAndType(written)?.strike) || written, column);
  // Some feeds write -1 for a price that they do not have.
  if (typeof cell === "number") return Math.max(cell, 0);
  if (isBlank(cell)) return 0;
  if (!isCellError(cell))
    return figureIn(cell) ?? spoilt(entry, `${role} ${quoted(cell)} is not a number. Mend that cell.`);
  // #N/A is how a live feed says that there is no quote.
  if (cell.error === "#N/A") return 0;
  return { ...spoilt(entry, `${role} is ${cell.error}. Mend that cell.`), error: cell.error };
}

export function strikeOf(table: ChainTable, entry: ChainEntry, name: ContractName | undefined): number | CellError {
  const strike = figureOf(table, entry, "strike");
  if (!name) return strike || spoilt(entry, "the strike is missing. Mend that cell.");
  if (!strike || isCellError(strike) || strikeAgrees(strike, name)) return name.strike;
  return spoilt(entry, `strike ${strike} is not the ${name.strike} of its symbol. Mend one of them.`);
}

/** Where nothing labels the two halves of a table, the calls are the half that gets cheaper as the strike rises. */
export function* leftSideOf(table: ChainTable): Paced<Side> {
  let votes = 0;
  const previous: { strike: number; price: number }[] = [];
  yield* paced(table.entries, (entry) => {
    const { layout, block } = entry;
    if (layout.blocks.length < 2 || block.side) return;
    const half = layout.blocks.indexOf(block);
    const prices = (["ask", "mid", "last", "bid"] as const).map((role) => figureOf(table, entry, role));
    const [strike, price] = [figureOf(table, entry, "strike"), prices.find(Boolean)];
    if (typeof strike !== "number" || typeof price !== "number") return;
    const last = previous[half];
    if (last) votes += (half === 0 ? -1 : 1) * Math.sign((strike - last.strike) * (price - last.price));
    previous[half] = { strike, price };
  });
  return votes < 0 ? PUT : CALL;
}

/** `undefined` if the table does not say. */
export function sideOf(
  entry: ChainEntry,
  name: ContractName | undefined,
  section: Section,
  left: Side,
): Side | CellError | undefined {
  const { block, layout } = entry;
  const isAlone = layout.blocks.length === 1;
  const cell = rawCell(entry, "type");
  const typed = typeOf(entry);
  const named =
    name?.side ?? (isAlone ? optionSideIn(strikeAndType(rawCell(entry, "strike"))?.type ?? null) : undefined);
  if (typed && named && typed !== named)
    return spoilt(entry, `type ${quoted(cell)} is not the ${sideName(named)} of its symbol. Mend one of them.`);
  if (typed ?? named) return typed ?? named;
  if (!isAlone) return block.side ?? (block === layout.blocks[0] ? left : otherSide(left));
  if (!block.columns.type || block.columns.type.isEmpty) return section.side ?? block.side;
  return spoilt(entry, `type ${quoted(cell)} is neither a call nor a put. Use "call" or "put".`);
}
