import { quoted } from "../../cells/cell";
import { badInput } from "../../refusal";
import type { Underlying } from "../../engine/risk/scenarios";
import { inRow, tickerKey } from "../../tables/positions/holding";
import { offScale } from "../../tables/positions/scale";
import type { PositionRow } from "./positions";

/** The rows on each underlying, in order of first appearance. With no names, rows with one spot share an underlying. */
export function byUnderlying(rows: readonly PositionRow[]): PositionRow[][] {
  const isNamed = rows.some(({ name }) => name !== "");
  const groups = new Map<string | number, PositionRow[]>();
  for (const position of rows) {
    if (isNamed && position.name === "")
      throw badInput(`positions row ${position.row}: underlying is blank, but other rows name theirs. Enter its name.`);
    // A name that is spelt two ways would move as two underlyings, and undo a hedge.
    const key = isNamed ? tickerKey(position.name) : position.spot;
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)?.push(position);
  }
  return [...groups.values()];
}

// Two formulas for one spot can differ in their last digits.
const SAME = 1e-12;

/** The value that the rows give, leaving out those that give none. They must agree. */
function agreed(rows: readonly PositionRow[], key: "spot" | "drift" | "stockVol", name: string): number | undefined {
  const [first, ...others] = rows.filter((position) => position[key]);
  const value = first?.[key];
  const other = others.find((position) => Math.abs(position[key]! / value! - 1) > SAME);
  if (!other) return value;
  const shared = first.name ? `underlying ${quoted(first.name)}` : "spot";
  throw badInput(
    `positions row ${other.row}: ${name} ${other[key]} differs from ${value} in row ${first.row}, which has the same ${shared}. Give them one ${name}, or different names under "underlying".`,
  );
}

/** The vol of the option struck nearest the spot; of several, the first to expire. */
function volAtTheMoney(rows: readonly PositionRow[], spot: number): number | undefined {
  const away = ({ strike }: { strike: number }): number => Math.abs(strike - spot);
  const options = rows.flatMap(({ option }) => option ?? []);
  options.sort((first, second) => away(first) - away(second) || first.years - second.years || second.vol - first.vol);
  return (options.find(({ years }) => years > 0) ?? options[0])?.vol;
}

/** An underlying has one path, so one vol moves it, while each option is priced at its own. */
export function underlyingOf(rows: readonly PositionRow[], checks: boolean): Underlying {
  const spot = agreed(rows, "spot", "spot")!;
  const refusal = checks && offScale(rows.flatMap(({ option }) => (option ? { ...option, spot } : [])));
  if (refusal) throw inRow(rows.find(({ option }) => option)!.row, refusal);
  const vol = agreed(rows, "stockVol", "vol") ?? volAtTheMoney(rows, spot);
  if (vol === undefined && checks) {
    throw badInput(
      `positions row ${rows[0].row}: vol is 0 or blank, and no option on this stock gives one. Enter a volatility such as 20%.`,
    );
  }
  return { spot, drift: agreed(rows, "drift", "drift") ?? 0, vol: vol ?? 0 };
}
