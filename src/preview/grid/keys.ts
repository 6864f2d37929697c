/** Takes a key from the grid and the browser. "Ctrl+s" is ⌘S too. */
export function onKey(key: string, action: () => void): void {
  function onKeyDown(event: KeyboardEvent): void {
    if (`${event.ctrlKey || event.metaKey ? "Ctrl+" : ""}${event.key}` !== key) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  }
  window.addEventListener("keydown", onKeyDown, { capture: true });
}

export function focusGrid(): void {
  const input = document.querySelector<HTMLElement>("[id^=__editor___INTERNAL_EDITOR__DOCS_NORMAL]");
  if (!input) return;
  // If Chrome laid it out behind a dialog, it takes no typing until it is laid out again.
  input.hidden = true;
  input.getBoundingClientRect();
  input.hidden = false;
  input.blur();
  input.focus();
}

/** The grid keeps Tab for itself, so F6 moves between it and the pane, as in Excel. */
export function switchPanes(pane: HTMLElement): void {
  if (pane.closest("aside")!.contains(document.activeElement)) focusGrid();
  else pane.querySelector<HTMLElement>("[role=tab][aria-selected=true]")?.focus();
}
