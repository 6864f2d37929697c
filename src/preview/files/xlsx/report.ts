import type { ICellData } from "@univerjs/core";
import { ALL_IMPLEMENTED_FUNCTIONS_SET } from "@univerjs/preset-sheets-core";
import { quoted } from "../../../cells/cell";
import { withThousands } from "../../../cells/numbers";
import { findFormula } from "../../../functions/catalogue";
import { addressOf, type Place } from "../../../host/address";
import { rounded } from "../../../refusal";
import { sizeOf } from "../../calculation/area";
import { valueOf } from "../../calculation/contents";
import type { FormulaCells } from "../../calculation/formula-cells";
import type { FileBook } from "./converted";
import type { OpenedFormula } from "./opened-formula";

export interface FileFormula extends OpenedFormula {
  readonly place: Place;
  readonly sheetId: string;
  /** The value that the file holds for it. */
  readonly stored: ICellData["v"];
  readonly isArray: boolean;
}

/** What reading the cells came across, by address. */
export interface Findings {
  readonly links: string[];
  readonly dataTables: string[];
  readonly formulas: FileFormula[];
}

const MOST_NAMED = 4;
/** Well above what two programs' rounding, or two of our methods, differ by. */
const RELATIVE_TOLERANCE = 1e-4;

function listed(items: readonly string[]): string {
  const more = items.length - MOST_NAMED;
  return items.slice(0, MOST_NAMED).join(", ") + (more > 0 ? ` and ${withThousands(more)} more` : "");
}

const noteOn = (items: readonly string[], note: string): string[] =>
  items.length > 0 ? [`${note}: ${listed(items)}.`] : [];

/** The features that matter to a user, by the converter's tags for them. */
const FEATURES: Readonly<Record<string, RegExp>> = {
  macros: /^asset-vba/,
  queries: /^asset-pq/,
  "embedded objects": /^asset-(3d|oo|py)/,
  "data validation": /^data-validation/,
  filters: /^sheet-autofilter|slicer$/,
  "grouping of rows and columns": /-group$/,
  protection: /^(sheet|workbook)-lock/,
  scenarios: /^scenario/,
  sparklines: /^sparkline/,
  "formatting within a cell": /^cell-rtf/,
};

function featuresLeftOut({ sheets, pivotTables, unsupported = [] }: FileBook): string[] {
  const present = {
    "charts and pictures":
      sheets.some(({ drawings }) => drawings?.length) || unsupported.some((tag) => tag.startsWith("chart")),
    "conditional formats": sheets.some(({ conditionalFormatting }) => conditionalFormatting?.length),
    "comments and notes": sheets.some(({ comments, notes }) => comments?.length || notes?.length),
    hyperlinks: sheets.some(({ cells }) => Object.values(cells).some(({ l }) => l)),
    "pivot tables, but for their values": pivotTables?.length,
  };
  return [
    ...Object.entries(present).flatMap(([name, isPresent]) => (isPresent ? name : [])),
    ...Object.keys(FEATURES).filter((name) => unsupported.some((tag) => FEATURES[name].test(tag))),
  ];
}

/** What could not be brought in, or came in changed. */
export function openingNotes(book: FileBook, { links, dataTables, formulas }: Findings): string[] {
  const features = featuresLeftOut(book);
  const { epoch, iterate } = book.calculationProperties ?? {};
  return [
    ...noteOn(links, "Links to other workbooks are now fixed values"),
    ...noteOn(dataTables, "Data tables are now fixed values"),
    ...noteOn(
      (book.tables ?? []).map(({ name }) => name),
      "Tables are now plain ranges, which do not grow",
    ),
    ...noteOn(
      [...new Set(formulas.flatMap(({ namespaces }) => namespaces))],
      "Calls under a prefix are taken as Optionsheet's",
    ),
    ...(epoch === 1904
      ? ["Its dates counted from 1904. Those formatted as dates now count from 1900; check any others."]
      : []),
    ...(iterate ? ["Circular references are errors here, and are not iterated."] : []),
    ...(features.length > 0 ? [`Left out, and so missing from a file that you save: ${features.join("; ")}.`] : []),
  ];
}

const isKnown = (name: string): boolean =>
  Boolean(findFormula(name)) || ALL_IMPLEMENTED_FUNCTIONS_SET.has(name as never) || name === "LET";

/** The formulas that do not give here what the file holds for them. Call once they are computed. */
export function changedResults(formulas: readonly FileFormula[], cells: FormulaCells): string[] {
  const [unknown, failed, moved, spilling]: string[][] = [[], [], [], []];
  for (const { place, sheetId, text, stored, functions, isArray } of formulas) {
    const cell = cells.formulaAt(sheetId, place.row, place.column);
    if (cell?.text !== text) continue;
    const value = valueOf(cells.valueOf(cell, cell.row, cell.column));
    const address = addressOf(place);
    const was = `was ${typeof stored === "number" ? rounded(stored) : quoted(stored)}`;
    const strange = functions.find((name) => !isKnown(name))?.replace(/^_XL(L\.|DUDF_|UDF\.)/, "");
    if (typeof value === "object") {
      const hadValue = !String(stored ?? "#").startsWith("#");
      if (strange && value?.error === "#NAME?") unknown.push(`${address} (${strange}${hadValue ? `, ${was}` : ""})`);
      else if (hadValue) failed.push(`${address} (${was})`);
    } else if (!isArray && stored && sizeOf(cell.area) > 1) spilling.push(address);
    // A program that does not calculate stores 0, or nothing.
    else if (typeof stored === "number" && stored !== 0 && !(Math.abs(Number(value) / stored - 1) < RELATIVE_TOLERANCE))
      moved.push(`${address} (${was})`);
  }
  return [
    ...noteOn(unknown, "These use functions that the preview lacks"),
    ...noteOn(failed, "These had a value, and are errors here"),
    ...noteOn(spilling, "These had one value, and spill here"),
    ...noteOn(moved, "These now compute to another value, as those that depend on the date or on random numbers will"),
  ];
}
