// Columns with no role that would still change the answer: a second underlying, a holding, a status.
import { quoted } from "../../cells/cell";
import { badInput } from "../../refusal";
import { keyOf } from "../heading";
import { isDateOrTenor, isFigure, isMissing, isWord, textOf } from "../rows";
import type { Entry } from "../scan";
import type { SpareColumn } from "../spare-columns";
import type { DividendRole } from "./vocabulary";

export interface Payment {
  readonly entry: Entry<DividendRole>;
  readonly years: number;
  readonly amount: number;
}

const NAMING =
  /^(?:company|issuer|share|security|equity|instrument|fund|name|isin|cusip|sedol|ric|wkn|secid|permno|gvkey|conid|code)(?:name|id|code)?$|ticker|symbol/;
const REMARK =
  /note|comment|remark|status|source|type|freq|period|desc|label|quarter|trader|analyst|owner|desk|by$|day$|month/;
/** What tells one company's dividends apart. */
const ORDINARY =
  /\d{4}\b(?<!\w{5})|\b(?:[qh]\d|\d[qh]|fy|(?:div|est|conf|decl|ann|proj|fore|fcst|exp|act|reg|ord|spec|quart|qtr|semi)\w*|interim|final|cash|paid|tb[acd]|yes|no|[yn]|true|false)\b/i;
const TICKER = /^(?:[A-Z]{2,5}(?:[. ][A-Z]{1,2})?(?: Equity)?|\d{4,6}[. ][A-Z]{1,2}|[A-Z]{2}[A-Z\d]{9}\d)$/;
const HOLDING = /^(?:(?:no|number)of)?(?:shares|quantity|qty|position|holding|units)(?:held|owned)?$/;
const UNPAID = /^(?:cancel+ed|omitted|suspended|withdrawn|rescinded|deleted|void)\b/i;
const IN_SHARES = /^(?:(?:stock )?split|stock dividend|spin-?off)$/i;

/** Two names in a column, if it says whose each dividend is. */
function twoNames({ name, cellOf }: SpareColumn, payments: readonly Payment[]): string[] | undefined {
  const isNaming = NAMING.test(keyOf(name));
  if (!isNaming && REMARK.test(keyOf(name))) return undefined;
  const groups = new Map<string, Payment[]>();
  for (const payment of payments) {
    const cell = cellOf(payment.entry);
    const text = textOf(cell);
    const isName = isWord(cell) ? !isDateOrTenor(cell) && !ORDINARY.test(text) : isNaming;
    if (text && isName && !isMissing(cell) && !groups.get(text)?.push(payment)) groups.set(text, [payment]);
  }
  const names = [...groups.keys()];
  if (names.length < 2) return undefined;
  // Under any other header, two companies show as two series of different amounts that run side by side.
  const [first, second] = groups.values();
  const overlaps = (one: Payment[], other: Payment[]): boolean => one.length > 1 && one[0].years <= other.at(-1)!.years;
  const areSeries =
    overlaps(first, second) &&
    overlaps(second, first) &&
    first.every((one) => second.every(({ amount }) => amount !== one.amount));
  return isNaming || areSeries || names.every((text) => TICKER.test(text)) ? names : undefined;
}

/** `payments` are those to come, in order of time. */
export function checkSpareColumn(column: SpareColumn, payments: readonly Payment[]): void {
  const { name, cellOf } = column;
  const { amount, underlying } = payments[0].entry.block.columns;
  const otherwise = `add "columns=ignore:${name}" to the options.`;
  for (const { entry } of payments) {
    const cell = cellOf(entry);
    const said = /^(?:y|yes|true|x|1)$/i.test(String(cell)) ? name : textOf(cell);
    if (UNPAID.test(said) || IN_SHARES.test(textOf(cell)))
      throw badInput(
        `dividends row ${entry.rowNumber}: it is marked ${quoted(said)}, so pays no cash. Leave that row out.`,
      );
    if (HOLDING.test(keyOf(name)) && isFigure(cell) && amount!.tier >= 0 && !/share|dps|rate/i.test(amount!.header))
      throw badInput(
        `dividends has the column ${quoted(name)}, so ${quoted(amount!.header)} may be for the whole holding. Give the cash for one share, under "Amount per share".`,
      );
  }
  const names = underlying && !underlying.isEmpty ? undefined : twoNames(column, payments);
  if (names)
    throw badInput(
      `dividends has both ${quoted(names[0])} and ${quoted(names[1])} under ${quoted(name)}. Select the rows of one underlying, or in a book head that column "Underlying". If all are one share's, ${otherwise}`,
    );
}
