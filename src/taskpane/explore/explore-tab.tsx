import type { JSX } from "preact";
import { ChartList } from "../charts/chart-list";
import { StudyCard } from "../study/study-card";
import { EXPLORE_VIEWS } from "./views";

export function ExploreTab(): JSX.Element {
  return (
    <div class="scroller">
      <StudyCard />
      <ChartList views={EXPLORE_VIEWS} />
    </div>
  );
}
