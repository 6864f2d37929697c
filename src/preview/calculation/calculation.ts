import { ICommandService, type Injector, type Workbook } from "@univerjs/core";
import {
  FormulaExecutedStateType,
  FormulaExecuteStageType,
  ICalculateFormulaService,
  IFormulaCurrentConfigService,
  IFormulaRuntimeService,
  type IUnitData,
  SetFormulaCalculationNotificationMutation,
  SetFormulaCalculationResultMutation,
  SetFormulaCalculationStopMutation,
} from "@univerjs/preset-sheets-core";
import type { Area } from "./area";
import { doubtfulCells } from "./doubt";
import { editOf, formulaReader } from "./edits";
import { evaluator, type StartCellCall } from "./evaluation";
import { FormulaCells } from "./formula-cells";
import { AS_RESULT, growToFit, obstacleIn, publisher } from "./publishing";
import { Recalculation } from "./recalculation";

/** A calculation that ends sooner never shows #BUSY!. */
const SHOW_AFTER_MILLISECONDS = 150;
const COMPUTING_PER_SHOWING = 4;

export interface Calculation {
  readonly cells: FormulaCells;
  /** Resolves when every edit so far has been computed and shown, or abandoned. */
  finished(): Promise<void>;
  /** Resolves when the grid shows every edit so far, with #BUSY! where a result is still to come. */
  shown(): Promise<void>;
  /** Starts every formula afresh. */
  recalculate(): void;
  cancel(): void;
  dispose(): void;
}

/** Keeps a workbook's formulas current, in place of Univer's own calculation. */
export function calculate(injector: Injector, book: Workbook, start: StartCellCall): Calculation {
  const commands = injector.get(ICommandService);
  const cells = new FormulaCells((area) => {
    const sheet = book.getSheetBySheetId(area.sheet)!;
    const obstacle = obstacleIn(sheet, area);
    if (obstacle) return obstacle;
    growToFit(injector, sheet, area);
    Object.assign(sheetSizes()[area.sheet], { rowCount: sheet.getRowCount(), columnCount: sheet.getColumnCount() });
    return undefined;
  });
  const sheetSizes = (): IUnitData[string] =>
    injector.get(IFormulaCurrentConfigService).getUnitData()[book.getUnitId()];
  const recalculation = new Recalculation(cells, evaluator(injector, book.getUnitId(), cells, start), {
    beforeSlice: takeEdits,
    afterSlice: () => (cells.stale.size === 0 ? show() : showSoon()),
  });
  const readFormulas = formulaReader(injector, book, cells);
  const publish = publisher(injector, book, cells);

  let edits: (Area[] | "everything")[] = ["everything"];
  const editedSheets = new Set<string>();
  const waiting: Record<"finished" | "shown", (() => void)[]> = { finished: [], shown: [] };
  let timer: ReturnType<typeof setTimeout> | undefined;
  let showAfter = SHOW_AFTER_MILLISECONDS;
  let today = "";
  let isDisposed = false;

  function takeEdits(): void {
    if (edits.length === 0 || isDisposed) return;
    // TODAY is recomputed only when it would change, since a whole book may hang on it.
    const isEverything = edits.includes("everything") || today !== new Date().toDateString();
    const areas = isEverything ? [] : (edits as Area[][]).flat();
    [edits, today] = [[], new Date().toDateString()];
    readFormulas(isEverything);
    if (isEverything) book.getSheetOrders().forEach((id) => editedSheets.add(id));
    for (const area of areas) {
      editedSheets.add(area.sheet);
      cells.edited(area);
    }
    cells.outdate(recalculation.volatile);
  }

  function showSoon(): void {
    timer ??= setTimeout(show, showAfter);
  }

  function show(): void {
    clearTimeout(timer);
    timer = undefined;
    if (!isDisposed) {
      const began = performance.now();
      takeEdits();
      cells.setDoubtful(doubtfulCells(book, cells));
      publish(editedSheets);
      editedSheets.clear();
      // On a large workbook, showing must not crowd out computing.
      showAfter = Math.max(SHOW_AFTER_MILLISECONDS, COMPUTING_PER_SHOWING * (performance.now() - began));
    }
    waiting.shown.splice(0).forEach((resolve) => resolve());
    if (cells.stale.size === 0) waiting.finished.splice(0).forEach((resolve) => resolve());
  }

  function until(event: keyof typeof waiting): Promise<void> {
    const isShown = edits.length === 0 && editedSheets.size === 0 && cells.changed.size === 0;
    if (isDisposed || (isShown && (event === "shown" || cells.stale.size === 0))) return Promise.resolve();
    return new Promise((resolve) => waiting[event].push(resolve));
  }
  const finished = (): Promise<void> => until("finished");

  function onEdit(edit: Area[] | "everything"): void {
    edits.push(edit);
    showAfter = SHOW_AFTER_MILLISECONDS;
    recalculation.restart();
  }

  function cancel(): void {
    takeEdits();
    cells.outdate(doubtfulCells(book, cells));
    recalculation.abandon();
  }

  const listening = commands.onCommandExecuted((command, options) => {
    // The grid's ✕ is the user's. Univer's own stops, for a pass that an edit has outdated, are local.
    if (command.id === SetFormulaCalculationStopMutation.id && !options?.onlyLocal) return cancel();
    const edit = editOf(injector, command, options);
    if (edit) onEdit(edit);
  });
  reportPasses(injector, finished);
  // Values that were stored with the workbook are not known to be current.
  show();
  recalculation.restart();
  return {
    cells,
    finished,
    shown: () => until("shown"),
    recalculate: () => onEdit("everything"),
    cancel,
    dispose() {
      listening.dispose();
      [isDisposed, edits] = [true, []];
      recalculation.abandon();
    },
  };
}

/** Univer still asks for a pass after each edit. Its progress bar, and scripts that await results, hear how ours goes. */
function reportPasses(injector: Injector, finished: () => Promise<void>): void {
  const commands = injector.get(ICommandService);
  const notify = (params: object): boolean =>
    commands.syncExecuteCommand(SetFormulaCalculationNotificationMutation.id, params, AS_RESULT);
  const service = injector.get(ICalculateFormulaService);
  let stop = (): void => {};
  // Univer takes its bar away when it stops a pass, and brings it back only with the next.
  service.stopFormulaExecution = () => stop();
  service.execute = async () => {
    await Promise.resolve();
    notify({
      stageInfo: { ...injector.get(IFormulaRuntimeService).getRuntimeState(), stage: FormulaExecuteStageType.START },
    });
    const stopped = new Promise<true>((resolve) => (stop = () => resolve(true)));
    if (await Promise.race([finished(), stopped]))
      return void notify({ functionsExecutedState: FormulaExecutedStateType.STOP_EXECUTION });
    commands.syncExecuteCommand(SetFormulaCalculationResultMutation.id, { unitData: {}, unitOtherData: {} }, AS_RESULT);
    notify({ functionsExecutedState: FormulaExecutedStateType.SUCCESS });
  };
}
