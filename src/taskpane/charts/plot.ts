import "./valid-language";
import uPlot from "uplot";
import "uplot/dist/uPlot.min.css";
import { withThousands } from "../../cells/numbers";
import { figure, SUFFIXES } from "../figures";
import { type Axis, type Chart, hasMarkers, type Series } from "./chart";

const HEIGHT = 216;
const SHADE_OPACITY = 0.18;
const BAR_OPACITY = 0.5;
const SHADE_ROOM = 0.4;

export const colorOf = (chart: Chart, index: number): string => `--series-${chart.series[index].color ?? index}`;

function tickTexts(ticks: readonly number[], isLog = false): string[] {
  if (isLog && ticks[0] < 1e-3) return ticks.map((tick) => tick.toExponential(0).replace("e+0", ""));
  // Thousands are marked on all of an axis or on none of it.
  const isGrouped = !isLog && ticks.some((tick) => Math.abs(tick) >= 10_000) && ticks.every(Number.isInteger);
  if (isGrouped) return ticks.map((tick) => withThousands(tick));
  return ticks.map((tick) => {
    const [size, suffix] = (isLog && SUFFIXES.find(([least]) => tick >= least)) || [1, ""];
    return figure(tick / size, 10) + suffix;
  });
}

/** Powers of ten, with 2 and 5 between them where there are few. */
function logTicks(least: number, most: number): number[] {
  const leads = most / least > 300 ? [1] : [1, 2, 5];
  const ticks: number[] = [];
  for (let power = Math.floor(Math.log10(least)); 10 ** power <= most; power++)
    ticks.push(...leads.map((lead) => Number(`${lead}e${power}`)));
  return ticks.filter((tick) => tick >= least && tick <= most);
}

/** The area under `Chart.shade`. A lone point has no width, so its slice is drawn as a bar. */
function drawShade(plot: uPlot, chart: Chart, color: string): void {
  const { from, to } = chart.shade!;
  const { ctx: context, bbox } = plot;
  const heightOf = (edge: typeof to, index: number): number | undefined => {
    if (typeof edge === "string") return edge === "top" ? bbox.top : bbox.top + bbox.height;
    const value = chart.series[edge].values[index];
    return value === null ? undefined : plot.valToPos(value, "y", true);
  };
  const runs: number[][][] = [[]];
  chart.x.values.forEach((x, index) => {
    const [near, far] = [heightOf(from, index), heightOf(to, index)];
    if (near === undefined || far === undefined) runs.push([]);
    else runs[runs.length - 1].push([plot.valToPos(x, "x", true), near, far]);
  });
  context.save();
  const { look } = chart.series[from];
  Object.assign(context, { fillStyle: color, globalAlpha: look === "ends" ? BAR_OPACITY : SHADE_OPACITY });
  const halfBar = (look === "ends" ? 0.75 : 3) * uPlot.pxRatio;
  for (const run of look === "points" || look === "ends" ? runs.flat().map((point) => [point]) : runs) {
    if (run.length === 1) context.fillRect(run[0][0] - halfBar, run[0][1], 2 * halfBar, run[0][2] - run[0][1]);
    context.beginPath();
    for (const [x, near] of run) context.lineTo(x, near);
    for (const [x, , far] of [...run].reverse()) context.lineTo(x, far);
    context.fill();
  }
  context.restore();
}

/** The vertical lines, each named above the plot where there is room. */
function drawMarks(plot: uPlot, chart: Chart, color: string, family: string): void {
  const { ctx: context, bbox } = plot;
  const scale = uPlot.pxRatio;
  context.save();
  Object.assign(context, { strokeStyle: color, fillStyle: color, lineWidth: scale, font: `${11 * scale}px ${family}` });
  Object.assign(context, { textAlign: "left", textBaseline: "bottom" });
  context.setLineDash([2 * scale, 2 * scale]);
  const taken: [left: number, right: number][] = [];
  for (const { x, label, side } of chart.marks ?? []) {
    const across = Math.round(plot.valToPos(x, "x", true)) + 0.5;
    context.beginPath();
    context.moveTo(across, bbox.top);
    context.lineTo(across, bbox.top + bbox.height);
    context.stroke();
    const { width } = context.measureText(label);
    const offset = { left: -width - 2 * scale, right: 2 * scale, centre: -width / 2 }[side ?? "centre"];
    const left = Math.max(0, Math.min(across + offset, context.canvas.width - width));
    if (taken.some(([from, to]) => left < to && left + width > from)) continue;
    context.fillText(label, left, bbox.top - 2 * scale);
    taken.push([left - 3 * scale, left + width + 3 * scale]);
  }
  context.restore();
}

