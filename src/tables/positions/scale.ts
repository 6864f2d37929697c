// Figures of positions and markets that may be in another unit than they were read in.
import { quoted } from "../../cells/cell";
import { CALL, type Side } from "../../engine/market/contract";
import { badInput, type Refusal, rounded, slip } from "../../refusal";
import type { ReadTable } from "../read-table";
import { figureIn } from "../rows";
import { valuesUnder } from "../suspect-columns";
import type { Column } from "../vocabulary";

interface Struck {
  readonly side: Side;
  readonly strike: number;
  readonly spot: number;
}

/** The highest listed strikes, on the VIX, are under 20 times the spot. */
const FAR = 25;
/** A call may be struck at a few cents on purpose, to stand for the stock. */
const NOMINAL_STRIKE = 0.1;

/** The refusal for one underlying's options, if none of them is struck anywhere near its spot. */
export function offScale(options: readonly Struck[]): Refusal | undefined {
  const telling = options.filter(({ side, strike }) => side !== CALL || strike > NOMINAL_STRIKE);
  const isFar = ({ strike, spot }: Struck): boolean => strike > FAR * spot || spot > FAR * strike;
  if (telling.length === 0 || !telling.every(isFar)) return undefined;
  const [{ strike, spot }] = telling;
  const causes = strike > spot ? "in thousandths or in cents" : "a share of the spot, or the spot in pence or cents";
  return slip(
    `strike ${rounded(strike)} is far from the spot ${rounded(spot)}. Is it ${causes}? Enter both as prices in one unit.`,
  );
}

/** More than nearly any rate or yield, as a decimal. */
const MOST_DECIMAL = 0.25;

type Columns = Partial<Record<string, Column>>;

/**
 * Refuses a rate or a yield under 1 that looks like points. A rate needs a column in points beside it to be doubted,
 * and so does a yield whose name is among the `trusted`.
 */
export function checkPoints<Role extends string>(table: ReadTable<Role>, trusted: readonly string[]): void {
  const columns: Columns = table.layout.blocks[0].columns;
  const entries = table.entries.filter(({ layout }) => layout === table.layout);
  const sizesUnder = ({ index }: Column): number[] =>
    valuesUnder(entries, index).flatMap((cell) => (String(cell).includes("%") ? [] : (figureIn(cell) ?? [])));
  const isAmongPoints = [columns.vol, columns.rate, columns.yield].some(
    (column) => column?.unit === "percent" && sizesUnder(column).some((size) => size > 3),
  );
  for (const column of [columns.rate, columns.yield]) {
    if (!column || column.unit || column.doubt) continue;
    if (!isAmongPoints && (column.role === "rate" || trusted.includes(column.name))) continue;
    const size = sizesUnder(column).find((one) => one > MOST_DECIMAL && one <= 1);
    if (size)
      throw slip(
        `${table.name} has ${size} under ${quoted(column.header)}, which is ${rounded(100 * size)}% a year. For ${size}%, head the column "${column.role} (%)".`,
      );
  }
}

const CURRENCY = /\b(?:USD|EUR|GB[PpX]|JPY|CHF|CAD|AUD|HKD|CNY|INR|KRW|SEK|NOK|ZA[Rc])\b/g;

/** Refuses a spot and a strike whose headers name different currencies. */
export function checkHeaderCurrencies<Role extends string>(table: ReadTable<Role>): void {
  const { spot, strike }: Columns = table.layout.blocks[0].columns;
  const [first, second] = [spot, strike].map((column) => column?.header.match(CURRENCY)?.at(-1)?.replace("GBp", "GBX"));
  if (first && second && first !== second)
    throw badInput(
      `${table.name} has ${quoted(spot!.header)} and ${quoted(strike!.header)}. Convert them to one currency and unit.`,
    );
}
