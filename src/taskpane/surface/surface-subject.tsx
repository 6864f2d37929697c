import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { withThousands } from "../../cells/numbers";
import { ChartList } from "../charts/chart-list";
import { Fold } from "../charts/fold";
import type { Shown, Subject } from "../explore/subject";
import { figure } from "../figures";
import { onFirstUse } from "../on-first-use";
import { useBench } from "../study/use-bench";
import { daysOf, explore, type Explored } from "./explored";
import { RichAndCheap } from "./rich-and-cheap";
import { type SelectedSurface, surfaceInCell, surfaceInRange } from "./selected-surface";
import { viewsOf } from "./views";
import "./surface.css";

const ReliefView = onFirstUse(
  async () => (await import(/* webpackChunkName: "surface-relief" */ "./relief-view")).ReliefView,
  "view",
);

function tally({ expiries, quotes, arbitrage }: Explored): string {
  const twoSided = quotes.filter(({ isOutOfTheMoney, bid, ask }) => isOutOfTheMoney && bid && ask && bid <= ask);
  const inside = twoSided.filter(({ edge }) => edge === 0).length;
  const [years, strike, rule] = arbitrage[0] ?? [];
  return [
    expiries.length === 1 ? "1 expiry." : `${expiries.length} expiries.`,
    twoSided.length > 0 &&
      `${withThousands(inside)} of ${withThousands(twoSided.length)} quotes out of the money are priced inside their spread.`,
    rule
      ? `It has ${String(rule)} arbitrage near strike ${figure(Number(strike), 5)} at ${figure(daysOf(Number(years)), 4)} days. SURFACE.CHECK lists every stretch.`
      : "No arbitrage.",
  ]
    .filter(Boolean)
    .join(" ");
}

const MOST_LEFT_OUT = 5;
const FOLDS = { relief: {}, ranked: {} };

function Views({ explored }: { readonly explored: Explored }): JSX.Element {
  const views = useMemo(() => viewsOf(explored), [explored]);
  const { leftOut, quotes } = explored;
  return (
    <>
      {leftOut.slice(0, MOST_LEFT_OUT).map((reason) => (
        <p key={reason} class="help">
          {reason}
        </p>
      ))}
      {leftOut.length > MOST_LEFT_OUT && (
        <p class="help">{leftOut.length - MOST_LEFT_OUT} more expiries are left out.</p>
      )}
      <ChartList views={views} />
      <Fold owner={FOLDS.relief} title="In three dimensions" isFirstOpen={false}>
        <ReliefView explored={explored} />
      </Fold>
      {quotes.length > 0 ? (
        <Fold owner={FOLDS.ranked} title="Rich and cheap" isFirstOpen={false}>
          <RichAndCheap explored={explored} />
        </Fold>
      ) : (
        <p class="help">To see quotes against a surface, select the SURFACE.FIT that makes it.</p>
      )}
    </>
  );
}

function SurfaceCharts({ selected }: { readonly selected: SelectedSurface }): JSX.Element {
  const { value, error, isBusy } = useBench(
    (bench) => explore(bench, selected),
    ({ accuracy }) => accuracy,
  );
  return (
    <div aria-busy={isBusy}>
      <section class="card study" aria-label="Vol surface">
        <strong>From {selected.source}</strong>
        <p class={error || value?.arbitrage.length ? "help invalid" : "help"} role="status">
          {isBusy ? "Computing…" : (error ?? tally(value!))}
        </p>
      </section>
      {value && !isBusy && <Views explored={value} />}
    </div>
  );
}

const shown = (selected?: SelectedSurface): Shown | undefined =>
  selected && { content: <SurfaceCharts selected={selected} /> };

export const surfaceSubject: Subject = {
  name: "Surface",
  hint: "a SURFACE formula, or a surface's table",
  fromCell: (selection) => shown(surfaceInCell(selection)),
  fromRange: (range, selection) => shown(surfaceInRange(range, selection)),
};
