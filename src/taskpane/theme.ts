import { useEffect, useState } from "preact/hooks";
import type { Workbook } from "../host/workbook";

/** Follows the spreadsheet's theme, or the system's where it has none. */
export function useDarkTheme(workbook: Workbook): boolean {
  const [system] = useState(() => matchMedia("(prefers-color-scheme: dark)"));
  const read = (): boolean => workbook.isDark() ?? system.matches;
  const [isDark, setDark] = useState(read);
  useEffect(() => {
    const update = (): void => setDark(read());
    // Excel does not announce a new theme, so it is asked whenever the user comes back to the pane.
    const listening = new AbortController();
    system.addEventListener("change", update, listening);
    window.addEventListener("focus", update, listening);
    document.documentElement.addEventListener("pointerenter", update, listening);
    return () => listening.abort();
  }, [workbook]);
  return isDark;
}
