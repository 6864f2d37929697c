// The reference in docs: a page for each family of formulas, in which each meaning is given once.
import { fileURLToPath } from "node:url";
import { format, resolveConfig } from "prettier";
import { rules, settingsPage } from "./common-pages.js";
import { workedFormulas } from "./declarations.js";
import { code, groupsOf, page, prose } from "./markdown.js";
import { resultInLine, resultInLines } from "./results.js";
import { commonestTerms, hasColumns, ownTerms, signatureOf, takesNoCurve, termsOf, termTables } from "./terms.js";

export const REFERENCE_FOLDER = "docs/formulas";
const LONGEST_LINE = 110;

const fileOf = (family) => `${family.toLowerCase().replace(/\W+/g, "-")}.md`;
const anchorOf = (name) => name.toLowerCase().replaceAll(".", "");
const isOf = (family) => (formula) => formula.category === family;
const textsOf = (terms) => new Map(terms.map(({ key, text }) => [key, text]));
const listed = (names) => names.map(code).join(", ");

function exampleLines(formula) {
  const inLine = resultInLine(formula);
  if (inLine && formula.call.length + inLine.length < LONGEST_LINE) return [`${formula.call}  →  ${inLine}`];
  const [first, ...others] = inLine ? [inLine] : resultInLines(formula);
  return [formula.call, `→  ${first}`, ...others.map((line) => `   ${line}`)];
}

const LEAST_BORROWED = 3;

function linkFrom(formula, { name, category }) {
  const file = category === formula.category ? "" : fileOf(category);
  return `[${name}](${file}#${anchorOf(name)})`;
}

const columnsOf = (formula) => (hasColumns(formula) ? Object.keys(formula.columns) : []);
const optionsOf = (formula) =>
  termsOf(formula).flatMap((term) => (term.kind === "option" && !term.isImplied ? term.name : []));

/** Lists names, by way of the earlier formula that has the most of them and no others. */
function namesAfter(earlier, namesOf, formula) {
  const names = namesOf(formula);
  const [model] = earlier
    .filter((each) => namesOf(each).length >= LEAST_BORROWED && namesOf(each).every((name) => names.includes(name)))
    .sort((first, second) => namesOf(second).length - namesOf(first).length);
  if (!model) return listed(names);
  const more = names.filter((name) => !namesOf(model).includes(name));
  return `as ${linkFrom(formula, model)}${more.length > 0 ? `, and ${listed(more)}` : ""}`;
}

/** Names what a formula takes and shows, beyond what the rules give to all of its kind. */
function offers(formula, earlier) {
  // A list is borrowed from another page only if it is long, and the same.
  const lenders = (namesOf) =>
    earlier.filter(
      (each) =>
        each.category === formula.category ||
        (namesOf(each).length > 2 * LEAST_BORROWED && `${namesOf(each)}` === `${namesOf(formula)}`),
    );
  const [columns, options] = [columnsOf, optionsOf].map((namesOf) => namesAfter(lenders(namesOf), namesOf, formula));
  const lists =
    columns && columns === options
      ? [`Columns and options: ${columns}.`]
      : [columns && `Columns: ${columns}.`, options && `Options: ${options}.`];
  return [takesNoCurve(formula) && "It takes no curves.", ...lists];
}

const LABELS = {
  argument: (name) => code(name),
  option: (name) => code(`${name}=`),
  column: (name) => code(`show=${name}`),
};

/** A list of the meanings that are not `known`, each given in full only by the first formula to have it. */
function meanings(formula, earlier, known) {
  const differing = ownTerms(formula).filter(({ key, text }) => known.get(key) !== text);
  const sourceOf = ({ key, text }) => {
    const first = earlier.find((each) => textsOf(ownTerms(each)).get(key) === text);
    return first && linkFrom(formula, first);
  };
  const labelOf = ({ kind, name }) => LABELS[kind](name);
  return [...groupsOf(differing, sourceOf)].flatMap(([source, terms]) =>
    source
      ? `- ${terms.map(labelOf).join(", ")}: as in ${source}.`
      : terms.map((term) => `- ${labelOf(term)}: ${term.text}`),
  );
}

