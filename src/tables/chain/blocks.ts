// One block of columns where each contract has a row, or two where calls and puts stand side by side.
import { type InputCell, quoted } from "../../cells/cell";
import { CALL, PUT, type Side } from "../../engine/market/contract";
import { badInput } from "../../refusal";
import { blockOf } from "../columns";
import { headingOf } from "../heading";
import { type Row, textOf } from "../rows";
import { type Block, type Column, LAST_PLACE } from "../vocabulary";
import { type ChainRole, PRICE_ROLES } from "./roles";

type Claim = Column<ChainRole>;

const isPrice = ({ role }: Claim): boolean => (PRICE_ROLES as readonly ChainRole[]).includes(role);

/** Whether one column can serve both the call and the put of a row. */
const isShared = (claim: Claim): boolean => !isPrice(claim) && !["symbol", "description", "type"].includes(claim.role);

/** The side that a cell such as "Calls" or "Put options" is a label for. */
function labelIn(cell: InputCell): Side | undefined {
  const name = headingOf(cell)?.stems[0] ?? "";
  return /^(?:(?:call|put)s?(?:options?)?|ce|pe)$/.test(name) ? (name.startsWith("c") ? CALL : PUT) : undefined;
}

/** The sides that a row names, from left to right. */
export function sidesNamed(row: Row): Side[] {
  const text = row.filter((cell) => typeof cell === "string").join(" ");
  return [...new Set(text.toLowerCase().match(/\b(?:call|put)(?=s?\b)/g))].map((word) =>
    word === "call" ? CALL : PUT,
  );
}

/** A column headed "Calls" holds their symbols, or their prices if no other does. */
function withLabelled(claims: readonly Claim[], header: Row): Claim[] {
  const role = claims.some(isPrice) ? "symbol" : "last";
  const letters = header.map((cell) => textOf(cell).toUpperCase());
  const isLettered = role === "last" && letters.includes("C") && letters.includes("P");
  const labelled = header.flatMap((cell, index): Claim[] => {
    const side = labelIn(isLettered ? ({ C: "call", P: "put" }[letters[index]] ?? cell) : cell);
    const isFree = !claims.some((claim) => claim.index === index && claim.role !== "symbol");
    return side && isFree ? [{ role, name: "", ...LAST_PLACE, side, index, header: textOf(cell) }] : [];
  });
  return [...claims.filter((claim) => !labelled.some(({ index }) => index === claim.index)), ...labelled];
}

const namesakesOf = (claim: Claim, claims: readonly Claim[]): Claim[] =>
  claims
    .filter(({ role, rank }) => role === claim.role && rank === claim.rank)
    .sort((first, second) => first.index - second.index);

function sidedBlock(claims: readonly Claim[], side: Side): Block<ChainRole> {
  const isOwned = (role: ChainRole): boolean => claims.some((claim) => claim.role === role && claim.side === side);
  const serves = (claim: Claim): boolean =>
    claim.side === side || (!isOwned(claim.role) && (isShared(claim) || (!claim.side && !isPrice(claim))));
  return blockOf(claims.filter(serves), side);
}

function halves(claims: readonly Claim[], [left, right]: readonly Claim[], order: readonly Side[]): Block<ChainRole>[] {
  const middle = (left.index + right.index) / 2;
  return [0, 1].map((half) => {
    const serves = (claim: Claim): boolean => {
      const namesakes = namesakesOf(claim, claims);
      if (namesakes.length > 1) return claim === namesakes.at(-half);
      return isShared(claim) || Number(claim.index > middle) === half;
    };
    return blockOf(claims.filter(serves), order[half]);
  });
}

export function blocksOf(named: readonly Claim[], header: Row, above: Row): Block<ChainRole>[] {
  const claims = withLabelled(named, header);
  const bestOf = (role: ChainRole): Claim[] => {
    const [best] = claims.filter((claim) => claim.role === role).sort((first, second) => first.rank - second.rank);
    return best ? namesakesOf(best, claims) : [];
  };
  const prices = PRICE_ROLES.map(bestOf).filter((found) => found.length > 0);
  const sides = [...new Set(prices.flat().flatMap(({ side }) => side ?? []))];
  // A merged "Calls" lies over one column only, so it does not give every price its side.
  const isEachSided = prices.every((found) => found.length === 1 || found.every(({ side }) => side));
  if (sides.length === 2 && isEachSided) return sides.map((side) => sidedBlock(claims, side));

  const [repeated = []] = prices;
  // One type for the row means one contract in it, so a second "Bid" is a rival and not the put's.
  const isTypedOnce = claims.filter(({ role, isEmpty }) => role === "type" && !isEmpty).length === 1;
  if (repeated.length < 2 || isTypedOnce) return [blockOf(claims, sides.length === 1 ? sides[0] : undefined)];
  if (repeated.length > 2) {
    throw badInput(
      `table has ${repeated.length} columns named ${quoted(repeated[0].header)}. Keep one for the calls and one for the puts, or leave the others out by number, as in "columns=ignore:${repeated[2].index + 1}".`,
    );
  }
  const labels = [header, above].map((cells) => sidesNamed(cells.filter(labelIn)));
  return halves(claims, repeated, labels.find((found) => found.length === 2) ?? []);
}
