// A chain's `rate` and `yield=`. A curve's dates count from the quotes' own, so both are settled once the table is read.
import type { Job } from "../../batch/task";
import type { InputCell } from "../../cells/cell";
import { matchName } from "../../cells/names";
import type { Clock } from "../../cells/times";
import type { RateCurve } from "../../engine/market/curves";
import { curveThrough, rateOfExpiry } from "../../engine/market/implied-rate";
import { badInput, noAnswer } from "../../refusal";
import { type Field, number, optional } from "../../settings/fields";
import { paced } from "../../tables/paced";
import { isCurveText, isFutureText, isUsualRate, readRate, readRateCurve } from "../arguments/rates";
import type { CellArgument, Inputs } from "../core/argument";
import type { Series } from "./series";

export const IMPLIED = "implied";

/** A number, the text of a curve, or `IMPLIED`. */
export const chainRate: CellArgument<"rate", number | string> = {
  key: "rate",
  name: "rate",
  help: 'The interest rate: 5%, a curve such as "3m: 4.3%; 1y: 4%", or "implied" to take it from European quotes.',
  readCell(cell, { checks }) {
    if (typeof cell === "string" && matchName(cell, [IMPLIED])) return IMPLIED;
    return isCurveText(cell) ? cell : readRate("rate", cell, checks);
  },
  verify({ rate, exercise }: Inputs) {
    if (rate !== IMPLIED || exercise === "european") return;
    throw badInput(
      'rate "implied" needs European options: early exercise hides the rate in American ones. Enter a rate such as 4%, or a curve.',
    );
  },
};

const oneYield = optional(
  number(
    "Takes every forward from the spot and this yield, not from put-call parity.",
    0,
    'a decimal from -0.25 to 1, such as 0.02 or 2%, a curve such as "3m: 1%, 1y: 2%", or future',
    isUsualRate,
  ),
);

export const yieldOption: Field<number | string | undefined> = {
  ...oneYield,
  read: (name, cell) =>
    isCurveText(cell as InputCell) || isFutureText(cell as InputCell) ? (cell as string) : oneYield.read(name, cell),
};

/** The rates of a chain. */
export interface ChainRates {
  readonly rate: RateCurve;
  /** Set where it gives the forwards. */
  readonly dividendYield?: RateCurve;
}

export const curveIn = (name: string, given: number | string, clock: Clock): RateCurve =>
  typeof given === "number" ? given : readRateCurve(name, given, clock);

export function ratesWith(rate: RateCurve, given: number | string | undefined, clock: Clock): ChainRates {
  if (given === undefined) return { rate };
  return { rate, dividendYield: isFutureText(given) ? rate : curveIn("yield", given, clock) };
}

/** One curve for every root, or `undefined` if their quotes do not give one. */
export function* impliedCurve(live: readonly Series[]): Job<RateCurve | undefined> {
  return curveThrough((yield* paced(live, ({ quotes, years }) => rateOfExpiry(quotes, years) ?? [], 1)).flat());
}

export const NO_IMPLIED_RATE = noAnswer(
  'rate "implied" needs calls and puts in cash at strikes far enough apart to show it, and this table has too few. Enter a rate such as 4%, or a curve.',
);
