import { cellName } from "../../host/address";
import type { SheetPlan } from "../../host/sheet-plan";
import { STYLE, TITLE_STYLES } from "../examples/layout";
import { marketOf, type Study, titleOf } from "../study/study";
import { type Chart, hasMarkers } from "./chart";

const HEADER_ROW = 4;
const CHART_SIZE = { rows: 20, columns: 9 };
const PIXELS_PER_LETTER = 8;
const NARROWEST = 110;

/** A chart's numbers as a sheet, with a native chart beside them. */
export function chartSheet(title: string, chart: Chart, study: Study): SheetPlan {
  const { x, y, series, finding } = chart;
  const header = [x.title, ...series.map(({ label }) => label)];
  const rows = x.values.map((value, index) => [value, ...series.map(({ values }) => values[index])]);
  const at = (down: number, column: number): string => cellName({ row: HEADER_ROW + down, column });
  const subject =
    chart.subject ?? `${titleOf(study)}. ${marketOf(study)}${study.source ? `. From ${study.source}` : ""}`;
  const left = header.length + 1;
  return {
    name: title,
    columnWidths: header.map((label) => Math.max(NARROWEST, PIXELS_PER_LETTER * label.length)),
    blocks: { A1: [[title], [subject], [finding]], [at(0, 0)]: [header, ...rows] },
    styles: [
      ...TITLE_STYLES,
      ["A3", STYLE.note],
      [`${at(0, 0)}:${at(0, series.length)}`, STYLE.heading],
      [`${at(1, 1)}:${at(rows.length, series.length)}`, y.isLog ? { numberFormat: "0.00E+00" } : STYLE.finePrice],
    ],
    chart: {
      title,
      data: `${at(0, 0)}:${at(rows.length, series.length)}`,
      corners: [at(0, left), at(CHART_SIZE.rows, left + CHART_SIZE.columns)],
      x,
      y,
      hasMarkers: series.some(hasMarkers),
    },
  };
}
