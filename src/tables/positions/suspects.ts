// Columns under headers that are not known, whose cells show that they may change the answer.
import { quoted } from "../../cells/cell";
import type { Assignment } from "../assignments";
import type { Paced } from "../paced";
import type { ReadTable } from "../read-table";
import { figureIn, isFigure, isWord, textOf } from "../rows";
import { type Entry, rawCell } from "../scan";
import { assigning, isOrdinary, isWaived, sizeSuspect, type Spare, sparesIn, type Suspect } from "../suspect-columns";
import { directionIn, exerciseIn } from "../words";
import { isOptionRow } from "./money";
import { isShortIn } from "./quantity";
import type { PositionRole } from "./vocabulary";

type Table = ReadTable<PositionRole>;
type Column = Spare<PositionRole>;

/** Marks for a buy and a sell that could be something else: K and V are Kauf and Verkauf. */
const OPPOSITES = /^(?:-1 \+?1|\+1 -1|\+ -|- \+|-1|[ack] v|h w|cr dr|credit debit|pay rec(?:eive)?)$/;
const SIDE_WORD = /\b(?:side|direction|dir|sign|way|sens|seite|richtung|lado|segno)\b|方向|买卖|売買/;
const CALL_OR_PUT = /\b(?:phi|omega|cp|c p|call|put|φ|ω)\b/;

function sideSuspect(spare: Column): Suspect | undefined {
  const { values, words } = spare;
  const marks = [...new Set(values.map((cell) => textOf(cell).toLowerCase()))].sort();
  const sale = values.find((cell) => directionIn(cell) === -1 && textOf(cell).length > 2);
  const isTelling =
    (SIDE_WORD.test(words) && marks.length === 2 && !/^bear/.test(marks[0])) ||
    (!isOrdinary(spare) && !CALL_OR_PUT.test(words) && OPPOSITES.test(marks.join(" "))) ||
    (sale !== undefined && (!isOrdinary(spare) || /note|comment|remark|strategy|status/.test(words)));
  if (!isTelling) return undefined;
  const isReadable = values.every((cell) => directionIn(cell) ?? Math.abs(figureIn(cell) ?? 0) === 1);
  const advice = isReadable ? `add ${assigning("side", spare)} to the options` : 'write "buy" or "sell" in every row';
  return {
    column: spare,
    role: "side",
    doubt: `holds ${quoted(sale ?? values[0])} beside quantities with no sign, and may say what is sold. If it does, ${advice}.`,
  };
}

/** What is left when `columns=` makes the long half of a pair of columns the quantity. */
function halfSuspect(spare: Column): Suspect | undefined {
  const { quantity, lots } = spare.entries[0].block.columns;
  const own = quantity ?? lots;
  if (!own || !/long|buy|bought/i.test(own.header) || !/short|sell|sold/.test(spare.words)) return undefined;
  if (!spare.values.some(isFigure) || isOrdinary(spare)) return undefined;
  return { column: spare, doubt: 'may hold the short positions. If it does, head the two columns "Long" and "Short".' };
}

const NAME_WORD = /\b(?:company|issuer|isin|ric|share|equity|und|basiswert|aktie|subyacente|sottostante)\b|jacent|标的/;

function nameSuspect(spare: Column): Suspect | undefined {
  const { values, words } = spare;
  const areTickers = values.every((cell) => isWord(cell) && /^[A-Z]{2,5}(?:[. ][A-Z]{1,2})?$/.test(cell));
  if (values.length < 2 || isOrdinary(spare) || !(areTickers || NAME_WORD.test(words))) return undefined;
  return {
    column: spare,
    role: "underlying",
    doubt: `holds ${quoted(values[0])} and ${quoted(values[1])}, and may name two underlyings. If it does, add ${assigning("underlying", spare)} to the options.`,
  };
}

function styleSuspect(spare: Column): Suspect | undefined {
  const { values } = spare;
  const styles = new Set(values.map(exerciseIn));
  const isMixed = styles.size === 2 && !styles.has(undefined);
  if (isOrdinary(spare) || !styles.has("american") || !(isMixed || /exer|style|ausüb/.test(spare.words)))
    return undefined;
  return {
    column: spare,
    role: "exercise",
    doubt: `may be the exercise style. If it is, add ${assigning("exercise", spare)} to the options.`,
  };
}

