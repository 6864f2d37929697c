import type { Call } from "../../batch/scheduler";
import { type ArgumentValue, type Cell, isCellError, type Range, type Table } from "../../cells/cell";
import { noAnswer } from "../../refusal";
import type { Calculator } from "../../functions/calculator";
import { findFormula } from "../../functions/registry";
import type { Settings } from "../../settings/schema";
import { argumentsFor, type OptionValues, type Study } from "./study";

/** How a call differs from the option under study on the bench's settings. */
export interface Variation {
  readonly spots?: readonly number[];
  readonly strikes?: readonly number[];
  readonly vols?: readonly number[];
  readonly settings?: Partial<Settings>;
  readonly options?: OptionValues;
}

/** What `accuracy=precise` promises, relative to the strike. No smaller error can be measured against it. */
export const PRECISE_ERROR = 1e-7;

/** A cell's number. An error cell is thrown, with its message. */
export function numberIn(cell: Cell): number {
  if (isCellError(cell)) throw noAnswer(cell.message);
  return cell as number;
}

/** A column's numbers, with a gap for each error. If it holds nothing else, the first is thrown. */
export function columnOf(table: Table, column = 0): (number | null)[] {
  const cells = table.map((row) => row[column] ?? row[0]);
  if (cells.every(isCellError)) numberIn(cells[0]);
  return cells.map((cell) => (typeof cell === "number" ? cell : null));
}

/** The calls that any bench is waiting for. */
const running = new Set<Call<Table>>();

/** Settles when no bench is computing. */
export async function quiet(): Promise<void> {
  while (running.size > 0) {
    await Promise.all([...running].map(({ result }) => result));
    // Whoever awaited those may have more to ask.
    await new Promise((resolve) => setTimeout(resolve));
  }
}

/**
 * Runs formulas on the option under study, as background calls that give way to every cell. When `signal` aborts they
 * are cancelled, and whoever awaits one is thrown out.
 */
export class Bench {
  private readonly own = new Set<Call<Table>>();
  constructor(
    private readonly calculator: Calculator,
    readonly study: Study,
    readonly settings: Settings,
    private readonly signal: AbortSignal,
  ) {
    signal.addEventListener("abort", () => this.own.forEach((call) => call.cancel()));
  }

  /** Any formula, on any arguments. */
  async calculate(name: string, args: readonly ArgumentValue[], settings?: Partial<Settings>): Promise<Table> {
    this.signal.throwIfAborted();
    const call = this.calculator.calculate(name, args, { ...this.settings, ...settings }, true);
    for (const calls of [this.own, running]) calls.add(call);
    const table = await call.result;
    for (const calls of [this.own, running]) calls.delete(call);
    this.signal.throwIfAborted();
    return table;
  }

  /** A formula that takes a contract, or part of one: a row for each of the spots, strikes or vols. */
  table(name: string, { spots, strikes, vols, settings, options }: Variation = {}): Promise<Table> {
    const { study } = this;
    const formula = findFormula(name)!;
    const terms = Object.entries(study.terms).filter(([term]) => term === "checks" || term in formula.options);
    const given = Object.entries({ ...Object.fromEntries(terms), ...options }).filter(
      ([, value]) => value !== undefined,
    );
    const byName: Record<string, ArgumentValue> = {
      ...argumentsFor(study),
      spot: spots?.map((spot) => [spot]) ?? study.spot,
      strike: strikes?.map((strike) => [strike]) ?? study.strike,
      vol: vols?.map((vol) => [vol]) ?? study.vol,
      options: given as Range,
    };
    return this.calculate(
      name,
      formula.parameters.map((parameter) => byName[parameter.name]),
      settings,
    );
  }

  async column(name: string, variation?: Variation): Promise<(number | null)[]> {
    return columnOf(await this.table(name, variation));
  }

  async value(name: string, variation?: Variation): Promise<number> {
    return numberIn((await this.table(name, variation))[0][0]);
  }

  /** The prices that errors are measured against. */
  async precisePrices(spots = [this.study.spot]): Promise<number[]> {
    const table = await this.table("AMER.PRICE", { spots, settings: { accuracy: "precise" } });
    return table.map(([price]) => numberIn(price));
  }
}
