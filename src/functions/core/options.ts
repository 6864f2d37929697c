import { type InputCell, isBlank, isBlankOrZero, quoted, type Range, trimmed } from "../../cells/cell";
import { alternatives, matchName, suggestion } from "../../cells/names";
import { datedIn } from "../../cells/times";
import { badInput, Refusal } from "../../refusal";
import { defaultsOf, type Field, type Fields, flag, type ValuesOf } from "../../settings/fields";
import { SETTINGS, type Settings } from "../../settings/schema";
import type { Context, Parameter } from "./argument";
import { passErrors } from "../../cells/passed-error";

export const OPTIONS_PARAMETER: Parameter = {
  name: "options",
  help: 'Text such as "name=value; name=value", or a two-column range of names and values.',
  isOptional: true,
};

/** The options that every formula with an `options` argument takes. */
export const COMMON_OPTIONS = {
  checks: flag("off lets through values that look like slips of unit, such as a vol of 20.", true, "on or off"),
};

/** What a formula computes with: the pane's settings and its own options, after its `options` argument. */
export type Options<Own extends Fields> = Settings & Context & ValuesOf<Own>;

type Pair = readonly [name: string, value: InputCell];

/** 2100. A larger number by itself is more likely a count of paths. */
const LATEST_LONE_DATE = 73_051;

function isLoneDate(cell: InputCell): boolean {
  const date = datedIn(cell);
  return date !== undefined && (date.dmy ?? date.mdy)! < LATEST_LONE_DATE;
}

function pairsInText(cell: InputCell): Pair[] {
  if (isBlankOrZero(cell)) return [];
  if (typeof cell === "number" && isLoneDate(cell)) return [["asOf", cell]];
  if (typeof cell !== "string") {
    throw badInput(
      `options ${quoted(cell)} is not text such as "nodes=400; seed=7". Check the order of the arguments.`,
    );
  }
  // A comma or a space also ends an option when another name and "=" follow it.
  const parts = cell.split(/[;\n]|[,\s](?=[a-z]+\s?=)/i).filter((part) => !isBlank(part.replace(/,/g, "")));
  return parts.map((part) => {
    const equals = part.indexOf("=");
    if (equals < 0 && isLoneDate(part)) return ["asOf", trimmed(part)];
    if (equals < 0)
      throw badInput(`options ${quoted(trimmed(part))} has no value. Write name=value, as in "nodes=400; seed=7".`);
    return [trimmed(part.slice(0, equals)), trimmed(part.slice(equals + 1).replace(/,\s*$/, ""))];
  });
}

const HEADER = /^\s*(name|option|setting)s?\s*$/i;

/** Excel sends a blank as 0, which must not switch the checks off. */
const isLeftBlank = (name: string, value: InputCell): boolean =>
  isBlank(value) || (value === 0 && matchName(name, ["checks"]) !== undefined);

export function pairsIn(range: Range): Pair[] {
  passErrors("options", range);
  return range.flatMap((row): Pair[] => {
    const [name, value] = row;
    if (row.length !== 2 || isLoneDate(name) || (typeof name === "string" && name.includes("=")))
      return row.flatMap(pairsInText);
    if (row.every(isBlankOrZero) || (typeof name === "string" && HEADER.test(name))) return [];
    if (typeof name === "string" && !isBlank(name)) return isLeftBlank(name, value) ? [] : [[trimmed(name), value]];
    throw badInput(
      `options has the value ${quoted(value)} beside ${quoted(name)}, which is not a name. Put names in its first column.`,
    );
  });
}

/** Whether these options say `checks=off`. */
export const liftsChecks = (range: Range | null | undefined): boolean =>
  (range ? pairsIn(range) : []).some(
    ([name, cell]) => matchName(name, ["checks"]) && !COMMON_OPTIONS.checks.read("checks", cell),
  );

/** An option's value. A cell of 0 that the option cannot take is a blank one, and gives nothing. */
function valueOf(field: Field, name: string, cell: InputCell, others: Readonly<Record<string, unknown>>): unknown {
  try {
    return field.read(name, cell, others);
  } catch (thrown) {
    if (cell === 0 && thrown instanceof Refusal) return undefined;
    throw thrown;
  }
}

/** Makes the reader of one formula's `options` argument. */
export function optionsReader<Own extends Fields>(
  formula: string,
  own: Own,
): (range: Range | null, settings: Settings) => Options<Own> {
  const fields: Fields = { ...SETTINGS, ...COMMON_OPTIONS, ...own };
  const names = Object.keys(fields);
  const known = `Use a setting, or ${alternatives(Object.keys({ ...own, ...COMMON_OPTIONS }))}.`;
  const defaults = defaultsOf({ ...COMMON_OPTIONS, ...own });

  function read(range: Range | null, settings: Settings): Options<Own> {
    const given: Record<string, unknown> = {};
    // The order of day and month is needed to read a date, wherever it stands.
    const rank = ([text]: Pair): number => (matchName(text, ["dateOrder"]) ? 0 : 1);
    for (const [text, cell] of range ? pairsIn(range).sort((first, second) => rank(first) - rank(second)) : []) {
      const name = matchName(text, names);
      if (!name) throw badInput(`${formula} has no option ${quoted(text)}. ${suggestion(text, names, known)}`);
      const value = valueOf(fields[name], name, cell, given);
      if (value === undefined) continue;
      if (name in given && JSON.stringify(given[name]) !== JSON.stringify(value))
        throw badInput(`options sets ${name} twice, to different values. Keep one.`);
      given[name] = value;
    }
    return { ...settings, ...defaults, ...given } as Options<Own>;
  }

  // A column of cells repeats one options text, and reading it costs more than pricing the option.
  let last: { text: InputCell; settings: Settings; options: Options<Own> } | undefined;
  return (range, settings) => {
    const text = range ? range[0][0] : null;
    if (range && (range.length > 1 || range[0].length > 1 || typeof text === "object")) return read(range, settings);
    if (!last || last.text !== text || last.settings !== settings)
      last = { text, settings, options: read(range, settings) };
    return last.options;
  };
}
