import {
  CanceledError,
  CommandType,
  type ICommandInfo,
  ICommandService,
  type IExecutionOptions,
  type Injector,
} from "@univerjs/core";
import type { FUniver } from "@univerjs/core/facade";
import { SetWorksheetRowAutoHeightMutation } from "@univerjs/preset-sheets-core";
import type { Calculator } from "../functions/calculator";
import { type AddIn, createAddIn } from "../host/add-in";
import { addressOf } from "../host/address";
import { CallLog } from "../host/call-log";
import { SettingsStore } from "../host/settings-store";
import { type StoredSettings, toStored } from "../settings/stored";
import { showPane } from "../taskpane/pane";
import { calculate } from "./calculation/calculation";
import { adaptInterpreter } from "./calculation/evaluation";
import { focusGrid } from "./grid/keys";
import type { Contents } from "./storage/format";
import { keepView, readView } from "./storage/view";
import { type OpenBook, type PreviewWorkbook, previewWorkbook } from "./workbook";

const BOOK_ID = "optionsheet";

export interface Opened extends OpenBook {
  readonly workbook: PreviewWorkbook;
  readonly addIn: AddIn;
}

/** Whether a command changes what is stored, as a result or a key in the cell editor does not. */
const isEdit = ({ id, type, params }: Readonly<ICommandInfo>, options?: IExecutionOptions): boolean =>
  type === CommandType.MUTATION &&
  !options?.onlyLocal &&
  id !== SetWorksheetRowAutoHeightMutation.id &&
  (params as { unitId?: string } | undefined)?.unitId === BOOK_ID;

/** The workbook that the grid and the pane show, which another can replace. */
export class Session {
  /** Set by the first `open`. */
  current!: Opened;
  isUnsaved = false;
  isReadOnly = false;
  /** Hears of each change to `contents()`. */
  onChange: () => void = () => {};
  onFirstOpen: () => void = () => {};
  private settings: unknown;
  private calculator?: Calculator;

  constructor(
    private readonly injector: Injector,
    private readonly api: FUniver,
    private readonly pane: HTMLElement,
  ) {
    const commands = injector.get(ICommandService);
    commands.beforeCommandExecuted((command, options) => {
      if (this.isReadOnly && isEdit(command, options)) throw new CanceledError();
    });
    commands.onCommandExecuted((command, options) => isEdit(command, options) && this.setUnsaved(true));
    api.addEvent(api.Event.ActiveSheetChanged, ({ activeSheet }) => keepView({ sheet: activeSheet.getSheetId() }));
  }

  contents(): Contents {
    return { workbook: this.current.book.save(), settings: this.settings, isUnsaved: this.isUnsaved };
  }

  /** The settings in force, every one of them, so that a later change of default moves no saved price. */
  storedSettings(): StoredSettings {
    return toStored(this.current.addIn.settings.current!.settings);
  }

  setUnsaved(isUnsaved: boolean): void {
    this.isUnsaved = isUnsaved;
    this.onChange();
  }

  /** Shows a workbook, on the sheet with that id or else the one last seen. */
  async open({ workbook: data, settings, isUnsaved }: Contents, sheet?: string): Promise<void> {
    const view = readView();
    const store = new SettingsStore({ readSettings: async () => settings, saveSettings: this.saveSettings });
    await store.loaded;
    this.current?.calculation.dispose();
    if (this.api.getWorkbook(BOOK_ID)) this.api.disposeUnit(BOOK_ID);
    const book = this.api.createWorkbook({ ...data, id: BOOK_ID });
    const isFirst = !this.current;
    if (isFirst) adaptInterpreter(this.injector);

    const calls = new CallLog();
    const calculation = calculate(this.injector, book.getWorkbook(), (name, args, { sheet: id, row, column }) => {
      const call = this.calculator!.calculate(name, args, store.current!.settings);
      const address = addressOf({ sheet: book.getSheetBySheetId(id)?.getSheetName() ?? "", row, column });
      void call.result.then((table) => calls.record(name, address, args, table));
      return call;
    });
    const workbook = previewWorkbook(
      { book, calculation },
      { readSettings: async () => this.settings, saveSettings: this.saveSettings },
    );
    // The workers and their cache outlast a workbook. Cancel takes in the cells that have yet to ask them.
    this.calculator ??= createAddIn(workbook).calculator;
    const calculator = { ...this.calculator, cancelAll: calculation.cancel };
    this.current = { book, calculation, workbook, addIn: { workbook, calculator, settings: store, calls } };
    Object.assign(this, { settings, isUnsaved });
    if (isFirst) this.onFirstOpen();

    const active = book.getSheetBySheetId(sheet ?? view.sheet ?? "");
    if (active && !active.isSheetHidden()) book.setActiveSheet(active);
    if (!isFirst) focusGrid();
    await showPane(this.pane, this.current.addIn, { study: view.study, keep: (study) => keepView({ study }) });
    // The grid is a canvas, so this is how a script or the browser's console reads and writes its cells.
    Object.assign(window, { univerAPI: this.api, workbook });
  }

  private readonly saveSettings = async (stored: unknown): Promise<void> => {
    if (this.isReadOnly) throw new Error("Another tab is editing this workbook.");
    this.settings = stored;
    this.setUnsaved(true);
  };
}
