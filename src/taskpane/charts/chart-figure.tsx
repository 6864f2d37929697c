import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type uPlot from "uplot";
import { usePane } from "../context";
import { figure } from "../figures";
import type { Chart } from "./chart";
import { colorOf, drawPlot } from "./plot";

function restingIndex({ x, marks }: Chart): number {
  const gaps = x.values.map((value) =>
    x.restsOn?.includes(value) === false ? Infinity : Math.abs(value - (marks?.[0]?.x ?? x.values[0])),
  );
  return gaps.indexOf(Math.min(...gaps));
}

/** The legend, which is also the readout: each series' value at the pointer. */
function Legend({ chart, index }: { readonly chart: Chart; readonly index: number }): JSX.Element {
  const entry = (label: string, value: number | null, look?: string, series?: number): JSX.Element => (
    <div key={label}>
      <dt
        class={look && `key ${look}`}
        style={series === undefined ? undefined : { "--key": `var(${colorOf(chart, series)})` }}
      >
        {label}
      </dt>
      <dd>
        {value === null
          ? look !== "shade" && "none"
          : figure(value, Number.isInteger(value) ? 10 : Math.abs(value) < 0.01 ? 3 : 6)}
      </dd>
    </div>
  );
  return (
    <dl class="legend">
      {entry(chart.x.title, chart.x.values[index])}
      {chart.series.map(({ label, values, look = "line" }, series) => entry(label, values[index], look, series))}
      {chart.shade && entry(chart.shade.label, null, "shade", chart.shade.from)}
    </dl>
  );
}

/** A chart with its legend. The arrow keys move the readout as the pointer does. */
export function ChartFigure({ chart, title }: { readonly chart: Chart; readonly title: string }): JSX.Element {
  const { isDark } = usePane();
  const container = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot>(null);
  const [cursor, setCursor] = useState<number>();
  const xs = chart.x.values;
  const index = cursor !== undefined && cursor < xs.length ? cursor : restingIndex(chart);

  useLayoutEffect(() => {
    setCursor(undefined);
    const drawn = (plot.current = drawPlot(container.current!, chart, setCursor));
    return () => drawn.destroy();
  }, [chart, isDark]);

  function onKeyDown(event: KeyboardEvent): void {
    const wanted = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: xs.length - 1 }[event.key];
    if (wanted === undefined || !(wanted in xs)) return;
    event.preventDefault();
    plot.current?.setCursor({ left: plot.current.valToPos(xs[wanted], "x"), top: 0 });
    setCursor(wanted);
  }

  const readOut = chart.series.map(
    ({ label, values }) => `${label} ${values[index] === null ? "none" : figure(values[index], 6)}`,
  );
  return (
    <figure>
      <div
        ref={container}
        class="plot"
        tabIndex={0}
        role="slider"
        aria-label={`${title}: ${chart.y.title} against ${chart.x.title}`}
        aria-valuemin={xs[0]}
        aria-valuemax={xs[xs.length - 1]}
        aria-valuenow={xs[index]}
        aria-valuetext={`${chart.x.title} ${figure(xs[index], 6)}: ${readOut.join(", ")}`}
        onKeyDown={onKeyDown}
      />
      <Legend chart={chart} index={index} />
      <figcaption>{chart.finding}</figcaption>
    </figure>
  );
}
