import type { Job } from "../../../batch/task";
import { type InputCell, isBlankOrZero, isCellError, type Range } from "../../../cells/cell";
import { numberReadings } from "../../../cells/numbers";
import type { Side } from "../../../engine/market/contract";
import { badInput } from "../../../refusal";
import { sideIn } from "../../../cells/sides";
import { passError } from "../../core/errors";
import { paced } from "../../../tables/paced";
import { type CaptionDate, datesInCaption } from "../../../tables/captions";
import { PRICE_ROLES, type Role } from "./headings";
import { type Block, type Layout, layoutOf, type Row, sidesNamed } from "./layout";
import { linesOf } from "../../../tables/lines";
import { type ContractName, contractNameIn } from "../../../tables/symbols";

/** What the headings above a run of rows say of them all. */
interface Section {
  readonly expiry?: CaptionDate;
  readonly side?: Side;
}

/** Where one contract stands in the table. */
export interface Entry {
  readonly row: Row;
  /** From 1, within the range. */
  readonly rowNumber: number;
  readonly block: Block;
  readonly layout: Layout;
  readonly section: Section;
}

export interface Scan {
  readonly entries: readonly Entry[];
  /** The rows above the first contract that are not headers. */
  readonly title: readonly Row[];
  /** The dates in all such rows, wherever they stand. */
  readonly dates: readonly (CaptionDate & { readonly isInTitle: boolean })[];
}

export function cellOf({ row, block }: Pick<Entry, "row" | "block">, role: Role): InputCell {
  const column = block.columns[role];
  return column === undefined ? null : (row[column] ?? null);
}

export const nameIn = (row: Row, block: Block): ContractName | undefined =>
  contractNameIn(cellOf({ row, block }, "symbol")) ?? contractNameIn(cellOf({ row, block }, "description"));

const isTotal = (row: Row): boolean =>
  row.some((cell) => typeof cell === "string" && /^\s*(?:grand |sub)?tot(?:als?)?\W*$/i.test(cell));

function isFigure(cell: InputCell): boolean {
  if (typeof cell !== "string") return typeof cell === "number" && cell !== 0;
  return Boolean(Number(cell) || numberReadings(cell)[0]);
}

/** A row with a quote, a type or a symbol is a contract even if its strike is spoilt, so that it gets a note. */
function holdsContract(row: Row, block: Block): boolean {
  const cell = (role: Role): InputCell => cellOf({ row, block }, role);
  if (isFigure(cell("strike")) || isCellError(cell("strike")) || nameIn(row, block)) return true;
  if (PRICE_ROLES.some((role) => isFigure(cell(role)))) return true;
  return sideIn(cell("type")) !== undefined && !isBlankOrZero(cell("strike")) && !layoutOf(row, []);
}

/** Past this many rows of text with no header, it is not a chain. */
const MOST_TITLE_ROWS = 500;

/** Sorts a table's rows into headers, contracts and captions. `checkCount` may refuse, as the contracts mount up. */
export function* scan(range: Range, checkCount: (contracts: number) => void): Job<Scan> {
  const entries: Entry[] = [];
  const title: Row[] = [];
  const dates: Scan["dates"][number][] = [];
  let layout: Layout = [];
  let section: Section = {};
  let above: Row = [];
  const refuse = (): never => {
    title.forEach((row) => row.forEach((cell) => passError("table", cell)));
    throw badInput(
      layout.length > 0
        ? "table has a header but no contracts under it. Select the whole chain."
        : "table has no header row that names a strike or symbol column and a bid, ask, last or price column. Select the whole chain, with its header.",
    );
  };

  const { lines, cellsOf } = linesOf(range);
  yield* paced(lines, (line, index) => {
    const row = cellsOf(line);
    if (row.every(isBlankOrZero) || (layout.length > 0 && isTotal(row))) return;
    // A title's own small table, such as Symbol and Last for the underlying, lists no contracts.
    const isListing = (block: Block): boolean =>
      block.columns.strike !== undefined || entries.length > 0 || Boolean(nameIn(row, block));
    if (layout.some((block) => isListing(block) && holdsContract(row, block))) {
      for (const block of layout) entries.push({ row, rowNumber: index + 1, block, layout, section });
      above = [];
      return checkCount(entries.length);
    }
    const header = layoutOf(row, above);
    above = row;
    if (header) layout = header;
    if (header?.[0].side) section = { ...section, side: undefined };
    if (entries.length === 0 && !header?.some(({ columns }) => columns.strike !== undefined)) title.push(row);
    if (title.length > MOST_TITLE_ROWS) refuse();
    if (header) return;
    const found = datesInCaption(row);
    dates.push(...found.map((date) => ({ ...date, isInTitle: layout.length === 0 })));
    const sides = sidesNamed(row);
    section = {
      expiry:
        found.find(({ meaning }) => meaning === "expiry") ?? found.find(({ meaning }) => !meaning) ?? section.expiry,
      side: sides.length === 0 ? section.side : sides.length === 1 ? sides[0] : undefined,
    };
  });
  return entries.length > 0 ? { entries, title, dates } : refuse();
}
