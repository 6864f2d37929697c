import { type JSX, render } from "preact";
import { useState } from "preact/hooks";
import type { AddIn } from "../host/add-in";
import type { SheetPlan } from "../host/sheet-plan";
import { PaneContext } from "./context";
import { onFirstUse } from "./on-first-use";
import { useSettingsDraft } from "./settings/draft";
import { SettingsTab } from "./settings/settings-tab";
import { StatusBar, useAttempts } from "./status-bar";
import { EXAMPLE_STUDY, type Study } from "./study/study";
import "./styles/pane.css";
import { panelId, tabId, TabList } from "./tabs";
import { useDarkTheme } from "./theme";

const TABS = {
  Settings: SettingsTab,
  Tune: onFirstUse(async () => (await import(/* webpackChunkName: "charts" */ "./tune/tune-tab")).TuneTab),
  Explore: onFirstUse(async () => (await import(/* webpackChunkName: "charts" */ "./explore/explore-tab")).ExploreTab),
  Formulas: onFirstUse(
    async () => (await import(/* webpackChunkName: "formulas" */ "./formulas/formulas-tab")).FormulasTab,
  ),
};

type TabName = keyof typeof TABS;

const TAB_NAMES = Object.keys(TABS) as TabName[];

/** Where a host keeps the studied option between visits. */
export interface StudyMemory {
  readonly study?: Study;
  keep(study: Study): void;
}

function Pane({ addIn, memory }: { readonly addIn: AddIn; readonly memory?: StudyMemory }): JSX.Element {
  const [tab, setTab] = useState<TabName>("Settings");
  const { outcome, attempt, dismiss } = useAttempts();
  const draft = useSettingsDraft(addIn, attempt);
  const [study, showStudy] = useState(memory?.study ?? EXAMPLE_STUDY);
  function setStudy(chosen: Study): void {
    showStudy(chosen);
    memory?.keep(chosen);
  }
  const isDark = useDarkTheme(addIn.workbook);
  const addSheet = (plan: SheetPlan): Promise<void> =>
    attempt("add the sheet", async () => `Added the sheet "${await addIn.workbook.addSheet(plan)}".`);
  const Tab = TABS[tab];
  return (
    <PaneContext.Provider value={{ addIn, draft, study, setStudy, isDark, addSheet, attempt }}>
      <div class="pane" data-theme={isDark ? "dark" : "light"}>
        <h1 class="unseen">Optionsheet</h1>
        <TabList names={TAB_NAMES} selected={tab} onSelect={(name) => setTab(name)} />
        {TAB_NAMES.map((name) => (
          <div key={name} role="tabpanel" id={panelId(name)} aria-labelledby={tabId(name)} hidden={name !== tab}>
            {name === tab && <Tab />}
          </div>
        ))}
        <StatusBar outcome={outcome} onDismiss={dismiss} />
      </div>
    </PaneContext.Provider>
  );
}

/** Shows the pane afresh, in place of any that the container holds. */
export async function showPane(container: HTMLElement, addIn: AddIn, memory?: StudyMemory): Promise<void> {
  await addIn.settings.loaded;
  render(null, container);
  render(<Pane addIn={addIn} memory={memory} />, container);
}
