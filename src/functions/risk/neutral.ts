import type { Job } from "../../batch/task";
import { quoted, type Range, type Table } from "../../cells/cell";
import { simplified } from "../../cells/names";
import { badInput, noAnswer, rounded } from "../../refusal";
import { neutralise } from "../../engine/risk/neutral";
import { checkCellCount } from "../core/formula";
import { tableFormula } from "../core/table-formula";
import { perform, task } from "../core/work";
import { largeRange, type NumberTable, readTable } from "./numbers";

const neutralised = task({
  name: "neutral",
  isCached: false,
  cost: ({ greeks, instruments }: { greeks: Float64Array; instruments: Float64Array }) =>
    5 + 0.01 * greeks.length * instruments.length,
  run: ({ greeks, instruments }) => neutralise(greeks, instruments),
});

/** The Greeks to cancel: a row, or a column. */
function* readGreeks(range: Range): Job<Pick<NumberTable, "headings" | "values">> {
  const { headings, rows, values } = yield* readTable("greeks", range);
  // A book with nothing to cancel is all zeros, like a blank row.
  if (rows.length === 0) return { headings, values: new Float64Array(headings.length) };
  if (rows.length === 1) return { headings, values };
  if (headings.length === 1) return { headings: [], values };
  throw badInput(`greeks has ${rows.length} rows. Select one row: the totals of the book.`);
}

function checkColumns(greeks: Pick<NumberTable, "headings" | "values">, { headings, rows }: NumberTable): void {
  if (rows.length === 0) throw badInput("instruments has no Greeks. Select a row of them for each instrument.");
  if (greeks.values.length !== headings.length) {
    throw badInput(
      `The number of Greeks is ${greeks.values.length} in greeks but ${headings.length} in instruments. Select the same Greeks in both, with a row for each instrument.`,
    );
  }
  for (const [column, heading] of greeks.headings.entries()) {
    if (heading && headings[column] && simplified(heading) !== simplified(headings[column])) {
      throw badInput(
        `greeks has ${quoted(heading)} where instruments has ${quoted(headings[column])}. Put the same Greeks in the same order.`,
      );
    }
  }
}

function* neutralQuantities(greeksRange: Range, instrumentsRange: Range): Job<Table> {
  checkCellCount(instrumentsRange.length);
  const greeks = yield* readGreeks(greeksRange);
  const instruments = yield* readTable("instruments", instrumentsRange);
  checkColumns(greeks, instruments);
  const { quantities, unmet } = yield* perform(neutralised({ greeks: greeks.values, instruments: instruments.values }));
  if (unmet) {
    const heading = greeks.headings[unmet.greek] || instruments.headings[unmet.greek];
    const name = heading ? quoted(heading) : `the Greek in column ${unmet.greek + 1}`;
    const left = Number.isFinite(unmet.left) ? rounded(unmet.left, 6) : "some";
    throw noAnswer(
      `The instruments cannot cancel ${name}${unmet.greek > 0 ? " along with the Greeks before it" : ""}: ${left} is left. Add an instrument with another mix of Greeks, such as an option of another expiry, or leave that Greek out.`,
    );
  }
  // Each quantity stands beside its instrument, so a blank row stays blank.
  const table: Table = Array.from({ length: instruments.rows.at(-1)! + 1 }, () => [""]);
  for (const [index, row] of instruments.rows.entries()) table[row] = [quantities[index]];
  return table;
}

export const hedgeNeutral = tableFormula({
  name: "HEDGE.NEUTRAL",
  category: "Hedging and risk",
  summary: "The quantity of each instrument that cancels a row of Greeks. Of several answers, the smallest.",
  args: [
    largeRange("greeks", "The book's Greeks in a row, such as delta, gamma and vega."),
    largeRange("instruments", "The same Greeks for one unit of each instrument, a row each."),
  ],
  takesNoOptions: true,
  example: [
    [[-500, -30]],
    [
      [1, 0],
      [0.6, 0.02],
    ],
  ],
  compute: ({ greeks, instruments }) => neutralQuantities(greeks, instruments),
});
