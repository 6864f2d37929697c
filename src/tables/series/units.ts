import { quoted } from "../../cells/cell";
import { badInput } from "../../refusal";
import { headingOf, inPlainUnits, type Unit, unitSuits } from "../heading";
import { seriesAt } from "./grid";
import type { Series } from "./series";

function unitOf({ frame, columns, rows, headers }: Series, column: number): Unit | undefined {
  const unit = headingOf(headers[column])?.unit;
  const isSpelt = rows.slice(0, 20).some((row) => /%/.test(String(frame.rows[row][columns[column]])));
  return unit && !isSpelt && !unitSuits(unit, "time") ? unit : undefined;
}

const sizeOf = (values: Float64Array): number =>
  Math.sqrt(values.reduce((sum, value) => sum + (value * value || 0), 0) / values.length);

/** Results are in the table's own unit, so one is converted only where its columns have several. */
export function inOneUnit(name: string, series: Series): Series {
  const units = series.headers.map((_, column) => unitOf(series, column));
  if (new Set(units).size < 2) return series;
  const plainSize = Math.max(0, ...units.map((unit, column) => (unit ? 0 : sizeOf(seriesAt(series, column)))));
  const values = series.values.slice();
  for (const [column, unit] of units.entries()) {
    if (!unit) continue;
    // Cells that show 1.2% hold 0.012, whatever their header says. Sizes tell the two apart, as they differ a hundredfold.
    const ratio = unit === "percent" && plainSize > 0 ? sizeOf(seriesAt(series, column)) / plainSize : Infinity;
    if (ratio < 5) continue;
    if (ratio < 15)
      throw badInput(
        `${name} has ${quoted(series.headers[column])} beside columns with no unit, and its sizes do not show whether they differ. Put every column in one unit.`,
      );
    for (let at = column; at < values.length; at += units.length) values[at] = inPlainUnits(values[at], unit);
  }
  return { ...series, values };
}
