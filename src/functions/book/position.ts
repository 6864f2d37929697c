// A book as it was read: what every BOOK formula starts from.
import { dateText } from "../../cells/calendar";
import type { CellError } from "../../cells/cell";
import { withThousands } from "../../cells/numbers";
import { EARLIEST_DATE } from "../../cells/times";
import type { Leg } from "../../engine/book/leg";
import { rounded } from "../../refusal";
import { PassedError } from "../../cells/passed-error";
import { errorCell } from "../core/errors";

interface Placed {
  /** From 1, within the range. */
  readonly row: number;
  /** "" in a book that names none. */
  readonly underlying: string;
  /** A date serial where the table has dates, or else years. Left out if it could not be read. */
  readonly expiry?: number | "stock" | "future";
}

/** What a note counts. */
const REMARKS = {
  expired: "expired and worth nothing",
  marketVol: "valued at the market's vol, not at the price given",
  carried: 'in futures, priced at the forward (if the spot is the futures price, enter "future" as the yield)',
  unsized: 'counted as one unit each (if they are contracts, add "multiplier=100")',
  unstyled: 'valued as European (for listed stock options, add "exercise=american")',
  costless: "without a cost, so with no pnl",
};

export type Remark = keyof typeof REMARKS;

export interface Position extends Placed {
  readonly type: "call" | "put" | "stock" | "future";
  readonly strike?: number;
  /** In units of the underlying, and below 0 if short. */
  readonly quantity: number;
  /** Paid for each unit. */
  readonly cost?: number;
  /** Left out once it has expired. */
  readonly leg?: Leg;
  /** Set where the spot is a futures price, which a change of rate leaves alone. */
  readonly isOnFuture?: boolean;
  /** An option's vol, or the one that the tables give for a stock or a future. */
  readonly vol?: number;
  readonly remarks?: readonly Remark[];
}

/** A row that could not be read or valued. */
export interface Spoilt extends Placed {
  readonly error: CellError;
}

export type BookRow = Position | Spoilt;

export const isSpoilt = (row: object): row is Spoilt => "error" in row;

export function spoilt({ row, underlying, expiry }: Placed, thrown: unknown): Spoilt {
  const { error, message } = errorCell(thrown);
  return { row, underlying, expiry, error: { error, message: `positions row ${row}: ${message}` } };
}

/** The positions, for a result that one bad row spoils. */
export function whole<Sound extends Position>(rows: readonly (Sound | Spoilt)[]): Sound[] {
  const bad = rows.find(isSpoilt);
  if (bad) throw new PassedError(bad.error);
  return rows as Sound[];
}

export const legsOf = (positions: readonly Position[]): Leg[] => positions.flatMap(({ leg }) => leg ?? []);

export function noteOn(remarks: readonly Remark[]): string {
  return Object.entries(REMARKS)
    .map(([name, text]) => [remarks.filter((remark) => remark === name).length, text] as const)
    .filter(([count]) => count > 0)
    .map(([count, text]) => `${withThousands(count)} ${text}.`)
    .join(" ");
}

/** "2027-03-19", or "0.25 y". */
export const expiryText = (expiry: number): string =>
  expiry >= EARLIEST_DATE ? dateText(expiry) : `${rounded(expiry, 4)} y`;

export function labelOf(position: BookRow): string {
  const { row, underlying, expiry } = position;
  const terms = isSpoilt(position) ? [] : [position.type, position.strike];
  return [`row ${row}:`, underlying, ...terms, typeof expiry === "number" && expiryText(expiry)]
    .filter(Boolean)
    .join(" ");
}
