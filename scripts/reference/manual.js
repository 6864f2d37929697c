// The reference in docs: a page for each family of formulas, in which each meaning is given once.
import { fileURLToPath } from "node:url";
import { format, resolveConfig } from "prettier";
import { rules, settingsPage } from "./common-pages.js";
import { declared, workedFormulas } from "./declarations.js";
import { code, groupsOf, page, prose } from "./markdown.js";
import { resultInLine, resultInLines } from "./results.js";
import {
  commonestTerms,
  hasColumns,
  optionTerms,
  ownTerms,
  signatureOf,
  takesNoCurve,
  termsOf,
  termTables,
} from "./terms.js";

export const REFERENCE_FOLDER = "docs/formulas";
const LONGEST_LINE = 110;

const fileOf = (family) => `${family.toLowerCase().replace(/\W+/g, "-")}.md`;
const anchorOf = (name) => `#${name.toLowerCase().replaceAll(".", "")}`;
const textsOf = (terms) => new Map(terms.map(({ key, text }) => [key, text]));
const listed = (names) => names.map(code).join(", ");

function exampleLines(formula) {
  const inLine = resultInLine(formula);
  if (inLine && formula.call.length + inLine.length < LONGEST_LINE) return [`${formula.call}  →  ${inLine}`];
  const [first, ...others] = inLine ? [inLine] : resultInLines(formula);
  return [formula.call, `→  ${first}`, ...others.map((line) => `   ${line}`)];
}

const linkTo = ({ name }) => `[${name}](${anchorOf(name)})`;
const LEAST_BORROWED = 3;

/** Lists names, by way of the earlier formula that has the most of them and no others. */
function namesAfter(earlier, namesOf, formula) {
  const names = namesOf(formula);
  const [model] = earlier
    .filter((each) => namesOf(each).length >= LEAST_BORROWED && namesOf(each).every((name) => names.includes(name)))
    .sort((first, second) => namesOf(second).length - namesOf(first).length);
  if (!model) return listed(names);
  const more = names.filter((name) => !namesOf(model).includes(name));
  return `as ${linkTo(model)}${more.length > 0 ? `, and ${listed(more)}` : ""}`;
}

/** Names what a formula takes and shows, beyond what the rules give to all of its kind. */
function offers(formula, earlier) {
  const columnsOf = (each) => (hasColumns(each) ? Object.keys(each.columns) : []);
  const optionsOf = (each) =>
    termsOf(each).flatMap((term) => (term.kind === "option" && !term.isImplied ? term.name : []));
  const [columns, options] = [columnsOf, optionsOf].map((namesOf) => namesAfter(earlier, namesOf, formula));
  const twin = earlier.find((each) =>
    [columnsOf, optionsOf].every((namesOf) => `${namesOf(each)}` === `${namesOf(formula)}`),
  );
  const lists =
    twin && columns && options
      ? [`Columns and options: as ${linkTo(twin)}.`]
      : [columns && `Columns: ${columns}.`, options && `Options: ${options}.`];
  return [takesNoCurve(formula) && "It takes no curves.", ...lists];
}

const LABELS = {
  argument: (name) => code(name),
  option: (name) => code(`${name}=`),
  column: (name) => code(`show=${name}`),
};

function formulaSection(formula, earlier, known) {
  const differing = ownTerms(formula).filter(({ key, text }) => known.get(key) !== text);
  const sourceOf = ({ key, text }) => {
    const first = earlier.find((each) => textsOf(ownTerms(each)).get(key) === text);
    return first && linkTo(first);
  };
  const labelOf = ({ kind, name }) => LABELS[kind](name);
  const meanings = [...groupsOf(differing, sourceOf)].flatMap(([source, terms]) =>
    source
      ? `- ${terms.map(labelOf).join(", ")}: as in ${source}.`
      : terms.map((term) => `- ${labelOf(term)}: ${term.text}`),
  );
  return [
    `## ${formula.name}`,
    [prose(formula.summary), ...offers(formula, earlier)].filter(Boolean).join(" "),
    [signatureOf(formula), ...exampleLines(formula)].map((line) => `    ${line}`).join("\n"),
    meanings.join("\n"),
  ];
}

function familyPage(family, formulas, everywhere) {
  // The top of a page may give a shared name another meaning only if the whole page agrees.
  const isAgreed = ({ key, text }) => formulas.flatMap(termsOf).every((each) => each.key !== key || each.text === text);
  const here = commonestTerms(formulas).filter(
    (term) =>
      term.users.length > 1 &&
      (!everywhere.has(term.key) || (everywhere.get(term.key) !== term.text && isAgreed(term))),
  );
  const known = new Map([...everywhere, ...textsOf(here)]);
  return page([
    `# ${family}`,
    `A name that is not explained on this page is [shared by several families](README.md#shared-names).`,
    termTables(here),
    formulas.map((formula, index) => formulaSection(formula, formulas.slice(0, index), known)),
  ]);
}

function indexPage(families, shared) {
  const links = (family, formulas) => formulas.map(({ name }) => `[${name}](${fileOf(family)}${anchorOf(name)})`);
  return page([
    "# Formulas",
    [...families]
      .map(([family, formulas]) => `- **[${family}](${fileOf(family)})**: ${links(family, formulas).join(", ")}`)
      .join("\n"),
    "Each example is followed by its result with the default settings, rounded. Arguments in brackets are optional.",
    rules("../settings.md"),
    "## Shared names",
    "These mean the same in every formula that lists them, unless its page says otherwise. A formula that takes a time also takes the options `asOf`, `close` and `dateOrder`, and one that takes a table, `columns`.",
    termTables([...optionTerms(declared.COMMON_OPTIONS), ...shared]),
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
  for (const [family, members] of families)
    pages[`${REFERENCE_FOLDER}/${fileOf(family)}`] = familyPage(family, members, textsOf(shared));

  const style = { ...(await resolveConfig(fileURLToPath(import.meta.url))), parser: "markdown" };
  for (const [file, text] of Object.entries(pages))
    pages[file] = await format(
      `<!-- Written by \`npm run docs\` from the declarations. Edit those. -->\n\n${text}`,
      style,
    );
  return pages;
}
