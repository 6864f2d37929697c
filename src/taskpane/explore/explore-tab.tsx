import type { JSX } from "preact";
import { ChartList } from "../charts/chart-list";
import { PnlCard } from "../risk/pnl-card";
import { FitCard } from "../fit/fit-card";
import { StudyCard } from "../study/study-card";
import { EXPLORE_VIEWS } from "./views";

export function ExploreTab(): JSX.Element {
  return (
    <div class="scroller">
      <StudyCard />
      <ChartList views={EXPLORE_VIEWS} />
      <PnlCard />
      <FitCard />
    </div>
  );
}
