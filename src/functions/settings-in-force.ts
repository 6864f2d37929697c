import packageJson from "../../package.json";
import { displayed } from "../settings/fields";
import { SETTING_NAMES } from "../settings/schema";
import { tableFormula } from "./core/table-formula";

export const settingsInForce = tableFormula({
  name: "OPT.SETTINGS",
  category: "Chains and dates",
  summary: "The settings in force and Optionsheet's version, as rows of name and value.",
  args: [],
  takesNoOptions: true,
  example: [],
  compute: (_, settings) => [
    ...SETTING_NAMES.map((name) => [name, displayed(settings[name])]),
    ["version", packageJson.version],
  ],
});
