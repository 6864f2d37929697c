import { useEffect, useState } from "preact/hooks";
import { usePane } from "./context";

/** Excel keeps the page running with the pane closed, and then the pane should cost nothing. */
export function useIsVisible(): boolean {
  const { pane } = usePane().addIn.workbook;
  const isSeen = (): boolean => pane?.isOpen() ?? !document.hidden;
  const [isVisible, setVisible] = useState(isSeen);
  useEffect(() => {
    const update = (): void => setVisible(isSeen());
    update();
    if (pane) return pane.onChange(update);
    document.addEventListener("visibilitychange", update);
    return () => document.removeEventListener("visibilitychange", update);
  }, [pane]);
  return isVisible;
}
