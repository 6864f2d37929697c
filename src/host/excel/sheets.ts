import { positionOf } from "../address";
import {
  type CellStyle,
  type ChartPlan,
  freeSheetName,
  isFormula,
  type SheetPlan,
  type SheetValue,
} from "../sheet-plan";

const POINTS_PER_PIXEL = 0.75;
const ALIGNMENTS = { left: "Left", center: "Center", right: "Right" } as const;

function applyStyle(range: Excel.Range, style: CellStyle): void {
  const { format } = range;
  if (style.isBold) format.font.bold = true;
  if (style.fontSize) format.font.size = style.fontSize;
  if (style.color) format.font.color = style.color;
  if (style.fill) format.fill.color = style.fill;
  if (style.align) format.horizontalAlignment = ALIGNMENTS[style.align];
  if (style.ruleAbove) format.borders.getItem("EdgeTop").set({ style: "Continuous", color: style.ruleAbove });
  // Excel spreads one value over the whole range, though the types ask for rows.
  if (style.numberFormat) range.numberFormat = style.numberFormat as unknown as string[][];
}

function addChart(sheet: Excel.Worksheet, plan: ChartPlan): void {
  const chart = sheet.charts.add(
    plan.hasMarkers ? "XYScatterLines" : "XYScatterLinesNoMarkers",
    sheet.getRange(plan.data),
    "Columns",
  );
  chart.title.text = plan.title;
  chart.legend.position = "Bottom";
  chart.displayBlanksAs = "NotPlotted";
  chart.setPosition(...plan.corners);
  for (const [axis, { title, isLog }] of [
    [chart.axes.categoryAxis, plan.x],
    [chart.axes.valueAxis, plan.y],
  ] as const) {
    axis.title.text = title;
    axis.tickLabelPosition = "Low";
    if (isLog) axis.scaleType = "Logarithmic";
  }
}

/** Adds a planned sheet in one request. `spell` turns a formula into what this Excel knows it as. */
export function addSheet(plan: SheetPlan, spell: (formula: string) => string): Promise<string> {
  // Excel reads a string as if it were typed, so "=1+1", "007" and "3/4" need the apostrophe to stay text.
  const entry = (value: SheetValue = null): unknown => {
    if (isFormula(value)) return spell(value.formula);
    return typeof value === "string" && value !== "" ? `'${value}` : (value ?? "");
  };
  return Excel.run(async (context) => {
    const { worksheets } = context.workbook;
    worksheets.load("items/name");
    await context.sync();
    const name = freeSheetName(
      plan.name,
      worksheets.items.map((sheet) => sheet.name),
    );
    const sheet = worksheets.add(name);
    sheet.showGridlines = false;
    plan.columnWidths.forEach((pixels, column) => {
      sheet.getCell(0, column).format.columnWidth = pixels * POINTS_PER_PIXEL;
    });
    for (const [corner, rows] of Object.entries(plan.blocks)) {
      const { row, column } = positionOf(corner);
      const width = rows.reduce((widest, cells) => Math.max(widest, cells.length), 0);
      sheet.getRangeByIndexes(row, column, rows.length, width).formulas = rows.map((cells) =>
        Array.from({ length: width }, (_, index) => entry(cells[index])),
      );
    }
    for (const [range, style] of plan.styles) applyStyle(sheet.getRange(range), style);
    if (plan.chart) addChart(sheet, plan.chart);
    sheet.activate();
    await context.sync();
    return name;
  });
}