/** A summary without the closing list of names, which its example's result shows. */
const summaryOf = ({ summary }) => prose(summary.replace(/(?:\. Rows of name and value:.*|: (?:\w+, )+\w+\.)$/, "."));

/** One section for formulas that take and offer the same things. */
function section(twins, earlier, known) {
  const [first, ...others] = twins;
  const title = ({ name }) => (others.length > 0 ? `<a id="${anchorOf(name)}"></a>${name}` : name);
  const isNamedForItsColumn = ({ name, options }) => name.endsWith(`.${options.show?.default}`.toUpperCase());
  const summaries = twins
    .filter((each) => each === first || !isNamedForItsColumn(each))
    .map((each) => (others.length > 0 ? `**${each.name}**: ${summaryOf(each)}` : summaryOf(each)));
  return [
    `## ${twins.map(title).join(", ")}`,
    [
      ...summaries,
      others.some(isNamedForItsColumn) && "A formula that is named for a Greek shows that column.",
      ...offers(first, earlier),
    ]
      .filter(Boolean)
      .join(" "),
    twins
      .flatMap((each) => [signatureOf(each), ...exampleLines(each)])
      .map((line) => `    ${line}`)
      .join("\n"),
    meanings(first, earlier, known).join("\n"),
  ];
}

function familyPage(family, all, everywhere) {
  const formulas = all.filter(isOf(family));
  const sections = [...groupsOf(formulas, (each) => JSON.stringify([ownTerms(each), optionsOf(each)])).values()];
  const firsts = sections.map(([first]) => first);
  // The top of a page may give a shared name another meaning only if the whole page agrees.
  const isAgreed = ({ key, text }) => firsts.flatMap(ownTerms).every((each) => each.key !== key || each.text === text);
  const here = commonestTerms(firsts).filter(
    (term) =>
      term.users.length > 1 &&
      (!everywhere.has(term.key) || (everywhere.get(term.key) !== term.text && isAgreed(term))),
  );
  const known = new Map([...everywhere, ...textsOf(here)]);
  const onEarlierPages = all.filter((each) => all.findIndex(isOf(each.category)) < all.findIndex(isOf(family)));
  return page([
    `# ${family}`,
    "See also the [shared names](README.md#shared-names).",
    termTables(here),
    sections.map((twins, index) => section(twins, [...firsts.slice(0, index), ...onEarlierPages], known)),
  ]);
}

function indexPage(families, shared) {
  const links = (family, formulas) => formulas.map(({ name }) => `[${name}](${fileOf(family)}#${anchorOf(name)})`);
  return page([
    "# Formulas",
    [...families].map(([family, formulas]) => `- **${family}**: ${links(family, formulas).join(", ")}`).join("\n"),
    "Results are rounded, and arguments in brackets are optional. A formula's help page in Excel adds each option's range.",
    rules("../settings.md"),
    "## Shared names",
    "A formula's own page may give one of these another meaning. Any formula with a time takes `asOf`, `close` and `dateOrder`, and any with a table, `columns`. `deltaError` and the like are standard errors.",
    termTables(shared),
  ]);
}

/** The text that each reference page should hold, by its path in the project. */
export async function referencePages() {
  const formulas = await workedFormulas();
  const families = groupsOf(formulas, ({ category }) => category);
  const shared = commonestTerms(formulas).filter(
    ({ users }) => new Set(users.map(({ category }) => category)).size > 1,
  );
  const pages = {
    "docs/settings.md": settingsPage(),
    [`${REFERENCE_FOLDER}/README.md`]: indexPage(families, shared),
  };
  for (const family of families.keys())
    pages[`${REFERENCE_FOLDER}/${fileOf(family)}`] = familyPage(family, formulas, textsOf(shared));

  const style = { ...(await resolveConfig(fileURLToPath(import.meta.url))), parser: "markdown" };
  for (const [file, text] of Object.entries(pages))
    pages[file] = await format(`<!-- Generated by \`npm run docs\`. -->\n\n${text}`, style);
  return pages;
}
