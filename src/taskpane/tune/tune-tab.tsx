import type { JSX } from "preact";
import { ChartList } from "../charts/chart-list";
import { DraftNote } from "../settings/draft-note";
import { StudyCard } from "../study/study-card";
import { FindSettings } from "./find-settings";
import { TUNE_VIEWS } from "./views";

export function TuneTab(): JSX.Element {
  return (
    <div class="scroller">
      <StudyCard />
      <DraftNote />
      <FindSettings />
      <ChartList views={TUNE_VIEWS} />
    </div>
  );
}
