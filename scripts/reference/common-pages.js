// What the manual and the help pages both say.
import { readFileSync } from "node:fs";
import { declared } from "./declarations.js";
import { code, groupsOf, page, prose, table } from "./markdown.js";

const { displayed, SETTINGS } = declared;

/** The rules for every formula. `settings` is the address of the page of settings. */
export const rules = (settings) =>
  readFileSync(new URL("rules.md", import.meta.url), "utf8").replaceAll("(settings.md)", `(${settings})`);

const settingRow = ([name, { label, help, accepts, default: fallback }]) => [
  code(name),
  label,
  prose(help),
  prose(accepts),
  code(displayed(fallback)),
];

export const settingsPage = () =>
  page([
    "# Settings",
    `A setting decides how accurately formulas are computed, and never what they mean. Set it for a workbook in the pane,
or override it in one formula's \`options\`. \`OPT.SETTINGS()\` lists the values in force.`,
    [...groupsOf(Object.entries(SETTINGS), ([, { group }]) => group)].map(([group, settings]) => [
      `## ${group}`,
      table(["Name", "In the pane", "Meaning", "Takes", "Default"], settings.map(settingRow)),
    ]),
  ]);