function drawZeroLine(plot: uPlot, color: string): void {
  const { ctx: context, bbox } = plot;
  const height = Math.round(plot.valToPos(0, "y", true));
  if (height < bbox.top || height > bbox.top + bbox.height) return;
  context.save();
  context.fillStyle = color;
  context.fillRect(bbox.left, height, bbox.width, uPlot.pxRatio);
  context.restore();
}

function seriesOptions({ values, look }: Series, stroke: string): uPlot.Series {
  if (look === "bars")
    return { fill: stroke, width: 0, paths: uPlot.paths.bars!({ size: [0.9] }), points: { show: false } };
  const isLone = (index: number): boolean =>
    values[index] !== null && [index - 1, index + 1].every((next) => (values[next] ?? null) === null);
  const marked = [...values.keys()].filter((index) => (hasMarkers({ look }) ? values[index] !== null : isLone(index)));
  const marker =
    look === "rings"
      ? { size: 8, width: 1, fill: "transparent" }
      : { size: look === "ends" ? 3 : 5, width: 0, fill: stroke };
  return {
    stroke,
    pxAlign: 0,
    width: { dashed: 1.5, thin: 1.25, ends: 0, edge: 0.75, dotted: 2, points: 0, rings: 0, line: 2 }[look ?? "line"],
    dash: look === "dashed" ? [5 * uPlot.pxRatio, 4 * uPlot.pxRatio] : undefined,
    points: { show: false, filter: marked.length > 0 ? marked : null, ...marker },
  };
}

/** Leaves room for a shade that runs to the plot's edge. */
function linearRange({ shade }: Chart, least: number, most: number): uPlot.Range.MinMax {
  const room = SHADE_ROOM * (most - least);
  const low = shade?.to === "bottom" ? Math.max(Math.min(0, least), least - room) : least;
  return uPlot.rangeNum(low, shade?.to === "top" ? most + room : most, 0.1, true);
}

/** Draws a chart in the theme's colours. `onCursor` gets the index of the x under the pointer. */
export function drawPlot(container: HTMLElement, chart: Chart, onCursor: (index: number | undefined) => void): uPlot {
  const style = getComputedStyle(container);
  const themed = (name: string): string => style.getPropertyValue(name).trim();
  const axis = ({ title, isLog }: Axis): uPlot.Axis => ({
    label: title,
    labelSize: 18,
    labelFont: `12px ${style.fontFamily}`,
    font: `11px ${style.fontFamily}`,
    stroke: themed("--muted"),
    grid: { stroke: themed("--line"), width: 1 },
    ticks: { show: false },
    gap: 4,
    values: (_, ticks) => tickTexts(ticks, isLog),
    ...(isLog && { splits: (_plot, _axis, least, most) => logTicks(least, most), filter: (_, ticks) => ticks }),
  });
  const logScale = (margin: number): uPlot.Scale => ({
    distr: 3,
    range: (_, least, most) => [least / margin, most * margin],
  });
  const options: uPlot.Options = {
    width: container.clientWidth,
    height: HEIGHT,
    padding: [18, 12, 0, 0],
    legend: { show: false },
    cursor: { y: false, drag: { x: false, y: false }, points: { size: 7 } },
    scales: {
      x: { time: false, ...(chart.x.isLog && logScale(1.05)) },
      y: chart.y.isLog ? logScale(1.5) : { range: (_, least, most) => linearRange(chart, least, most) },
    },
    axes: [
      { ...axis(chart.x), size: 22, space: 44 },
      {
        ...axis(chart.y),
        space: 28,
        size: (_, texts) => 8 + 6.5 * Math.max(2, ...(texts ?? []).map((text) => text.length)),
      },
    ],
    series: [{}, ...chart.series.map((series, index) => seriesOptions(series, themed(colorOf(chart, index))))],
    hooks: {
      drawAxes: [
        (plot) => chart.shade && drawShade(plot, chart, themed(colorOf(chart, chart.shade.from))),
        (plot) => chart.y.hasZeroLine && drawZeroLine(plot, themed("--muted")),
      ],
      draw: [(plot) => drawMarks(plot, chart, themed("--text"), style.fontFamily)],
      setCursor: [(plot) => onCursor(plot.cursor.idx ?? undefined)],
    },
  };
  const plot = new uPlot(options, [[...chart.x.values], ...chart.series.map(({ values }) => [...values])], container);
  const resizing = new ResizeObserver(() => plot.setSize({ width: container.clientWidth, height: HEIGHT }));
  resizing.observe(container);
  plot.hooks.destroy = [() => resizing.disconnect()];
  return plot;
}
