// What makes a row the header of a chain, or one of its contracts.
import { isBlankOrZero, isCellError } from "../../cells/cell";
import { isFigure, isSummaryLabel, isTotalLabel, textOf } from "../rows";
import { contractNameIn } from "../symbols";
import type { CellIn, Vocabulary } from "../vocabulary";
import { optionSideIn } from "../words";
import { blocksOf } from "./blocks";
import { type ChainRole, PRICE_ROLES, ROLES } from "./roles";

const namesContract = (cellIn: CellIn<ChainRole>): boolean =>
  Boolean(contractNameIn(cellIn("symbol")) ?? contractNameIn(cellIn("description")));

export const CHAIN: Vocabulary<ChainRole> = {
  roles: ROLES,
  isSided: true,
  missing: (has) => [
    ...(has("strike") || has("symbol") || has("description") ? [] : (["strike"] as const)),
    ...(PRICE_ROLES.some(has) ? [] : (["bid", "ask"] as const)),
  ],
  blocksOf,
  // A row with a quote, a type or a symbol is a contract even if its strike is spoilt, so that it gets a note.
  holdsEntry(cellIn, row, { block: { columns }, entriesAbove }) {
    if (namesContract(cellIn)) return true;
    // A title's own small table, such as Symbol and Last for the underlying, lists no contracts.
    if (!columns.strike && entriesAbove === 0) return false;
    const [strike, type] = [cellIn("strike"), cellIn("type")];
    if (isFigure(strike) || isCellError(strike)) return optionSideIn(type) !== undefined || !row.some(isTotalLabel);
    if (row.some(isSummaryLabel)) return false;
    // The underlying's own row, or a total with no label.
    if (columns.type && [strike, type, cellIn("expiry")].every(isBlankOrZero)) return false;
    if (PRICE_ROLES.some((role) => isFigure(cellIn(role)))) return true;
    return optionSideIn(type) !== undefined && !isBlankOrZero(strike) && textOf(strike) !== columns.strike?.header;
  },
};
