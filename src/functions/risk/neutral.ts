import type { Job } from "../../batch/task";
import { quoted, type Range, type Table } from "../../cells/cell";
import { simplified } from "../../cells/names";
import { badInput, noAnswer, rounded } from "../../refusal";
import { neutralise } from "../../engine/risk/neutral";
import type { Grid } from "../../tables/series/grid";
import { readSeries } from "../../tables/series/read";
import { tableArgument } from "../arguments/table";
import { checkCellCount } from "../core/formula";
import { tableFormula } from "../core/table-formula";
import { perform, task } from "../core/work";

const neutralised = task({
  name: "neutral",
  isCached: false,
  cost: ({ greeks, instruments }: { greeks: Float64Array; instruments: Float64Array }) =>
    5 + 0.01 * greeks.length * instruments.length,
  run: ({ greeks, instruments }) => neutralise(greeks, instruments),
});

/** The Greeks to cancel: a row, or a column. */
function* readGreeks(range: Range): Job<Pick<Grid, "headers" | "values">> {
  const { headers, rows, values } = yield* readSeries(range, { name: "greeks", isFixed: true });
  // A book with nothing to cancel is all zeros, like a blank row.
  if (rows.length === 0) return { headers, values: new Float64Array(headers.length) };
  if (rows.length === 1) return { headers, values };
  if (headers.length === 1) return { headers: [], values };
  throw badInput(`greeks has ${rows.length} rows. Select one row: the totals of the book.`);
}

function checkColumns(greeks: Pick<Grid, "headers" | "values">, { headers, rows }: Grid): void {
  if (rows.length === 0) throw badInput("instruments has no Greeks. Select a row of them for each instrument.");
  if (greeks.values.length !== headers.length) {
    throw badInput(
      `The number of Greeks is ${greeks.values.length} in greeks but ${headers.length} in instruments. Select the same Greeks in both, with a row for each instrument.`,
    );
  }
  for (const [column, heading] of greeks.headers.entries()) {
    if (heading && headers[column] && simplified(heading) !== simplified(headers[column])) {
      throw badInput(
        `greeks has ${quoted(heading)} where instruments has ${quoted(headers[column])}. Put the same Greeks in the same order.`,
      );
    }
  }
}

function* neutralQuantities(greeksRange: Range, instrumentsRange: Range): Job<Table> {
  checkCellCount(instrumentsRange.length);
  const given = yield* readGreeks(greeksRange);
  const instruments = yield* readSeries(instrumentsRange, { name: "instruments", isFixed: true });
  // Spare cells after the Greeks arrive from Excel as zeros.
  const count = instruments.headers.length;
  const hasSpare = given.values.subarray(count).every((value) => value === 0) && !given.headers[count];
  const greeks = hasSpare ? { headers: given.headers.slice(0, count), values: given.values.slice(0, count) } : given;
  checkColumns(greeks, instruments);
  const { quantities, unmet } = yield* perform(neutralised({ greeks: greeks.values, instruments: instruments.values }));
  if (unmet) {
    const heading = greeks.headers[unmet.greek] || instruments.headers[unmet.greek];
    const name = heading ? quoted(heading) : `the Greek in column ${unmet.greek + 1}`;
    const left = Number.isFinite(unmet.left) ? rounded(unmet.left, 6) : "some";
    throw noAnswer(
      `The instruments cannot cancel ${name}${unmet.greek > 0 ? " along with the Greeks before it" : ""}: ${left} is left. Add an instrument with another mix of Greeks, such as an option of another expiry, or leave that Greek out.`,
    );
  }
  // Each quantity stands beside its instrument, so a blank row stays blank.
  const places = instruments.rows.map((row) => row - instruments.frame.first);
  const table: Table = Array.from({ length: places.at(-1)! + 1 }, () => [""]);
  for (const [index, place] of places.entries()) table[place] = [quantities[index]];
  return table;
}

export const hedgeNeutral = tableFormula({
  name: "HEDGE.NEUTRAL",
  category: "Hedging and risk",
  summary: "The quantity of each instrument that cancels a row of Greeks. Of several answers, the smallest.",
  args: [
    tableArgument("greeks", "The book's Greeks in a row, such as delta, gamma and vega."),
    tableArgument("instruments", "The same Greeks for one unit of each instrument, a row each."),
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