const EXOTIC =
  /^(?:\w+ )?(?:digital|binary|asian|barrier|lookback|bermudan|quanto|cliquet|knock.?(?:in|out)|(?:up|down)\W(?:and\W|&\W)?(?:in|out)|(?:one|no).?touch)(?: (?:call|put|option))?$/i;

function payoffSuspect(spare: Column): Suspect | undefined {
  const exotic = isOrdinary(spare) ? undefined : spare.values.find((cell) => EXOTIC.test(textOf(cell)));
  if (!exotic) return undefined;
  return {
    column: spare,
    doubt: `holds ${quoted(exotic)}, and positions are plain calls and puts. If that is a payoff, leave its rows out.`,
  };
}

const ENDED = /^(?:closed|cancell?ed|void(?:ed)?|rejected|exercised|assigned|unwound|terminated|deleted)$/i;

function statusSuspect(spare: Column): Suspect | undefined {
  const { index, words, values, entries } = spare;
  if (!/^(?:(?:position|trade|order) )?stat(?:us|e)$|^open closed?$/.test(words)) return undefined;
  if (!values.some((cell) => ENDED.test(textOf(cell)))) return undefined;
  const isHeld = (entry: Entry<PositionRole>): boolean =>
    (["quantity", "lots", "long", "short"] as const).some((role) => isFigure(rawCell(entry, role)));
  const ended = entries.find((entry) => ENDED.test(textOf(entry.row[index])) && isHeld(entry));
  return (
    ended && {
      column: spare,
      doubt: `says ${quoted(ended.row[index])} in row ${ended.rowNumber}. If that is no longer held, leave its row out.`,
    }
  );
}

/** A column that only its words made the side, where the quantities have signs of their own and disagree with it. */
function contradictedSide({ entries }: Table): Suspect[] {
  const column = entries[0]?.block.columns.side;
  if (!column || column.name || column.tier < 0 || !entries.some(isShortIn)) return [];
  const other = entries.find((entry) => directionIn(rawCell(entry, "side")) === -1 && !isShortIn(entry));
  if (!other) return [];
  const doubt = `says sold in row ${other.rowNumber}, where the quantity has no minus as others do. If it is sold, give it one.`;
  return [{ column, role: "side", doubt }];
}

export interface Known {
  readonly columns?: readonly Assignment[];
  /** The size of a contract, where something other than a column gives it. */
  readonly multiplier?: number;
}

export function* suspectsIn(table: Table, { columns, multiplier }: Known): Paced<Suspect[]> {
  const { has, entries, contracts } = table;
  const options = new Set(entries.filter((_, at) => isOptionRow(table, at)));
  const isUnsigned = !(["side", "long", "short"] as const).some(has) && !entries.some(isShortIn);
  // With no strikes yet, a column of round figures is more likely to be them.
  const isStruck = has("strike") || contracts.some(Boolean);
  const isUnsized = isStruck && !has("multiplier") && !(has("quantity") && has("lots"));
  const isUnnamed = !(["underlying", "symbol", "spot"] as const).some(has) && !contracts.some(Boolean);
  const roots = new Map(entries.map((entry, at) => [entry, contracts[at]?.root]));
  const nameOf = (entry: Entry<PositionRole>): string =>
    roots.get(entry) ?? textOf(rawCell(entry, "underlying") ?? rawCell(entry, "symbol") ?? rawCell(entry, "spot"));
  const suspectOf = (spare: Column): (Suspect | false | undefined)[] => {
    const optionsUnder = spare.entries.filter((entry) => options.has(entry));
    return [
      halfSuspect(spare),
      isUnsigned && sideSuspect(spare),
      isUnsized && sizeSuspect(spare, optionsUnder, nameOf, multiplier),
      !has("exercise") && styleSuspect(spare),
      payoffSuspect(spare),
      statusSuspect(spare),
      isUnnamed && nameSuspect(spare),
    ];
  };
  const suspects = (yield* sparesIn(entries, columns)).flatMap(
    (spare) => suspectOf(spare).find((one) => one && !isWaived(one.role, columns)) || [],
  );
  return [...contradictedSide(table), ...suspects];
}
