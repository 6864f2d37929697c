import { quoted } from "../cells/cell";
import { alternatives, matchName } from "../cells/names";
import { numberReadings, readNumber, withThousands } from "../cells/numbers";
import { badInput, Refusal } from "../refusal";

/** A named value that users set, in the pane or in `options`. Its declaration yields its check, control and docs. */
export interface Field<Value = unknown> {
  readonly kind: "count" | "number" | "choice" | "flag";
  readonly help: string;
  readonly default: Value;
  /** What it accepts, in words that can follow "Use". */
  readonly accepts: string;
  readonly choices?: readonly string[];
  /** The value in a cell or a text. Throws a refusal that names the field. `others` holds dateOrder, if it is given. */
  read(name: string, cell: unknown, others?: Readonly<Record<string, unknown>>): Value;
}

export type Fields = Readonly<Record<string, Field>>;

export type ValuesOf<Declared extends Fields> = { readonly [Name in keyof Declared]: Declared[Name]["default"] };

export const defaultsOf = <Declared extends Fields>(fields: Declared): ValuesOf<Declared> =>
  Object.fromEntries(Object.entries(fields).map(([name, field]) => [name, field.default])) as ValuesOf<Declared>;

function field<Value>(declared: Omit<Field<Value>, "read">, parse: (name: string, cell: unknown) => Value | null) {
  const read = (name: string, cell: unknown): Value => {
    const value = parse(name, cell);
    if (value === null) throw badInput(`${name} ${quoted(cell)} is not allowed. Use ${declared.accepts}.`);
    return value;
  };
  return { ...declared, read };
}

export function count(help: string, fallback: number, least: number, most: number): Field<number> {
  const accepts = `a whole number from ${withThousands(least)} to ${withThousands(most)}`;
  return field({ kind: "count", help, default: fallback, accepts }, (_, cell) => {
    // A count has no decimals, so "100,000" has one reading here. "100.000" could be a hundred, and is refused.
    if (typeof cell === "string" && /^\s*[1-9]\d{0,2}\.\d{3}\s*$/.test(cell)) return null;
    const value = typeof cell === "string" ? numberReadings(cell)[0] : cell;
    // Adding 0 turns -0 into 0.
    return typeof value === "number" && Number.isInteger(value) && value >= least && value <= most ? value + 0 : null;
  });
}

export function number(
  help: string,
  fallback: number,
  accepts: string,
  isAllowed: (value: number) => boolean,
): Field<number> {
  return field({ kind: "number", help, default: fallback, accepts }, (name, cell) => {
    if (typeof cell === "string" && numberReadings(cell).length === 0) return null;
    const value = readNumber(name, cell);
    return isAllowed(value) ? value : null;
  });
}

/** One of a list of words. The first is the default. */
export function choice<const Choice extends string>(help: string, choices: readonly Choice[]): Field<Choice> {
  return field<Choice>(
    { kind: "choice", help, default: choices[0], accepts: alternatives(choices), choices },
    (_, cell) => (typeof cell === "string" ? (matchName(cell, choices) ?? null) : null),
  );
}

const YES = ["yes", "on", "true", "y", "1"];
const NO = ["no", "off", "false", "n", "0"];

export function flag(help: string, fallback: boolean, accepts: `${string} or ${string}` = "yes or no"): Field<boolean> {
  return field<boolean>({ kind: "flag", help, default: fallback, accepts }, (_, cell) => {
    const text = typeof cell === "object" ? "" : String(cell);
    if (matchName(text, YES)) return true;
    return matchName(text, NO) ? false : null;
  });
}

/** The same field, left to the method unless it is given. */
export function orAuto<Value>(inner: Field<Value>): Field<Value | "auto"> {
  const accepts = `auto, or ${inner.accepts}`;
  const choices = inner.choices && ["auto", ...inner.choices];
  return field<Value | "auto">({ ...inner, default: "auto", accepts, choices }, (name, cell) => {
    if (typeof cell === "string" && matchName(cell, ["auto"])) return "auto";
    try {
      return inner.read(name, cell);
    } catch (thrown) {
      // The inner field's advice would leave auto out.
      if (thrown instanceof Refusal && thrown.message.endsWith(`${inner.accepts}.`)) return null;
      throw thrown;
    }
  });
}

/** The same field with no default, for an option whose absence means something. */
export const optional = <Value>(inner: Field<Value>): Field<Value | undefined> => ({ ...inner, default: undefined });

/** A field's value as `options`, the pane and OPT.SETTINGS write it. */
export function displayed(value: unknown): string | number {
  if (typeof value === "boolean") return value ? "yes" : "no";
  return typeof value === "number" ? value : String(value);
}
