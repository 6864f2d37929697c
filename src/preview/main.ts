import { reasonFor } from "../taskpane/selection/reason";
import { offerFiles, replaceWorkbook } from "./files/commands";
import { copySpills } from "./grid/clipboard";
import { explainErrorsOnHover } from "./grid/hover";
import { onKey, switchPanes } from "./grid/keys";
import { reachAnyCellByName } from "./grid/name-box";
import { showResultFormats } from "./grid/result-formats";
import { startUniver } from "./grid/univer";
import { keepInBrowser } from "./keeping";
import { element } from "./messages";
import "./preview.css";
import { Session } from "./session";

const { injector, api } = startUniver(element("sheet"));
const session = new Session(injector, api, element("pane"));

/** Univer's services exist only once it has a workbook. */
function equipGrid(): void {
  const cells = () => session.current.calculation.cells;
  showResultFormats(injector, cells);
  copySpills(cells);
  explainErrorsOnHover(injector, api, element("sheet"), (place, signal) =>
    reasonFor(session.current.addIn, session.current.workbook.cellAt(place), signal),
  );
  reachAnyCellByName(injector);
  offerFiles(session);
  onKey("F6", () => switchPanes(element("pane")));
  onKey("F9", () => session.current.calculation.recalculate());
}

session.onFirstOpen = equipGrid;
keepInBrowser(session, (contents) => replaceWorkbook(session, contents, "the other workbook"));
