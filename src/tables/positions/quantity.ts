// How many units of the underlying a row stands for, long or short.
import { type InputCell, isBlank, isBlankOrZero, quoted } from "../../cells/cell";
import { readNumber } from "../../cells/numbers";
import { badInput } from "../../refusal";
import { figureIn, isFilled, isMissing } from "../rows";
import { type Entry, rawCell } from "../scan";
import type { CellIn, Has } from "../vocabulary";
import { answerIn, directionIn } from "../words";
import type { Instrument, PositionRole } from "./vocabulary";

export interface Sizing {
  readonly instrument: Instrument;
  /** The `multiplier=` option. */
  readonly multiplier?: number;
  /** A book with symbols and nothing else comes from a broker, who counts contracts. */
  readonly isBySymbol: boolean;
  /** Set where the title says so. */
  readonly isInContracts: boolean;
}

/** Whether a row's quantity or its type says that it is short. */
export const isShortIn = (entry: Entry<PositionRole>): boolean =>
  (["quantity", "lots"] as const).some((role) => figureIn(rawCell(entry, role))! < 0) ||
  directionIn(rawCell(entry, "type")) === -1;

const isNear = (first: number, second: number): boolean =>
  Math.abs(Math.abs(first) - Math.abs(second)) <= 1e-9 * Math.abs(second);

function multiplierOf(cell: InputCell, { instrument, multiplier }: Sizing): number | undefined {
  if (isBlankOrZero(cell)) return instrument === "stock" ? 1 : multiplier;
  const bare = typeof cell === "string" ? cell.replace(/^\s*[x×](?=\s*\d)|(?<=\d\s*)(?:[x×]|shares)\s*$/i, "") : cell;
  const value = readNumber("multiplier", bare);
  if (value > 0) return value;
  throw badInput(`multiplier ${value} must be above 0. Put the sign of a short position on its quantity.`);
}

function needsMultiplier(reason: string): never {
  throw badInput(
    `${reason}, and there is no multiplier. Give the size of a contract in a column, or in the options, as in "multiplier=100".`,
  );
}

function unitsOf(cellIn: CellIn<PositionRole>, has: Has<PositionRole>, sizing: Sizing): number {
  const multiplier = multiplierOf(cellIn("multiplier"), sizing);
  const lots = isBlankOrZero(cellIn("lots")) ? undefined : readNumber("lots", cellIn("lots"));
  if (!has("quantity") || (lots && isBlankOrZero(cellIn("quantity"))))
    return (
      (lots ?? readNumber("lots", cellIn("lots"))) * (multiplier ?? needsMultiplier("its quantity is in contracts"))
    );
  const quantity = readNumber("quantity", cellIn("quantity"));
  if (lots && !isNear(quantity, lots)) {
    // The lots show that the quantity is in units already.
    const isStated = !isBlankOrZero(cellIn("multiplier"));
    if (!isStated || isNear(quantity, lots * multiplier!)) return lots < 0 ? -Math.abs(quantity) : quantity;
    throw badInput(
      `quantity ${quantity} is neither its ${lots} lots nor ${lots} times the multiplier ${multiplier}. Mend one of them.`,
    );
  }
  if (multiplier !== undefined) return multiplier * (lots && lots < 0 ? lots : quantity);
  if (lots || sizing.isInContracts) return needsMultiplier("its quantity is in contracts");
  if (has("multiplier"))
    throw badInput('multiplier is blank. Enter it, or add "multiplier=100" or the like to the options.');
  return sizing.isBySymbol
    ? needsMultiplier("it is given by its symbol, so its quantity may be in contracts")
    : quantity;
}

/** The row with its columns "Long" and "Short", of quantities or of flags, as one signed count. */
function netted(cellIn: CellIn<PositionRole>, has: Has<PositionRole>): CellIn<PositionRole> {
  const counted = has("lots") && !isFilled(cellIn("quantity")) ? "lots" : "quantity";
  const own = isFilled(cellIn(counted)) ? readNumber(counted, cellIn(counted)) : 0;
  const [long, short] = (["long", "short"] as const).map((role) => {
    const cell = cellIn(role);
    const answer = isMissing(cell) ? false : answerIn(cell);
    return answer === false ? 0 : answer && own ? Math.abs(own) : Math.abs(readNumber(role, cell));
  });
  let net = long - short;
  // 5 beside a lone "Short" of 5 may be short 5, or flat.
  const mayBeFlat = own > 0 && !has("long") && answerIn(cellIn("short")) === undefined;
  // What a lone column of longs does not mark is short.
  if (!long && !short) net = has("long") && !has("short") ? -Math.abs(own) : own;
  else if (own && (mayBeFlat || !isNear(own, net) || (own < 0 && net > 0)))
    throw badInput(
      `${counted} ${own} is not its ${long} long less its ${short} short. Give one ${counted} with its sign, and add "columns=long:none, short:none" to the options.`,
    );
  return (role) => (role === counted ? net : cellIn(role));
}

/** Signed units. A sale is short whether or not its quantity has a sign. */
export function quantityOf(cellIn: CellIn<PositionRole>, has: Has<PositionRole>, sizing: Sizing): number {
  const units =
    has("long") || has("short")
      ? unitsOf(netted(cellIn, has), (role) => has(role) || (role === "quantity" && !has("lots")), sizing)
      : unitsOf(cellIn, has, sizing);
  const cell = cellIn("side");
  // A type may say it too, as "Short put" does.
  const direction =
    directionIn(cell) ?? directionIn(cellIn("type")) ?? (Math.abs(figureIn(cell)!) === 1 ? figureIn(cell) : undefined);
  if (direction === undefined) {
    if (!has("side") || (units <= 0 && isBlankOrZero(cell))) return units;
    throw badInput(
      `side ${isBlank(cell) || cell === 0 ? "is blank" : `${quoted(cell)} is neither a buy nor a sell`}. Use "buy" or "sell".`,
    );
  }
  if (direction < 0 || units >= 0) return direction * Math.abs(units);
  throw badInput(`it is bought, but its quantity is ${units}. Make the side "sell", or take the sign off.`);
}
