import { type InputCell, isBlank, toRange } from "../../cells/cell";
import { PLAIN_CONTEXT } from "../../functions/core/argument";
import { confidence, TAIL_FORMULAS } from "../../functions/risk/tail";
import type { AddIn } from "../../host/add-in";
import { figure } from "../figures";

/** A confidence as the pane's field holds it. */
export function confidenceText(cell?: InputCell): string {
  if (typeof cell === "string" && !isBlank(cell)) return cell;
  return `${figure(100 * (typeof cell === "number" ? cell : confidence.readCell(null, PLAIN_CONTEXT)), 12)}%`;
}

const isConfidence = (cell?: InputCell): boolean => typeof cell === "number" && cell >= 0.5 && cell < 1;

/** Where a sheet keeps its inputs. */
const TOP_LEFT = "A1:P60";

/**
 * The confidence that a sheet works at: that of a RISK.VAR or RISK.CVAR on it, or, if none has been calculated since the
 * workbook was opened, the number beside or under a label such as "Confidence".
 */
export async function confidenceOn({ calls, workbook }: AddIn, sheet: string): Promise<string> {
  const [call] = TAIL_FORMULAS.flatMap(({ name }) => calls.onSheet(name, sheet));
  if (call) return confidenceText(toRange(call.args[1])?.[0][0]);
  // A sheet of the preview may be smaller than that, and then refuses to be read.
  const rows = (await workbook.readRange(TOP_LEFT, sheet).catch(() => undefined)) ?? [];
  const labelled = rows.flatMap((cells, row) =>
    cells.flatMap((cell, column) =>
      typeof cell === "string" && /^confidence/i.test(cell) ? [cells[column + 1], rows[row + 1]?.[column]] : [],
    ),
  );
  return confidenceText(labelled.find(isConfidence));
}
