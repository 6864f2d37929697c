import { useEffect } from "preact/hooks";
import type { AddIn } from "../../host/add-in";
import type { Settings } from "../../settings/schema";

/**
 * Reads the workbook's settings again whenever the pane gains focus or opens, since Excel gives no reliable word of a
 * co-author's change. `onChanged` gets the settings that were in force before.
 */
export function useCoAuthorsSettings({ settings, workbook }: AddIn, onChanged: (before: Settings) => void): void {
  useEffect(() => {
    // If Excel will not be read now, the next focus tries again.
    const refresh = (): void =>
      void settings.refresh().then(
        (before) => before && onChanged(before),
        () => {},
      );
    window.addEventListener("focus", refresh);
    const stop = workbook.pane?.onChange(() => workbook.pane!.isOpen() && refresh());
    return () => {
      window.removeEventListener("focus", refresh);
      stop?.();
    };
  }, [settings, workbook]);
}
