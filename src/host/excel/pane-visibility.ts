import type { PaneVisibility } from "../workbook";

/** Office's own word on the pane. `document.hidden` stays false when Excel closes it. */
export function paneVisibility(): PaneVisibility {
  const listeners = new Set<() => void>();
  let isOpen = true;
  function set(value: boolean): void {
    if (value === isOpen) return;
    isOpen = value;
    for (const listener of listeners) listener();
  }
  async function follow(): Promise<void> {
    // Excel starts the page unseen for a workbook's formulas. office.js tells of that here, though its types do not.
    const { addin } = (await Office.onReady()) as { addin?: { visibilityMode?: string } | null };
    set(addin?.visibilityMode !== "Hidden");
    await Office.addin.onVisibilityModeChanged(({ visibilityMode }) => set(visibilityMode !== "Hidden"));
  }
  // With no signal the pane counts as open, which costs a little work and never leaves it blank.
  follow().catch(() => set(true));
  window.addEventListener("pointerdown", () => set(true));
  return {
    isOpen: () => isOpen,
    onChange(listener) {
      listeners.add(listener);
      return () => void listeners.delete(listener);
    },
  };
}
