import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Progress } from "../batch/scheduler";
import { withThousands } from "../cells/numbers";
import { Refusal } from "../refusal";
import type { Calculator } from "../functions/calculator";
import { type PaneState, usePane } from "./context";
import { SelectedCellNotes } from "./selection/cell-notes";

/** How the user's last action went. */
export interface Outcome {
  readonly text: string;
  readonly isFailure: boolean;
}

const SUCCESS_MILLISECONDS = 6000;

export function useAttempts(): { outcome?: Outcome; attempt: PaneState["attempt"]; dismiss(): void } {
  const [outcome, setOutcome] = useState<Outcome>();
  const dismiss = (): void => setOutcome(undefined);
  useEffect(() => {
    if (!outcome || outcome.isFailure) return;
    const timer = setTimeout(dismiss, SUCCESS_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [outcome]);

  async function attempt(what: string, action: () => Promise<string | undefined>): Promise<void> {
    dismiss();
    try {
      const text = await action();
      if (text) setOutcome({ text, isFailure: false });
    } catch (thrown) {
      const reason = thrown instanceof Error ? thrown.message : String(thrown);
      setOutcome({ text: thrown instanceof Refusal ? reason : `Could not ${what}. ${reason}`, isFailure: true });
    }
  }
  return { outcome, attempt, dismiss };
}

const PROGRESS_MILLISECONDS = 200;

/** The cells' progress, sampled so that a quick calculation never flashes a line and a long one costs few renders. */
function useProgress(calculator: Calculator): Progress | undefined {
  const [shown, setShown] = useState<Progress>();
  useEffect(() => {
    let latest: Progress;
    let timer: ReturnType<typeof setTimeout> | undefined;
    const stop = calculator.onProgress((progress) => {
      latest = progress;
      timer ??= setTimeout(() => {
        timer = undefined;
        setShown(latest.pending > 0 ? latest : undefined);
      }, PROGRESS_MILLISECONDS);
    });
    return () => {
      stop();
      clearTimeout(timer);
    };
  }, [calculator]);
  return shown;
}

function ProgressLine(): JSX.Element | null {
  const { calculator } = usePane().addIn;
  const progress = useProgress(calculator);
  if (!progress) return null;
  const { pending, fraction } = progress;
  return (
    <div class="progress">
      <span id="progress-label">
        Computing {pending > 1 ? `${withThousands(pending)} formulas` : "a formula"}
        {fraction > 0 && `, ${Math.floor(100 * fraction)}% done`}
      </span>
      <button type="button" class="small" onClick={() => calculator.cancelAll()}>
        Cancel
      </button>
      <progress aria-labelledby="progress-label" value={fraction} />
    </div>
  );
}

/** The foot of every tab. */
export function StatusBar({ outcome, onDismiss }: { readonly outcome?: Outcome; onDismiss(): void }): JSX.Element {
  return (
    <div class="status-bar">
      <ProgressLine />
      <div role="status">
        <SelectedCellNotes />
        {outcome && (
          <div class={`message ${outcome.isFailure ? "failure" : "success"}`}>
            <p>{outcome.text}</p>
            <button type="button" class="dismiss" aria-label="Dismiss" onClick={onDismiss} />
          </div>
        )}
      </div>
    </div>
  );
}
