import { type JSX, render } from "preact";
import { useState } from "preact/hooks";
import type { AddIn } from "../host/add-in";
import type { SheetPlan } from "../host/sheet-plan";
import { PaneContext } from "./context";
import { onFirstUse } from "./on-first-use";
import { useSettingsDraft } from "./settings/draft";
import { SettingsTab } from "./settings/settings-tab";
import { StatusBar, useAttempts } from "./status-bar";
import { EXAMPLE_STUDY } from "./study/study";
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

function Pane({ addIn }: { readonly addIn: AddIn }): JSX.Element {
  const [tab, setTab] = useState<TabName>("Settings");
  const { outcome, attempt, dismiss } = useAttempts();
  const draft = useSettingsDraft(addIn, attempt);
  const [study, setStudy] = useState(EXAMPLE_STUDY);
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

export async function showPane(container: HTMLElement, addIn: AddIn): Promise<void> {
  await addIn.settings.loaded;
  render(<Pane addIn={addIn} />, container);
}
