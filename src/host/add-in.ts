import type { StartWorker } from "../batch/protocol";
import { type Calculator, createCalculator } from "../functions/calculator";
import { CallLog } from "./call-log";
import { SettingsStore } from "./settings-store";
import type { Workbook } from "./workbook";

/** What the cells and the pane share, in Excel or in the preview. */
export interface AddIn {
  readonly workbook: Workbook;
  readonly calculator: Calculator;
  readonly settings: SettingsStore;
  readonly calls: CallLog;
}

const MOST_WORKERS = 8;
/** In microseconds. Excel restarts an add-in whose page is blocked for five seconds. */
const LONGEST_BLOCK = 3e6;

const startWebWorker: StartWorker = ({ onReply, onLost }) => {
  const worker = new Worker(/* webpackChunkName: "worker" */ new URL("./worker.ts", import.meta.url));
  worker.onmessage = ({ data }) => onReply(data);
  worker.onmessageerror = onLost;
  worker.onerror = (event) => {
    // The pool deals with it, so it need not surface on the page as well.
    event.preventDefault();
    onLost();
  };
  return { send: (request) => worker.postMessage(request), stop: () => worker.terminate() };
};

export function createAddIn(workbook: Workbook): AddIn {
  const calculator = createCalculator({
    startWorker: startWebWorker,
    workers: Math.min(MOST_WORKERS, navigator.hardwareConcurrency || 2),
    longestBlock: LONGEST_BLOCK,
  });
  return { workbook, calculator, settings: new SettingsStore(workbook), calls: new CallLog() };
}
