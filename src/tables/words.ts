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

const BOUGHT = new RegExp(
  "^(?:b|l|buy(?:er)?|bought|bot|lo?ng|bto|btc|buyto(?:open|close|cover)|purchased?|held|holder|" +
    "(?:long|buy)(?:call|put|stock|future)s?|kauf|achat|compra|acquisto|koop|köp|[买買](?:入|い|建)?|多头|매수)$",
);
const SOLD = new RegExp(
  "^(?:s|ss|sell(?:er)?|sold|sld|sale|sho?rt|sto|stc|writer?|written|sellto(?:open|close)|s(?:ell|old)short|shorts(?:ell|ale)|" +
    "(?:short|sell)(?:call|put|stock|future)s?|verkauf|vente|venta|venda|vendita|verkoop|sälj|[卖賣売](?:出|り|建)?|空头|매도)$",
);

const ANSWER = /^(?:(y|yes|true|1|x|✓|ja|oui)|n|no|false|0|nein|non)$/i;

/** Yes or no, as a column of flags has them. */
export function answerIn(cell: InputCell): boolean | undefined {
  const answer = ANSWER.exec(String(cell).trim());
  return answer ? Boolean(answer[1]) : undefined;
}

/** 1 for a word that means bought, and -1 for sold. */
export function directionIn(cell: InputCell): 1 | -1 | undefined {
  const word = wordIn(cell);
  return BOUGHT.test(word) ? 1 : SOLD.test(word) ? -1 : undefined;
}

/** A type such as "American put", as its style and the rest. */
export function styledType(cell: InputCell): { style?: ExerciseStyle; type: InputCell } {
  const parts = typeof cell === "string" ? /^(\S{2,12}) (.{3,12})$/.exec(cell) : null;
  if (!parts) return { type: cell };
  const [, first, last] = parts;
  const [style, type] = exerciseIn(first) ? [exerciseIn(first), last] : [exerciseIn(last), first];
  return style && optionSideIn(type) ? { style, type } : { type: cell };
}

export type ExerciseStyle = "american" | "european";

export function exerciseIn(cell: InputCell): ExerciseStyle | undefined {
  const word = wordIn(cell).replace(/(?:style|exercise)$/, "");
  if (/^(?:a|am|ame|amer|american[ao]?|amerikanisch|américaine?|美式)$/.test(word)) return "american";
  return /^(?:e|eu|eur|euro|europe(?:an|a|o)|europäisch|européen(?:ne)?|欧式)$/.test(word) ? "european" : undefined;
}

/** The style in a cell of a column of them, which may be headed "American" and hold yes or no. `undefined` for a blank. */
export function exerciseUnder(column: Named | undefined, cell: InputCell): ExerciseStyle | undefined {
  const asked = exerciseIn(column?.name.replace(/^is/, "").replace(/^earlyexercise$/, "american") ?? null);
  const answer = asked && answerIn(cell);
  if (answer !== undefined) return answer === (asked === "american") ? "american" : "european";
  const style = exerciseIn(cell);
  if (style || isBlankOrZero(cell)) return style;
  throw badInput(`exercise ${quoted(cell)} is not allowed. Use "european" or "american".`);
}

/** The same for two cells that say the same in other words. */
export const meaningOf = (cell: InputCell): string =>
  String(optionSideIn(cell) ?? directionIn(cell) ?? exerciseIn(cell) ?? wordIn(cell));
