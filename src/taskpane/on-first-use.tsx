import type { FunctionComponent } from "preact";
import { useEffect, useState } from "preact/hooks";
import { loadEveryFormula } from "../host/load-formulas";

/** A tab, or a view in one, whose code is fetched when it is first shown, so that Excel need not load it to calculate. */
export function onFirstUse<Props extends object>(
  load: () => Promise<FunctionComponent<Props>>,
  kind: "tab" | "view" = "tab",
): FunctionComponent<Props> {
  const frame = kind === "tab" ? "scroller" : "chart";
  let Loaded: FunctionComponent<Props> | undefined;
  return function Lazy(props) {
    const [state, setState] = useState<"loading" | "loaded" | "failed">("loading");
    function fetchCode(): void {
      setState("loading");
      // What is loaded late may use any formula.
      Promise.all([load(), loadEveryFormula()]).then(
        ([component]) => {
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
    if (Loaded) return <Loaded {...props} />;
    if (state === "loading") return <div class={`${frame} help`}>Loading…</div>;
    return (
      <div class={frame}>
        <div class="message failure" role="alert">
          <p>
            This {kind} could not be loaded. Check the connection, or reopen the workbook if Optionsheet has been
            updated.
          </p>
        </div>
        <button type="button" onClick={fetchCode}>
          Try again
        </button>
      </div>
    );
  };
}
