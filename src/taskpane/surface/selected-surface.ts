import { type InputCell, type Range, toRange } from "../../cells/cell";
import { pairsIn } from "../../functions/core/options";
import { SURFACE_FORMULAS } from "../../functions/surface";
import { surfaceFit } from "../../functions/surface/fit";
import { addressOf, splitReference } from "../../host/address";
import type { SelectedRange } from "../../host/workbook";
import type { Selection } from "../explore/subject";
import { argumentsOf } from "../study/from-selection";

/** The arguments of a call to SURFACE.FIT. */
export type FitCall = readonly (Range | null)[];

export interface SelectedSurface {
  readonly source: string;
  /** Left out where the selection is the fit itself. */
  readonly table?: Range;
  /** The options that say how the table is read. */
  readonly options: Range | null;
  /** The fits that it may have come from, which have its quotes. */
  readonly fits: readonly FitCall[];
}

/** Those of some options whose names pass, and then some more, as an options range. */
export function optionsKept(
  options: Range | null,
  isKept: (name: string) => boolean,
  ...more: InputCell[][]
): Range | null {
  const kept = (options ? pairsIn(options) : []).filter(([name]) => isKept(name));
  return toRange([...kept, ...more]);
}

const MOST_FITS = 8;

const fitsOn = (sheet: string, { addIn }: Selection): FitCall[] =>
  addIn.calls
    .onSheet(surfaceFit.name, sheet)
    .slice(0, MOST_FITS)
    .map(({ args }) => surfaceFit.parameters.map((_, index) => toRange(args[index])));

/** The surface that the formula in the selected cell makes or reads. */
export function surfaceInCell(selection: Selection): SelectedSurface | undefined {
  const { cell, calls } = selection;
  // Another formula that only takes its vol from a surface is about its own option.
  if (!SURFACE_FORMULAS.includes(calls[0]?.formula)) return undefined;
  const call = calls.find(({ formula }) => formula === surfaceFit) ?? calls[0];
  const args = argumentsOf(call);
  const { place } = cell.formula!;
  if (call.formula === surfaceFit) return { source: addressOf(place), options: null, fits: [Object.values(args)] };
  if (!args.surface) return undefined;
  const { text } = call.args[Object.keys(args).indexOf("surface")];
  return {
    source: text,
    table: args.surface,
    options: optionsKept(args.options, (name) => /^(asOf|close|dateOrder|columns|checks)$/i.test(name)),
    fits: fitsOn(splitReference(text, place.sheet).sheet, selection),
  };
}

const HEADER_ROWS = 20;
const NEEDED = [/^\s*strike/i, /^\s*(iv|(implied )?vol(atility)?)\b/i, /^\s*(spot|underlying)/i, /rate/i];
/** What a chain or a book has beside those. */
const FOREIGN = /bid|ask|type|call|put|qty|quantity/i;

function isHeader(row: readonly InputCell[]): boolean {
  const has = (words: RegExp): boolean => row.some((cell) => typeof cell === "string" && words.test(cell));
  return NEEDED.every(has) && !has(FOREIGN);
}

/** A table with a surface's headers. */
export function surfaceInRange({ address, values }: SelectedRange, selection: Selection): SelectedSurface | undefined {
  if (values.length < 2 || !values.slice(0, HEADER_ROWS).some(isHeader)) return undefined;
  return { source: address, table: values, options: null, fits: fitsOn(selection.cell.place.sheet, selection) };
}
