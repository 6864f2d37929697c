import type { JSX } from "preact";

interface TabListProps<Name extends string> {
  readonly names: readonly Name[];
  readonly selected: Name;
  onSelect(name: Name): void;
}

export const tabId = (name: string): string => `tab-${name.toLowerCase()}`;
export const panelId = (name: string): string => `panel-${name.toLowerCase()}`;

/** Tabs as the ARIA pattern has them: one tab stop, and the arrow keys, Home and End to move. */
export function TabList<Name extends string>({ names, selected, onSelect }: TabListProps<Name>): JSX.Element {
  function onKeyDown(event: KeyboardEvent): void {
    const index = names.indexOf(selected);
    const target = { ArrowLeft: index - 1, ArrowRight: (index + 1) % names.length, Home: 0, End: -1 }[event.key];
    if (target === undefined) return;
    event.preventDefault();
    const name = names.at(target)!;
    onSelect(name);
    document.getElementById(tabId(name))?.focus();
  }
  return (
    <div class="tabs" role="tablist" aria-label="Optionsheet" onKeyDown={onKeyDown}>
      {names.map((name) => (
        <button
          key={name}
          type="button"
          role="tab"
          id={tabId(name)}
          aria-controls={panelId(name)}
          aria-selected={name === selected}
          tabIndex={name === selected ? 0 : -1}
          onClick={() => onSelect(name)}
        >
          {name}
        </button>
      ))}
    </div>
  );
}
