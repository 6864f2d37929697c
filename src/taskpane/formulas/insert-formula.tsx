import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { quoted } from "../../cells/cell";
import { cellName, type Place } from "../../host/address";
import type { SelectedCell } from "../../host/workbook";
import { usePane } from "../context";

function contentsOf({ place, value, formula }: SelectedCell): string {
  if (!formula) return `holds ${quoted(value)}`;
  const source = cellName(formula.place);
  return source === cellName(place) ? `holds ${quoted(formula.text)}` : `is filled by the formula in ${source}`;
}

/** Writes a formula in the selected cell, asking first if there is something in it. */
export function InsertFormula({ text }: { readonly text: string }): JSX.Element {
  const { addIn, attempt } = usePane();
  const [occupied, setOccupied] = useState<SelectedCell>();
  const insertButton = useRef<HTMLButtonElement>(null);
  const keepButton = useRef<HTMLButtonElement>(null);
  useEffect(() => keepButton.current?.focus(), [occupied]);

  async function write(place: Place): Promise<string> {
    await addIn.workbook.writeFormula(place, text);
    return `Inserted in ${cellName(place)}.`;
  }
  /** `agreed` is the cell as it was when the user chose to replace it. If it has changed since, they are asked again. */
  const insert = (agreed?: SelectedCell): Promise<void> =>
    attempt("insert the formula", async () => {
      const cell = await addIn.workbook.selectedCell();
      const identity = (seen?: SelectedCell): string =>
        JSON.stringify([seen?.place, seen?.formula?.text ?? seen?.value]);
      if ((cell.value !== null || cell.formula) && identity(cell) !== identity(agreed)) return void setOccupied(cell);
      close();
      return write(cell.place);
    });
  function close(): void {
    setOccupied(undefined);
    insertButton.current?.focus();
  }

  return (
    <>
      <button ref={insertButton} type="button" class="small" onClick={() => insert()}>
        Insert at selected cell
      </button>
      {occupied && (
        <div
          class="message warning question"
          role="alertdialog"
          aria-label="Replace the cell?"
          onKeyDown={({ key }) => key === "Escape" && close()}
        >
          <p>
            {cellName(occupied.place)} {contentsOf(occupied)}. Replace it?
          </p>
          <div class="row">
            <button type="button" class="small" onClick={() => insert(occupied)}>
              Replace
            </button>
            <button ref={keepButton} type="button" class="small" onClick={close}>
              Keep
            </button>
          </div>
        </div>
      )}
    </>
  );
}
