// The reference in docs: a page for each family of formulas, in which each meaning is given once.
import { fileURLToPath } from "node:url";
import { format, resolveConfig } from "prettier";
import { rules, settingsPage } from "./common-pages.js";
import { declared, workedFormulas } from "./declarations.js";
import { code, groupsOf, page, prose } from "./markdown.js";
import { resultInLine, resultInLines } from "./results.js";
import { commonestTerms, hasColumns, optionTerms, signatureOf, termsOf, termTables } from "./terms.js";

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

/** Names what a formula takes and shows, or an earlier formula with the same. */
function offers(formula, earlier) {
  const rest = (each) => termsOf(each).filter(({ kind }) => kind !== "argument");
  const names = (kind) => rest(formula).flatMap((term) => (term.kind === kind ? term.name : []));
  const twin =
    rest(formula).length > 3 && earlier.find((each) => JSON.stringify(rest(each)) === JSON.stringify(rest(formula)));
  const shown = hasColumns(formula) ? formula.options.show.default : [];
  const isInSummary = shown.length > 1 && formula.summary.includes(shown.join(", "));
  const shows = shown.length > 0 && `Shows ${isInSummary ? "those" : listed(shown)}`;
  if (twin)
    return [shows && `${shows}.`, `Options${shows ? " and columns" : ""} as [${twin.name}](${anchorOf(twin.name)}).`];
  const others = names("column").filter((name) => !shown.includes(name));
  return [
    shows && (others.length > 0 ? `${shows}; \`show=\` also has ${listed(others)}.` : `${shows}.`),
    names("option").length > 0 && `Options: ${listed(names("option"))}.`,
  ];
}

const LABELS = {
  argument: (name) => code(name),
  option: (name) => code(`${name}=`),
  column: (name) => code(`show=${name}`),
};

function formulaSection(formula, earlier, known, everywhere) {
  const differing = termsOf(formula).filter(({ key, text }) => known.get(key) !== text);
  const isShared = ({ key, text }) => everywhere.get(key) === text;
  const labelOf = ({ kind, name }) => LABELS[kind](name);
  const own = differing.filter((term) => !isShared(term)).map((term) => `- ${labelOf(term)}: ${term.text}`);
  // The top of the page gives these another meaning.
  const shared = differing.filter(isShared).map(labelOf);
  if (shared.length > 0) own.push(`- ${shared.join(", ")}: as in the [shared names](README.md#shared-names).`);
  return [
    `## ${formula.name}`,
    [prose(formula.summary), ...offers(formula, earlier)].filter(Boolean).join(" "),
    [signatureOf(formula), ...exampleLines(formula)].map((line) => `    ${line}`).join("\n"),
    own.join("\n"),
  ];
}

function familyPage(family, formulas, everywhere) {
  const here = commonestTerms(formulas).filter(
    ({ key, text, users }) => users.length > 1 && everywhere.get(key) !== text,
  );
  const known = new Map([...everywhere, ...textsOf(here)]);
  return page([
    `# ${family}`,
    `A name that is not explained on this page is [shared by several families](README.md#shared-names).`,
    termTables(here),
    formulas.map((formula, index) => formulaSection(formula, formulas.slice(0, index), known, everywhere)),
  ]);
}

function indexPage(families, shared) {
  const links = (family, formulas) => formulas.map(({ name }) => `[${name}](${fileOf(family)}${anchorOf(name)})`);
  return page([
    "# Formulas",
    [...families]
      .map(([family, formulas]) => `- **[${family}](${fileOf(family)})**: ${links(family, formulas).join(", ")}`)
      .join("\n"),
    "Each example is followed by its result with the default settings, rounded.",
    rules("../settings.md"),
    "## Shared names",
    "These mean the same in every formula that lists them, unless its page says otherwise.",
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
