// A term is an argument, an option or a column of a formula, with what it means there.
import { declared } from "./declarations.js";
import { code, groupsOf, prose, table } from "./markdown.js";

export const KINDS = { argument: "Arguments", option: "Options", column: "Columns" };

const PLAIN_VALUE = /^(?:a (?:whole number|number|weight|price|vol|share|date)|years|its name)\b/;

/** An option's meaning in full, and briefly: without a number's range, or choices that its help names. */
function optionTexts({ kind, help, accepts, choices, default: fallback }) {
  const word = kind === "flag" ? accepts.split(" or ")[fallback ? 0 : 1] : declared.displayed(fallback);
  const unlessGiven = fallback === undefined || word === "" ? "" : ` Default: ${code(word)}.`;
  const full = `${prose(help)} Takes ${prose(accepts)}.${unlessGiven}`;
  const isNamed = (choice) => choice === fallback || help.split(/[^\w-]+/).includes(choice);
  const isPlain = kind === "choice" ? choices?.every(isNamed) : kind === "flag" || PLAIN_VALUE.test(accepts);
  return [full, isPlain ? prose(help) + unlessGiven : full];
}

const term = (kind, name, text, brief = text) => ({ kind, name, text, brief, key: `${kind} ${name}` });

export const takesOptions = ({ parameters }) => parameters.at(-1)?.name === "options";

/** Whether `show=` picks among columns. Any other `show` is an option like the rest. */
export const hasColumns = (formula) =>
  takesOptions(formula) && "show" in formula.options && Object.keys(formula.columns).length > 0;

export const optionTerms = (fields) =>
  Object.entries(fields).map(([name, field]) => term("option", name, ...optionTexts(field)));

/** Whether the rules already say that a formula of this kind takes the option. */
function isImplied(formula, name) {
  if (["headers", "units"].includes(name)) return hasColumns(formula);
  // A chain's formulas have it as an argument too.
  if (name === "asOf") return true;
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

const MOST_OBVIOUS_WORDS = 6;

/** Whether a term's name, or the rules, say all that its help does. */
function isObvious({ kind, name, text }) {
  if (kind === "option") return ["headers", "units", "asOf"].includes(name);
  if (kind === "argument") return ["type", "options"].includes(name) || FLAT_RATES.includes(text);
  const words = text.toLowerCase().split(/\W+/).filter(Boolean);
  return name.endsWith("Error") || (words.length <= MOST_OBVIOUS_WORDS && words.includes(name));
}

/** The terms that the manual explains, in their brief form. */
export const ownTerms = (formula) =>
  termsOf(formula).flatMap((each) => (isObvious(each) ? [] : { ...each, text: each.brief }));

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
