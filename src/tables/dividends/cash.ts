// An amount as a download writes it: "0.60 USD", "60c", "12.5p".
import type { InputCell } from "../../cells/cell";
import { figureIn } from "../rows";

const MARKED = /^\s*(?:([A-Z]{3}|[A-Z]{1,2}\$)\s?([\d.,]+)|([\d.,]+)\s?([A-Z]{3}|GBp|ZAc|p|pence|c|¢|cts|cents?))\s*$/;

/** The figure, and the currency or coin written beside it. */
export function cashIn(cell: InputCell): { figure: InputCell; mark?: string } {
  const [, before, after, figure = after, mark = before] = (typeof cell === "string" && MARKED.exec(cell)) || [];
  return figure && figureIn(figure) !== undefined ? { figure, mark } : { figure: cell };
}

export const isCents = (text: string): boolean =>
  /^(?:c|¢|cts|cps|(?:[a-z]+ )?cents?)$|\bin cents\b|\(cents\b/i.test(text);

/** Shares that pay in these are mostly quoted in them too, so the amount stays as it is. */
export const isPence = (text: string): boolean => /^p$|\(p\)|\b(?:[Pp]ence|GB[Xpx]|ZA[Cc]|ILA)\b/.test(text);
