import type { JSX } from "preact";
import { ChartList } from "../charts/chart-list";
import { usePane } from "../context";
import { overriddenNotice, pricesOneOption, studyFromSelection } from "../study/from-selection";
import { styleOf } from "../study/study";
import { StudyCard } from "../study/study-card";
import { exerciseBoundary } from "./exercise-boundary";
import type { Subject } from "./subject";
import { EXPLORE_VIEWS } from "./views";

const EUROPEAN_VIEWS = EXPLORE_VIEWS.filter((view) => view !== exerciseBoundary);

function OptionCharts(): JSX.Element {
  const { study } = usePane();
  return (
    <>
      <StudyCard followsSelection />
      <ChartList views={styleOf(study) === "European" ? EUROPEAN_VIEWS : EXPLORE_VIEWS} />
    </>
  );
}

export const optionSubject: Subject = {
  name: "Option",
  hint: "a cell that prices a call or put",
  atFirst: <OptionCharts />,
  async fromCell({ addIn, cell, calls }) {
    if (!calls.some(({ formula }) => pricesOneOption(formula))) return undefined;
    const { study, overridden } = await studyFromSelection(addIn, cell);
    return { content: <OptionCharts />, study, notice: overriddenNotice(overridden) };
  },
};
