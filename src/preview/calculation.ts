import type { FUniver } from "@univerjs/core/facade";
import { SetFormulaCalculationStopMutation } from "@univerjs/preset-sheets-core";
import type { Progress } from "../batch/scheduler";
import type { Calculator } from "../functions/calculator";

/**
 * Univer awaits one cell at a time, so the calculator never sees more than one. This makes its progress and its
 * Cancel span Univer's whole pass over the workbook.
 */
export function spanningPasses(calculator: Calculator, api: FUniver): Calculator {
  let pass: { finished: number; isCancelled: boolean } | undefined;
  const listeners = new Set<(progress: Progress) => void>();
  const announce = (fraction: number): void =>
    listeners.forEach((listener) => listener({ pending: pass ? 1 : 0, finished: pass?.finished ?? 0, fraction }));

  calculator.onProgress(({ fraction }) => announce(fraction));
  api.getFormula().calculationEnd(() => {
    pass = undefined;
    announce(1);
  });
  function cancelAll(): void {
    if (pass) pass.isCancelled = true;
    calculator.cancelAll();
  }
  // Univer abandons a pass that an edit has outdated, but only once the cell that it awaits has settled.
  api.addEvent(api.Event.CommandExecuted, ({ id }) => id === SetFormulaCalculationStopMutation.id && cancelAll());
  return {
    ...calculator,
    calculate(name, args, settings, isBackground) {
      const call = calculator.calculate(name, args, settings, isBackground);
      if (isBackground) return call;
      const current = (pass ??= { finished: 0, isCancelled: false });
      if (current.isCancelled) call.cancel();
      void call.result.then(() => current.finished++);
      return call;
    },
    onProgress(listener) {
      listeners.add(listener);
      return () => void listeners.delete(listener);
    },
    cancelAll,
  };
}
