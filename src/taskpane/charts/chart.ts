import type { SheetPlan } from "../../host/sheet-plan";
import type { SettingGroup } from "../../settings/schema";
import type { Bench } from "../study/bench";

export interface Axis {
  readonly title: string;
  readonly isLog?: boolean;
}

export interface Series {
  readonly label: string;
  /** One for each x. `null` leaves a gap. */
  readonly values: readonly (number | null)[];
  /**
   * A line unless given. `dotted` marks each value on a line, `points` has no line, `rings` are points that
   * let others show through, `ends` are the ends of bars that a shade draws, and `edge` bounds a band.
   */
  readonly look?: "dashed" | "thin" | "dotted" | "points" | "rings" | "ends" | "edge" | "bars";
  /** Which of the theme's five colours. Its place in the list unless given; the last colour is grey. */
  readonly color?: number;
}

export const GREY = 4;

export const hasMarkers = ({ look }: Pick<Series, "look">): boolean =>
  look === "points" || look === "rings" || look === "ends" || look === "dotted";

/** The area between a series and another, or an edge of the plot. Series go by their place in the list. */
export interface Shade {
  readonly label: string;
  readonly from: number;
  readonly to: number | "top" | "bottom";
}

/** A chart as plain data. The pane draws it, reads it out and sends it to a sheet. */
export interface Chart {
  /** In rising order. If only some of them have quotes, the readout rests on one of `restsOn`. */
  readonly x: Axis & { readonly values: readonly number[]; readonly restsOn?: readonly number[] };
  readonly y: Axis & { readonly hasZeroLine?: boolean };
  readonly series: readonly Series[];
  readonly shade?: Shade;
  /** Vertical lines. The readout rests at the first. A label is centred on its line, unless it is given a side. */
  readonly marks?: readonly { readonly x: number; readonly label: string; readonly side?: "left" | "right" }[];
  /** What the chart shows, in a sentence or two. */
  readonly finding: string;
  /** What it is a chart of, where that is not the option under study. */
  readonly subject?: string;
  /** A sheet that computes it by formulas. Without one, its numbers are what is sent to a sheet. */
  readonly sheet?: SheetPlan;
}

/** A chart that a tab offers. To add one, write its file and put it in that tab's views.ts. */
export interface ChartView {
  /** At most 27 characters, since it also names the sheet that the numbers are sent to. */
  readonly title: string;
  /** It is computed again when a setting in these groups changes. */
  readonly dependsOn: readonly SettingGroup[];
  /** A list to pick from above the chart. It opens on `first`, or else on its first value. */
  readonly choice?: { readonly label: string; readonly values: readonly string[]; readonly first?: string };
  /** What it throws is shown in place of the chart. */
  compute(bench: Bench, choice: string): Promise<Chart>;
}

/** `count` values from `first` to `last`, with any others that must be among them, in order. */
export function spread(first: number, last: number, count: number, ...others: number[]): number[] {
  const even = Array.from({ length: count }, (_, index) =>
    Number((first + ((last - first) * index) / (count - 1)).toPrecision(10)),
  );
  return [...new Set([...even, ...others])].sort((lower, higher) => lower - higher);
}

export const constant = (xs: readonly number[], value: number): number[] => xs.map(() => value);
