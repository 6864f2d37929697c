// Loaded on first use, with the library that draws it.
import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { Graph3d } from "vis-graph3d/standalone";
import { usePane } from "../context";
import { figure } from "../figures";
import type { Explored } from "./explored";
import { type Relief, reliefOf, reliefSheet } from "./relief";

interface Camera {
  readonly horizontal: number;
  readonly vertical: number;
  readonly distance: number;
}

/** The part of the library's untyped class that is used. */
interface Graph {
  redraw(): void;
  getCameraPosition(): Camera;
  setCameraPosition(camera: Camera): void;
}

/** Low to high, rising in lightness so that it reads without colour vision too. */
const COLOURS = ["#2b3a8f", "#1f7a9c", "#2fa37c", "#9bc53d", "#f7d13d"];

function drawRelief(container: HTMLElement, { shares, days, vols }: Relief): Graph {
  const style = getComputedStyle(container);
  const themed = (name: string): string => style.getPropertyValue(name).trim();
  const points = vols.flatMap((row, time) =>
    row.flatMap((vol, place) => (vol === null ? [] : [{ x: shares[place], y: days[time], z: vol }])),
  );
  const heights = points.map(({ z }) => z);
  const label = (value: number): string => figure(value, 4);
  return new Graph3d(container, points, {
    style: "surface",
    width: "100%",
    height: "250px",
    xCenter: "50%",
    yCenter: "42%",
    verticalRatio: 0.65,
    // In a narrow pane the axes' titles run into their figures, so the figures carry the units.
    xLabel: "",
    yLabel: "",
    zLabel: "",
    xValueLabel: (share: number) => `${label(share)}%`,
    yValueLabel: (day: number) => `${label(day)}d`,
    zValueLabel: label,
    zMin: Math.floor(Math.min(...heights) - 0.5),
    zMax: Math.ceil(Math.max(...heights) + 0.5),
    keepAspectRatio: false,
    showPerspective: false,
    colormap: COLOURS,
    dataColor: { stroke: themed("--background"), strokeWidth: 0.3 },
    backgroundColor: { fill: themed("--background"), stroke: themed("--background"), strokeWidth: 0 },
    axisColor: themed("--muted"),
    gridColor: themed("--line"),
    axisFontSize: 20,
    rotateAxisLabels: false,
    axisFontType: style.fontFamily,
    // The wheel is for scrolling the pane.
    ctrlToZoom: true,
    cameraPosition: { horizontal: -0.75, vertical: 0.5, distance: 1.85 },
    tooltip: ({ x, y, z }: { x: number; y: number; z: number }) => `${label(z)}% at ${label(x)}%, ${label(y)} days`,
    tooltipStyle: {
      content: { padding: "2px 6px", color: themed("--text"), background: themed("--surface") },
    },
  }) as Graph;
}

const TURN = 0.15;
const TURNS: Readonly<Record<string, readonly [number, number]>> = {
  ArrowLeft: [-TURN, 0],
  ArrowRight: [TURN, 0],
  ArrowUp: [0, -TURN],
  ArrowDown: [0, TURN],
};

export function ReliefView({ explored }: { readonly explored: Explored }): JSX.Element {
  const { isDark, addSheet } = usePane();
  const container = useRef<HTMLDivElement>(null);
  const graph = useRef<Graph>(null);
  const relief = useMemo(() => reliefOf(explored), [explored]);

  useLayoutEffect(() => {
    const drawn = (graph.current = drawRelief(container.current!, relief));
    const resizing = new ResizeObserver(() => drawn.redraw());
    resizing.observe(container.current!);
    return () => resizing.disconnect();
  }, [relief, isDark]);

  function onKeyDown(event: KeyboardEvent): void {
    if (!(event.key in TURNS)) return;
    event.preventDefault();
    const [across, up] = TURNS[event.key];
    const { horizontal, vertical, distance } = graph.current!.getCameraPosition();
    graph.current!.setCameraPosition({ horizontal: horizontal + across, vertical: vertical + up, distance });
  }

  const vols = relief.vols.flat().filter((vol) => vol !== null);
  const range = `The height is the vol, from ${figure(Math.min(...vols))}% to ${figure(Math.max(...vols))}%, over the strike in percent of the forward and the days to expiry.`;
  return (
    <div class="chart">
      <figure>
        <div ref={container} class="plot relief" tabIndex={0} role="img" aria-label={range} onKeyDown={onKeyDown} />
        <figcaption>{range} Drag it, or use the arrow keys, to turn it.</figcaption>
      </figure>
      <button type="button" class="small" onClick={() => addSheet(reliefSheet(relief, explored.subject))}>
        Send to sheet
      </button>
    </div>
  );
}
