import { quoted } from "../../cells/cell";
import { matchName } from "../../cells/names";
import { numberReadings } from "../../cells/numbers";
import { badInput } from "../../refusal";
import { readStrike } from "../arguments/market";
import type { CellArgument } from "../core/argument";

export const MOST_FIXINGS = 20_000;

export const strikeOrFloating = (help: string): CellArgument<"strike", number | "floating"> => ({
  key: "strike",
  name: "strike",
  help,
  readCell(cell, context) {
    if (typeof cell !== "string" || numberReadings(cell).length > 0) return readStrike(cell, context);
    if (matchName(cell, ["floating", "float"])) return "floating";
    throw badInput(`strike ${quoted(cell)} is not a number. Enter a price, or "floating".`);
  },
});

export const isContinuous = (cell: unknown): boolean =>
  typeof cell === "string" && matchName(cell, ["continuous"]) !== undefined;
