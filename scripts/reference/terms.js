// A term is an argument, an option or a column of a formula, with what it means there.
import { declared } from "./declarations.js";
import { code, groupsOf, prose, table } from "./markdown.js";

export const KINDS = { argument: "Arguments", option: "Options", column: "Columns" };

function optionText({ kind, help, accepts, default: fallback }) {
  const word = kind === "flag" ? accepts.split(" or ")[fallback ? 0 : 1] : declared.displayed(fallback);
  const unlessGiven = fallback === undefined || word === "" ? "" : ` Default: ${code(word)}.`;
  return `${prose(help)} Takes ${prose(accepts)}.${unlessGiven}`;
}

const term = (kind, name, text) => ({ kind, name, text, key: `${kind} ${name}` });

export const takesOptions = ({ parameters }) => parameters.at(-1)?.name === "options";

/** Whether `show=` picks among columns. Any other `show` is an option like the rest. */
export const hasColumns = (formula) =>
  takesOptions(formula) && "show" in formula.options && Object.keys(formula.columns).length > 0;

export const optionTerms = (fields) =>
  Object.entries(fields).map(([name, field]) => term("option", name, optionText(field)));

/** Whether the rules already say that a formula of this kind takes the option. */
function isImplied(formula, name) {
  if (["headers", "units"].includes(name)) return hasColumns(formula) && formula.options[name].default !== true;
  return formula.options[name] === { ...declared.CLOCK_OPTIONS, ...declared.TABLE_OPTIONS }[name];
}

export function termsOf(formula) {
  const { show: _show, ...others } = formula.options;
  const columns = hasColumns(formula) ? Object.entries(formula.columns) : [];
  const options = takesOptions(formula) ? optionTerms(hasColumns(formula) ? others : formula.options) : [];
  return [
    ...formula.parameters.map(({ name, help }) => term("argument", name, prose(help))),
    ...options.map((option) => ({ ...option, isImplied: isImplied(formula, option.name) })),
    ...columns.map(([name, { help }]) => term("column", name, prose(help))),
  ];
}

const FLAT_RATES = [declared.rate, declared.dividendYield].map(({ help }) => prose(help));

export const takesNoCurve = (formula) => termsOf(formula).some(({ text }) => FLAT_RATES.includes(text));

/** The terms that the manual explains. It says in a few words that a rate is flat, and an example shows the header. */
export const ownTerms = (formula) =>
  termsOf(formula).filter(({ text }) => !FLAT_RATES.includes(text) && !text.startsWith("Adds a header row: "));

/** For each name, its commonest meaning among these formulas, with the formulas that use it. */
export function commonestTerms(formulas) {
  const uses = formulas.flatMap((formula) => ownTerms(formula).map((used) => ({ ...used, formula })));
  return [...groupsOf(uses, ({ key }) => key).values()].map((named) => {
    const meanings = [...groupsOf(named, ({ text }) => text).values()];
    const [most] = meanings.sort((first, second) => second.length - first.length);
    return { ...most[0], users: most.map(({ formula }) => formula) };
  });
}

/** A table for each kind of term, under a heading of this level if there is one. */
export const termTables = (terms, level) =>
  Object.entries(KINDS).map(([kind, title]) => {
    const rows = terms.filter((each) => each.kind === kind).map(({ name, text }) => [code(name), text]);
    return rows.length > 0 && [level && `${level} ${title}`, table([title.slice(0, -1), "Meaning"], rows)];
  });

export const signatureOf = ({ name, parameters }) =>
  `${name}(${parameters.map((each) => (each.isOptional ? `[${each.name}]` : each.name)).join(", ")})`;
