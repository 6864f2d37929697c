// The help pages that Excel links to. A reader lands on one formula, so its page leaves nothing to look up.
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { marked } from "marked";
import { rules, settingsPage } from "./common-pages.js";
import { declared, workedFormulas } from "./declarations.js";
import { code, groupsOf, page, prose, table } from "./markdown.js";
import { printed } from "./results.js";
import { hasColumns, optionTerms, signatureOf, takesOptions, termsOf, termTables } from "./terms.js";

const { COMMON_OPTIONS, HELP_HOME, helpPage } = declared;
const MOST_ROWS = 12;

const fenced = (text) => `\`\`\`\n${text}\n\`\`\``;
const escaped = (text) => text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);

function resultGrid({ result, headings }) {
  const row = (cells, tag) => `<tr>${cells.map((cell) => `<${tag}>${escaped(printed(cell))}</${tag}>`).join("")}</tr>`;
  const rows = result.slice(0, MOST_ROWS).map((cells) => row(cells, "td"));
  return [
    `<div class="result"><table>${headings ? row(headings, "th") : ""}${rows.join("")}</table></div>`,
    result.length > MOST_ROWS && `These are the first ${MOST_ROWS} of ${result.length} rows.`,
  ];
}

function formulaPage(formula) {
  const terms = termsOf(formula);
  // Where other options decide the columns, there is no one default.
  const shown = formula.options.show?.default;
  const ofKind = (kind) => terms.filter((term) => term.kind === kind);
  return page([
    `# ${formula.name}`,
    prose(formula.summary),
    fenced(signatureOf(formula)),
    "## Example",
    fenced(formula.call),
    resultGrid(formula),
    termTables(ofKind("argument"), "##"),
    hasColumns(formula) && [
      "## Columns",
      shown?.length > 0
        ? `It shows ${shown.map(code).join(", ")}, unless \`show=\` in the options picks others.`
        : "`show=` in the options picks among these.",
      termTables(ofKind("column")),
    ],
    takesOptions(formula) && [
      termTables([...ofKind("option"), ...optionTerms(COMMON_OPTIONS)], "##"),
      "Any [setting](settings.html) can be an option too.",
    ],
  ]);
}

const homePage = (formulas) =>
  page([
    "# Formulas",
    "If a cell shows an error, open the Optionsheet pane and select the cell: the reason is at the foot of the pane. The [rules for every formula](#rules) follow this list.",
    [...groupsOf(formulas, ({ category }) => category)].map(([family, members]) => [
      `## ${family}`,
      table(
        ["Formula", "Gives"],
        members.map(({ name, summary }) => [`[${name}](${basename(helpPage(name))})`, prose(summary)]),
      ),
    ]),
    '<a id="rules"></a>',
    rules("settings.html"),
  ]);

const html = (title, markdown) => `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title} · Optionsheet</title>
<link rel="icon" href="../assets/icon-32.png">
<link rel="stylesheet" href="help.css">
</head>
<body>
<nav><strong>Optionsheet</strong> <a href="index.html">Formulas</a> <a href="index.html#rules">Rules</a> <a href="settings.html">Settings</a></nav>
<main>
${marked.parse(markdown)}</main>
</body>
</html>
`;

/** The files of the help, by their path in the site. */
export async function helpFiles() {
  const formulas = await workedFormulas();
  return {
    [HELP_HOME]: html("Formulas", homePage(formulas)),
    "help/settings.html": html("Settings", settingsPage()),
    "help/help.css": readFileSync(new URL("help.css", import.meta.url)),
    ...Object.fromEntries(
      formulas.map((formula) => [helpPage(formula.name), html(formula.name, formulaPage(formula))]),
    ),
  };
}
