// Each position's price and Greeks, by the very tasks that BS.GREEKS and AMER.GREEKS use.
import type { Job } from "../../batch/task";
import { type CellError, isCellError } from "../../cells/cell";
import { futureGreeks } from "../../engine/book/forward";
import type { OptionLeg } from "../../engine/book/leg";
import type { Accuracy } from "../../engine/greeks/valuation";
import type { Contract, Greeks } from "../../engine/market/contract";
import { paced } from "../../tables/paced";
import { automatic } from "../american/automatic";
import { PRICE_AND_GREEKS } from "../core/columns";
import { PassedError } from "../../cells/passed-error";
import { computeOnFuture } from "../core/future";
import type { Outputs } from "../core/show";
import { perform, Work } from "../core/work";
import { europeanValue } from "../european/price";
import { type BookRow, isSpoilt, type Position, type Spoilt, spoilt } from "./position";

export interface Valued extends Position {
  /** Of one unit, in plain derivatives. Those that were not asked for are missing. */
  readonly unit: Partial<Greeks> & { readonly price: number };
}

type Unit = Valued["unit"];

const NOTHING: Greeks = { price: 0, delta: 0, gamma: 0, vega: 0, theta: 0, rho: 0 };

const asWork = <Value>(value: Value | Work<Value>): Work<Value> => (value instanceof Work ? value : Work.of(value));

function optionValue(
  { contract, exercise }: OptionLeg,
  isOnFuture: boolean,
  wantsGreeks: boolean,
  accuracy: Accuracy,
): Work<Unit> {
  const valueOf = (terms: Contract, hasGreeks: boolean): Work<Unit> =>
    exercise === "european"
      ? asWork(europeanValue(terms, hasGreeks))
      : automatic({ contract: terms, exercise, detail: hasGreeks ? "all-greeks" : "price", accuracy });
  if (!isOnFuture || !wantsGreeks) return valueOf(contract, wantsGreeks);
  const onFuture = computeOnFuture(
    (terms, { show }: { show: readonly string[] }) =>
      valueOf(terms as unknown as Contract, show.length > 1) as Work<Outputs<string>>,
    { ...contract },
    { show: PRICE_AND_GREEKS },
  );
  return asWork(onFuture) as Work<Unit>;
}

function unitValue({ leg, isOnFuture = false }: Position, wantsGreeks: boolean, accuracy: Accuracy): Work<Unit> {
  if (!leg) return Work.of(NOTHING);
  if (leg.kind === "option") return optionValue(leg, isOnFuture, wantsGreeks, accuracy);
  const isSpot = leg.kind === "stock" || isOnFuture;
  return Work.of(isSpot ? { ...NOTHING, price: leg.spot, delta: 1 } : futureGreeks(leg.contract));
}

/** Performs one piece of work for each sound row. A row whose work is refused is spoilt, and no other. */
export function* forEachSound<Row extends Pick<Position, "row" | "underlying" | "expiry">, Result>(
  rows: readonly (Row | Spoilt)[],
  workFor: (row: Row) => Work<Result>,
): Job<(Result | Spoilt)[]> {
  const work = yield* paced(rows, (row): Work<Result | Spoilt> => {
    if (isSpoilt(row)) return Work.of(row);
    try {
      const spoiltBy = (value: Result | CellError): Result | Spoilt =>
        isCellError(value) ? spoilt(row, new PassedError(value)) : value;
      return workFor(row).orError().map(spoiltBy);
    } catch (thrown) {
      return Work.of(spoilt(row, thrown));
    }
  });
  return yield* perform(Work.all(work));
}

export const valued = (rows: readonly BookRow[], wantsGreeks: boolean, accuracy: Accuracy): Job<(Valued | Spoilt)[]> =>
  forEachSound(rows, (position: Position) =>
    unitValue(position, wantsGreeks, accuracy).map((unit) => ({ ...position, unit })),
  );

/** The value less the cost. With no cost it is 0, as if the position were opened today. */
export const gainOf = ({ quantity, cost, unit }: Valued): number =>
  cost === undefined ? 0 : quantity * (unit.price - cost);
