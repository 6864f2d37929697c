// The words that tables use for a call or a put, a buy or a sell, and an exercise style.
import { type InputCell, isBlankOrZero, quoted } from "../cells/cell";
import { sideIn } from "../cells/sides";
import { CALL, PUT, type Side } from "../engine/market/contract";
import { badInput } from "../refusal";
import { keyOf } from "./heading";
import { textOf } from "./rows";
import type { Named } from "./vocabulary";

const wordIn = (cell: InputCell): string => keyOf(textOf(cell).slice(0, 40));

const CALL_WORD =
  /^(?:(?:long|short|buy|sell|equity|index|option)?call(?:s|option)?|ca|认购|認購|看涨|コール|kauf(?:option))$/;
const PUT_WORD =
  /^(?:(?:long|short|buy|sell|equity|index|option)?put(?:s|option)?|pa|认沽|認沽|看跌|プット|verkauf(?:soption))$/;

/** The side that a cell names: as a formula's `type` does, or as vendors do. */
export function optionSideIn(cell: InputCell): Side | undefined {
  const typed = sideIn(cell);
  if (typed || typeof cell !== "string") return typed;
  const word = wordIn(cell);
  return CALL_WORD.test(word) ? CALL : PUT_WORD.test(word) ? PUT : undefined;
}

const BOUGHT = /^(?:b|l|buy|bought|bot|long|bto|btc|buyto(?:open|close)|(?:long|buy)(?:call|put|stock|future)s?)$/;
const SOLD =
  /^(?:s|ss|sell|sold|sld|short|sto|stc|write|written|sellto(?:open|close)|sellshort|shortsell|(?:short|sell)(?:call|put|stock|future)s?)$/;

/** 1 for a word that means bought, and -1 for sold. */
export function directionIn(cell: InputCell): 1 | -1 | undefined {
  const word = wordIn(cell);
  return BOUGHT.test(word) ? 1 : SOLD.test(word) ? -1 : undefined;
}

export type ExerciseStyle = "american" | "european";

export function exerciseIn(cell: InputCell): ExerciseStyle | undefined {
  const word = wordIn(cell).replace(/(?:style|exercise)$/, "");
  if (/^(?:a|am|ame|amer|american|美式)$/.test(word)) return "american";
  return /^(?:e|eu|eur|euro|european|欧式)$/.test(word) ? "european" : undefined;
}

/** The style in a cell of a column of them, which may be headed "American" and hold yes or no. `undefined` for a blank. */
export function exerciseUnder(column: Named | undefined, cell: InputCell): ExerciseStyle | undefined {
  const asked = exerciseIn(column?.name.replace(/^is/, "") ?? null);
  const answer = asked && /^(?:(y|yes|true|1)|n|no|false|0)$/i.exec(String(cell).trim());
  if (answer) return Boolean(answer[1]) === (asked === "american") ? "american" : "european";
  const style = exerciseIn(cell);
  if (style || isBlankOrZero(cell)) return style;
  throw badInput(`exercise ${quoted(cell)} is not allowed. Use "european" or "american".`);
}

/** The same for two cells that say the same in other words. */
export const meaningOf = (cell: InputCell): string =>
  String(optionSideIn(cell) ?? directionIn(cell) ?? exerciseIn(cell) ?? wordIn(cell));
