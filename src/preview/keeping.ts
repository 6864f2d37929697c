import { EXAMPLES } from "../taskpane/examples";
import { element, notify } from "./messages";
import type { Session } from "./session";
import { sheetData, workbookOf } from "./sheets";
import { Autosave } from "./storage/autosave";
import type { Contents } from "./storage/format";
import { takeTurns } from "./storage/one-editor";
import { type Found, WorkbookStore } from "./storage/store";

export const EXAMPLE_SHEET = "example";

const NOT_STORED =
  "This browser's storage is full or switched off, so your edits will be lost when this page closes. Choose Save to keep them in a file.";

const example = (settings: unknown): Contents => ({
  workbook: workbookOf("Optionsheet", [{ ...sheetData(EXAMPLES[0]), id: EXAMPLE_SHEET, name: EXAMPLES[0].name }]),
  settings,
  isUnsaved: false,
});

/** Opens the workbook that this browser holds, and keeps it stored. `replace` opens another if the user agrees. */
export function keepInBrowser(session: Session, replace: (contents: Contents) => Promise<boolean>): void {
  const store = new WorkbookStore();
  const elsewhere = element<HTMLDialogElement>("elsewhere");
  /** Whether version 1 is to go once the next write has ended. */
  let isMigrating = false;
  const autosave = new Autosave(
    async () => {
      const isCopy = isMigrating;
      await store.write(session.contents());
      if (!isCopy) return;
      store.dropVersion1();
      isMigrating = false;
    },
    (isStored) => notify("storage", isStored ? undefined : { text: NOT_STORED, isProblem: true, actions: {} }),
  );

  /** Gives false if what was found would not open, and the example is shown instead. */
  async function show({ contents, isUnreadable }: Found): Promise<boolean> {
    const isOpen =
      contents &&
      (await session.open(contents).then(
        () => true,
        () => false,
      ));
    if (!isOpen) await session.open(example(store.earlierSettings()));
    return isOpen ?? !isUnreadable;
  }

  function migrate(): void {
    isMigrating = true;
    autosave.edited();
    void autosave.flush();
  }

  function offer(straggler: Contents): void {
    const close = (): void => notify("recovery", undefined);
    async function open(): Promise<void> {
      if (!(await replace(straggler))) return;
      migrate();
      close();
    }
    function discard(): void {
      store.dropVersion1();
      close();
    }
    notify("recovery", {
      text: "An earlier version of the preview has stored another workbook in this browser.",
      actions: { "Open it": () => void open(), "Discard it": discard },
    });
  }

  async function begin(): Promise<void> {
    const found = await store.read();
    session.isReadOnly = false;
    elsewhere.close();
    if (!(await show(found))) {
      const text = `The saved workbook is damaged or from a newer version, so the example is open instead. It is kept in this browser's ${await store.setAside()}.`;
      notify("recovery", { text, isProblem: true });
    } else if (found.isMigrating) migrate();
    else if (found.straggler) offer(found.straggler);
  }

  function standBy(): void {
    session.isReadOnly = true;
    element("elsewhere-refusal").hidden = true;
    if (!elsewhere.open) elsewhere.showModal();
  }

  async function end(): Promise<boolean> {
    await session.current.book.endEditingAsync(true);
    if (!(await autosave.flush())) return false;
    standBy();
    session.current.calculation.cancel();
    return true;
  }

  // Browsers give locks only to pages from this machine or over HTTPS. Without them two tabs could overwrite each other.
  if (!navigator.locks) {
    const text = "At this address the preview cannot store your edits. Choose Save to keep them in a file.";
    notify("storage", { text, isProblem: true, actions: {} });
    window.addEventListener("beforeunload", (event) => session.isUnsaved && event.preventDefault());
    return void store.read().then(show);
  }
  session.onChange = () => autosave.edited();
  element("edit-here").onclick = takeTurns({
    begin,
    end,
    wait: async () => {
      standBy();
      await show(await store.read());
    },
    refused: () => (element("elsewhere-refusal").hidden = false),
  });
  // Escape closes a dialog, and this one has to stay.
  elsewhere.onclose = () => session.isReadOnly && elsewhere.showModal();
}
