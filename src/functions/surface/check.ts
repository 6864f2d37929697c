import type { Cell } from "../../cells/cell";
import { arbitrageIn } from "../../engine/market/surface/check";
import { type Marks, surfaceOf } from "../../engine/market/surface/surface";
import { flag } from "../../settings/fields";
import { showField } from "../core/show";
import { tableFormula } from "../core/table-formula";
import { task } from "../core/work";
import { surface } from "./arguments";
import { SURFACE_EXAMPLE } from "./example";

const COLUMNS = {
  years: { help: "When. For a calendar, the later expiry, which has too little variance." },
  strike: { help: "Where in the stretch it is worst." },
  rule: { help: "butterfly or calendar." },
  from: { help: "About the lowest strike of the stretch." },
  to: { help: "About its highest strike." },
};

const search = task({
  name: "surface check",
  cost: ({ expiries }: Marks) => expiries.reduce((sum, { strikes }) => sum + 300 + 20 * strikes.length, 0),
  run: (marks) => arbitrageIn(surfaceOf(marks)),
});

/** The earlier expiry is marked too high at 115. */
const WITH_ARBITRAGE = SURFACE_EXAMPLE.map((row) => (row[5] === 115 ? [...row.slice(0, 6), 0.45] : row));

export const surfaceCheck = tableFormula({
  name: "SURFACE.CHECK",
  category: "Surfaces",
  summary: "Each stretch of a surface with butterfly or calendar arbitrage: years, strike, rule.",
  args: [surface],
  options: {
    show: showField(Object.keys(COLUMNS) as (keyof typeof COLUMNS)[], ["years", "strike", "rule"]),
    headers: flag("no leaves the header row out.", true),
  },
  columns: COLUMNS,
  example: [WITH_ARBITRAGE],
  compute: (inputs, { show, headers }) =>
    search(inputs.surface.marks).map((found) => {
      const rows = found.map((stretch): Cell[] => show.map((name) => stretch[name]));
      return headers ? [[...show], ...rows] : rows.length > 0 ? rows : [[""]];
    }),
});
