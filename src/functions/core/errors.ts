import type { CellError } from "../../cells/cell";
import { PassedError } from "../../cells/passed-error";
import { Refusal } from "../../refusal";

/** The cell for whatever was thrown. Excel shows a message for these two codes only. */
export function errorCell(thrown: unknown): CellError {
  // A copy, since the original may be in the cache.
  if (thrown instanceof PassedError) return { ...thrown.cell };
  if (thrown instanceof Refusal)
    return { error: thrown.kind === "bad-input" ? "#VALUE!" : "#N/A", message: thrown.message };
  const reason = thrown instanceof Error ? thrown.message : "unknown";
  return { error: "#N/A", message: `Internal fault (${reason}). Please report it with the formula's inputs.` };
}

/** Excel shows NaN and infinity as 0, so every number is checked on its way out. */
export const finiteCell = (value: number): number | CellError =>
  Number.isFinite(value)
    ? value + 0
    : { error: "#N/A", message: "There is no finite answer for these inputs. Check their sizes and units." };
