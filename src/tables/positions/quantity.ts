// How many units of the underlying a row stands for, long or short.
import { type InputCell, isBlank, isBlankOrZero, quoted } from "../../cells/cell";
import { readNumber } from "../../cells/numbers";
import { badInput } from "../../refusal";
import { figureIn } from "../rows";
import type { CellIn, Has } from "../vocabulary";
import { directionIn } from "../words";
import type { Instrument, PositionRole } from "./vocabulary";

export interface Sizing {
  readonly instrument: Instrument;
  /** The `multiplier=` option. */
  readonly multiplier?: number;
  /** A book with symbols and nothing else comes from a broker, who counts contracts. */
  readonly isBySymbol: boolean;
}

const isNear = (first: number, second: number): boolean =>
  Math.abs(Math.abs(first) - Math.abs(second)) <= 1e-9 * Math.abs(second);

function multiplierOf(cell: InputCell, { instrument, multiplier }: Sizing): number | undefined {
  if (isBlankOrZero(cell)) return instrument === "stock" ? 1 : multiplier;
  const value = readNumber("multiplier", cell);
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
  if (lots) return needsMultiplier("its quantity is in contracts");
  if (has("multiplier"))
    throw badInput('multiplier is blank. Enter it, or add "multiplier=100" or the like to the options.');
  return sizing.isBySymbol
    ? needsMultiplier("it is given by its symbol, so its quantity may be in contracts")
    : quantity;
}

/** Signed units. A sale is short whether or not its quantity has a sign. */
export function quantityOf(cellIn: CellIn<PositionRole>, has: Has<PositionRole>, sizing: Sizing): number {
  const units = unitsOf(cellIn, has, sizing);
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
