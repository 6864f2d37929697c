import type { CellError } from "../../cells/cell";
import { Work } from "./work";

const POINT = 100;
const DAY = 365;

export const PRICE_COLUMN = { price: { help: "The option's value." } };

export const VOL_COLUMN = { vol: { help: "The implied volatility, as a decimal a year." } };

export const GREEK_COLUMNS = {
  ...PRICE_COLUMN,
  delta: { help: "Change in price per 1.00 of spot." },
  gamma: { help: "Change in delta per 1.00 of spot." },
  vega: { help: "Change in price per point (1%) of vol.", divisor: POINT },
  theta: { help: "Change in price per calendar day.", divisor: DAY },
  rho: { help: "Change in price per point of rate.", divisor: POINT },
};

export const ALL_GREEK_COLUMNS = {
  ...GREEK_COLUMNS,
  phi: { help: "Change in price per point of yield.", divisor: POINT },
  vanna: { help: "Change in delta per point of vol.", divisor: POINT },
  volga: { help: "Change in vega per point of vol.", divisor: POINT * POINT },
  charm: { help: "Change in delta per calendar day.", divisor: DAY },
};

/** What a .GREEKS formula shows. */
export const PRICE_AND_GREEKS = ["price", "delta", "gamma", "vega", "theta", "rho"] as const;

/** Whether `show=` asks for any of these columns. */
export const showsAny = (show: readonly string[], names: readonly string[]): boolean =>
  show.some((name) => names.includes(name));

/** Every row of a formula asks the same of one `show=`, and asking costs as much as a closed form. This asks once. */
export function oncePerShow<Answer>(ask: (show: readonly string[]) => Answer): (show: readonly string[]) => Answer {
  let last: { readonly show: readonly string[]; readonly answer: Answer } | undefined;
  return (show) => (last?.show === show ? last : (last = { show, answer: ask(show) })).answer;
}

type Explained<Values> = { [Name in keyof Values]: Values[Name] | CellError };

function explainInfinite<Values extends { readonly gamma?: number | CellError }>(values: Values): Explained<Values> {
  if (values.gamma !== Infinity) return values;
  const explained = Object.entries(values).map(([name, value]) => {
    const message = `${name} has no finite value exactly at the money with no time or no vol left. Enter years and vol above 0.`;
    return [name, value === Infinity || value === -Infinity ? { error: "#N/A", message } : value];
  });
  return Object.fromEntries(explained) as Explained<Values>;
}

/** Gives the Greeks that are infinite on the payoff's kink an error that says so. */
export const withFiniteGreeks = <Values extends { readonly gamma?: number | CellError }>(
  values: Values | Work<Values>,
): Explained<Values> | Work<Explained<Values>> =>
  values instanceof Work ? values.map(explainInfinite) : explainInfinite(values);
