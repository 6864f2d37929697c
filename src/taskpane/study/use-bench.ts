import { useEffect, useState } from "preact/hooks";
import type { Settings } from "../../settings/schema";
import { usePane } from "../context";
import { useIsVisible } from "../visibility";
import { Bench } from "./bench";

export interface Computed<Value> {
  /** While `isBusy`, this is the value for the inputs before. */
  readonly value?: Value;
  readonly error?: string;
  readonly isBusy: boolean;
}

/** Lets a number be typed out before anything is computed from it. */
const TYPING_MILLISECONDS = 200;

/**
 * Computes something from the option under study and the draft settings, and drops the work when they change.
 * `inputs` picks out, as plain data, the settings and whatever else the value depends on.
 */
export function useBench<Value>(
  compute: (bench: Bench) => Promise<Value>,
  inputs: (settings: Settings) => unknown,
): Computed<Value> {
  const { addIn, study, draft } = usePane();
  const { settings } = draft;
  const key = settings && JSON.stringify([study, inputs(settings)]);
  const [done, setDone] = useState<{ key?: string; value?: Value; error?: string }>({});
  const isBusy = key !== undefined && key !== done.key;
  const isVisible = useIsVisible();

  useEffect(() => {
    if (!settings || !isBusy || !isVisible) return;
    const controller = new AbortController();
    const { signal } = controller;
    async function run(): Promise<void> {
      const outcome = await compute(new Bench(addIn.calculator, study, settings!, signal)).then(
        (value) => ({ value }),
        (thrown: Error) => ({ error: thrown.message }),
      );
      if (!signal.aborted) setDone({ key, ...outcome });
    }
    const timer = setTimeout(run, done.key === undefined ? 0 : TYPING_MILLISECONDS);
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [key, isBusy, isVisible]);

  if (!settings) return { isBusy, error: "A setting is not valid. Mend it to see this." };
  return { isBusy, value: done.value, error: isBusy ? undefined : done.error };
}
