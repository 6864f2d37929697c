import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { format, resolveConfig } from "prettier";

const at = (relative) => new URL(`../${relative}`, import.meta.url);

async function loadDeclarations() {
  const modules = [
    "functions/catalogue",
    "functions/core/options",
    "functions/core/show",
    "functions/core/clock",
    "cells/formula-text",
  ];
  const contents = [...modules, "settings/fields", "settings/schema"].map((name) => `export * from "./${name}";`);
  const bundle = at(".cache/declarations.js");
  await build({
    stdin: { contents: contents.join("\n"), resolveDir: fileURLToPath(at("src")) },
    outfile: fileURLToPath(bundle),
    bundle: true,
    format: "esm",
    packages: "external",
  });
  return import(bundle.href);
}

const { CLOCK_OPTIONS, COMMON_OPTIONS, displayed, FORMULAS, formulaText, SETTINGS, showOptions } =
  await loadDeclarations();

const code = (text) => `\`${text}\``;
const prose = (text) => text.replace(/[*<]/g, "\\$&");

function table(header, rows) {
  if (rows.length === 0) return "";
  const line = (cells) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  return [header, header.map(() => "---"), ...rows].map(line).join("\n");
}

const FIELD_HEADER = ["Meaning", "Takes", "Default"];

const fieldRow = ([name, field]) => [
  code(name),
  prose(field.help),
  prose(field.accepts),
  field.default === undefined ? "none" : code(displayed(field.default)),
];

const { show: _show, ...LAYOUT_OPTIONS } = showOptions([], []);

/** The options that the rules describe once are left out of each formula's own. */
const isOwn = ([name, field]) => name !== "show" && field.help !== { ...LAYOUT_OPTIONS, ...CLOCK_OPTIONS }[name]?.help;

function formulaSection({ name, summary, parameters, options, columns, example }) {
  const names = parameters.map((parameter) => (parameter.isOptional ? `[${parameter.name}]` : parameter.name));
  const shown = options.show?.default ?? [];
  return [
    `### ${name}`,
    code(`${name}(${names.join(", ")})`),
    prose(summary),
    `\`\`\`text\n${formulaText(name, example)}\n\`\`\``,
    table(
      ["Argument", "Meaning"],
      parameters.map((parameter) => [code(parameter.name), prose(parameter.help)]),
    ),
    table(["Option", ...FIELD_HEADER], Object.entries(options).filter(isOwn).map(fieldRow)),
    table(
      ["Column for `show=`", "Meaning"],
      Object.entries(columns).map(([column, { help }]) => [
        code(column) + (shown.includes(column) ? " (default)" : ""),
        prose(help),
      ]),
    ),
  ];
}

/** The items under a heading for each of their groups, in order of first appearance. */
const grouped = (items, groupOf, describe) =>
  [...new Set(items.map(groupOf))].flatMap((group) => [
    `## ${group}`,
    ...describe(items.filter((item) => groupOf(item) === group)),
  ]);

const formulasPage = () => [
  "# Formulas",
  table(
    ["Formula", "Gives"],
    FORMULAS.map(({ name, summary }) => [`[${name}](#${name.toLowerCase().replaceAll(".", "")})`, prose(summary)]),
  ),
  readFileSync(at("scripts/reference-rules.md"), "utf8"),
  table(
    ["Option", ...FIELD_HEADER],
    Object.entries({ ...LAYOUT_OPTIONS, ...COMMON_OPTIONS, ...CLOCK_OPTIONS }).map(fieldRow),
  ),
  ...grouped(
    FORMULAS,
    (formula) => formula.category,
    (formulas) => formulas.flatMap(formulaSection),
  ),
];

const settingsPage = () => [
  "# Settings",
  `A setting decides how accurately formulas are computed. It never changes what they mean. Set one for a whole workbook
in the pane, for one formula in its \`options\` (\`"nodes=400; seed=7"\`), or in the third argument of \`evaluate\`.
A formula's \`options\` win over the other two. \`=OPT.SETTINGS()\` lists the values in force.`,
  ...grouped(
    Object.entries(SETTINGS),
    ([, setting]) => setting.group,
    (settings) => [
      table(
        ["Name", "In the pane", ...FIELD_HEADER],
        settings.map((entry) => fieldRow(entry).toSpliced(1, 0, entry[1].label)),
      ),
    ],
  ),
];

/** The text that each reference page should hold, by its path in the project. */
export async function referencePages() {
  const pages = {};
  for (const [file, blocks] of [
    ["docs/formulas.md", formulasPage()],
    ["docs/settings.md", settingsPage()],
  ]) {
    const text = ["<!-- Written by `npm run docs` from the declarations in src. Edit those. -->", ...blocks];
    pages[file] = await format(text.join("\n\n"), { ...(await resolveConfig(at(file))), parser: "markdown" });
  }
  return pages;
}
