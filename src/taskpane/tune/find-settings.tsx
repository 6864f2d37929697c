import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import { readAccuracy } from "./search";
import { SEARCHES, SearchCard } from "./search-card";

/** Turns an accuracy into the cheapest settings that meet it. */
export function FindSettings(): JSX.Element {
  const [text, setText] = useState("0.001");
  const [asked, setAsked] = useState<{ accuracy?: number; error?: string }>({});
  const [cancelled, setCancelled] = useState<readonly string[]>([]);
  const submit = useRef<HTMLButtonElement>(null);
  const { accuracy, error } = asked;

  function onSubmit(event: Event): void {
    event.preventDefault();
    setCancelled([]);
    try {
      setAsked({ accuracy: readAccuracy(text) });
    } catch (thrown) {
      setAsked({ error: (thrown as Error).message });
    }
  }
  function onInput(event: Event): void {
    setText((event.target as HTMLInputElement).value);
    setAsked({});
  }
  function cancel(group: string): void {
    setCancelled([...cancelled, group]);
    // The button that had the focus is about to go.
    submit.current?.focus();
  }

  return (
    <form class="find" onSubmit={onSubmit}>
      <div class="row">
        <label for="accuracy">Price within</label>
        <input
          id="accuracy"
          type="text"
          value={text}
          autocomplete="off"
          aria-invalid={!!error}
          aria-describedby="accuracy-help"
          onInput={onInput}
        />
        <button ref={submit} type="submit" class="primary">
          Find settings
        </button>
      </div>
      <div aria-live="polite">
        <p id="accuracy-help" class={error ? "help invalid" : "help"}>
          {error ?? "The cheapest grid and simulation that meet it for this option. 0.001 is a tenth of a cent."}
        </p>
        {accuracy !== undefined &&
          SEARCHES.map((search) =>
            cancelled.includes(search.group) ? (
              <div key={search.group} class="card found">
                <strong>{search.group}</strong>
                <p class="help">Cancelled. Choose Find settings to search again.</p>
              </div>
            ) : (
              <SearchCard
                key={search.group}
                search={search}
                accuracy={accuracy}
                onCancel={() => cancel(search.group)}
              />
            ),
          )}
      </div>
    </form>
  );
}
