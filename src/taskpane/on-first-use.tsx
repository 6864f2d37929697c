import type { FunctionComponent } from "preact";
import { useEffect, useState } from "preact/hooks";

/** A tab whose code is fetched when it is first shown, so that Excel need not load it to calculate. */
export function onFirstUse(load: () => Promise<FunctionComponent>): FunctionComponent {
  let Loaded: FunctionComponent | undefined;
  return function LazyTab() {
    const [state, setState] = useState<"loading" | "loaded" | "failed">("loading");
    function fetchCode(): void {
      setState("loading");
      load().then(
        (component) => {
          Loaded = component;
          setState("loaded");
        },
        (thrown) => {
          console.error(thrown);
          setState("failed");
        },
      );
    }
    useEffect(fetchCode, []);
    if (Loaded) return <Loaded />;
    if (state === "loading") return <div class="scroller help">Loading…</div>;
    return (
      <div class="scroller">
        <div class="message failure" role="alert">
          <p>
            This tab could not be loaded. Check the connection, or reopen the workbook if Optionsheet has been updated.
          </p>
        </div>
        <button type="button" onClick={fetchCode}>
          Try again
        </button>
      </div>
    );
  };
}
