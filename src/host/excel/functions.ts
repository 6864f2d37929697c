import { Pacer, type Step } from "../../batch/pacer";
import type { Call } from "../../batch/scheduler";
import type { Table } from "../../cells/cell";
import { FORMULAS } from "../../functions/catalogue";
import { errorCell } from "../../functions/core/errors";
import { idOf } from "../../functions/core/formula";
import type { AddIn } from "../add-in";
import { fromExcel, toExcel } from "./values";

/**
 * One call from a cell. office.js makes all the calls of a message in one loop, so on arrival it only takes its place
 * in a queue.
 */
class Invocation implements Step {
  private call?: Call<Table>;
  private isCancelled = false;

  constructor(
    private readonly addIn: AddIn,
    private readonly name: string,
    /** The arguments, and after them Excel's own description of the call. */
    private readonly given: unknown[],
    private readonly resolve: (result: unknown) => void,
    private readonly reject: (error: unknown) => void,
  ) {
    this.context.onCanceled = this.cancel.bind(this);
  }

  private get context(): Partial<CustomFunctions.CancelableInvocation> {
    return this.given[this.given.length - 1] as CustomFunctions.CancelableInvocation;
  }

  advance(): void {
    const { calculator, settings, calls } = this.addIn;
    try {
      const args = this.given.slice(0, -1).map(fromExcel);
      this.call = calculator.calculate(this.name, args, settings.current!.settings);
      if (this.isCancelled) this.call.cancel();
      void this.call.result.then((table) => {
        this.settle(table);
        // A cancelled call may settle after the one that replaced it.
        const { address } = this.context;
        if (address && !this.isCancelled) calls.record(this.name, address, args, table);
      });
    } catch (thrown) {
      this.settle([[errorCell(thrown)]]);
    }
  }

  private cancel(): void {
    this.isCancelled = true;
    this.call?.cancel();
  }

  private settle(table: Table): void {
    // office.js keeps the context long after, and through the handler it would keep the arguments too.
    this.context.onCanceled = undefined;
    try {
      this.resolve(toExcel(table));
    } catch (error) {
      this.reject(error);
    }
  }
}

/** Binds every formula to its id. It must run as the script loads: Excel may call before Office is ready. */
export function registerFunctions(addIn: AddIn): void {
  const arrivals = new Pacer(() => {});
  const admit = (invocation: Invocation): void => {
    if (addIn.settings.current) arrivals.add(invocation);
    else void addIn.settings.loaded.then(() => arrivals.add(invocation));
  };
  for (const formula of FORMULAS) {
    CustomFunctions.associate(
      idOf(formula),
      (...given: unknown[]) =>
        new Promise((resolve, reject) => admit(new Invocation(addIn, formula.name, given, resolve, reject))),
    );
  }
}
