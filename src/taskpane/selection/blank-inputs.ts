import { type InputCell, isBlank, type Range } from "../../cells/cell";
import type { CellArgument, Parameter } from "../../functions/core/argument";
import { cellName, isCellReference, positionOf, splitReference } from "../../host/address";
import type { SelectedCell, Workbook } from "../../host/workbook";
import { constantIn, loadedCallsIn, referencesIn, type TypedCall } from "./calls-in-text";

/** An argument that reads blank cells, which Excel passes on as 0. */
export interface BlankInput {
  readonly argument: string;
  readonly cells: readonly string[];
}

type Read = (reference: string) => Promise<Range | undefined>;
type Declared = Parameter & Partial<Pick<CellArgument, "readCell" | "isSpare">>;

/** What marks a spare row in this argument, if anything does. A fit takes its quotes as whole lists. */
const spareMark = ({ name, isSpare }: Declared): ((cell: InputCell) => boolean) | undefined =>
  isSpare ?? (["types", "strikes", "prices"].includes(name) ? isBlank : undefined);

/** A blank optional argument means its default, and a table may have gaps. */
function needsValue(parameter: Declared, reference: string): boolean {
  if (parameter.isOptional || spareMark(parameter)) return false;
  return parameter.readCell !== undefined || ["years", "rate"].includes(parameter.name) || isOneCell(reference);
}

function isOneCell(reference: string): boolean {
  const { local } = splitReference(reference, "");
  return isCellReference(local) && !local.includes(":");
}

/** The cells of `other` that a cell of `range` is paired with when they broadcast. */
function pairedWith(other: Range, range: Range, row: number, column: number): InputCell[] {
  const rows = other.length > 1 && range.length > 1 ? other.slice(row, row + 1) : other;
  return rows.flatMap((cells) => (cells.length > 1 && range[0].length > 1 ? cells.slice(column, column + 1) : cells));
}

function nameOf(reference: string, range: Range, row: number, column: number): string {
  const { local } = splitReference(reference, "");
  if (!isCellReference(local)) return range.length > 1 ? `row ${row + 1} of ${reference}` : reference;
  const corner = positionOf(local.split(":")[0].replaceAll("$", "").toUpperCase());
  return reference.slice(0, -local.length) + cellName({ row: corner.row + row, column: corner.column + column });
}

async function blanksOf({ formula, args }: TypedCall, read: Read): Promise<BlankInput[]> {
  const given = formula.parameters.slice(0, args.length).map((parameter: Declared, index) => ({
    parameter,
    text: args[index],
  }));
  const markers = await Promise.all(
    given
      .filter(({ parameter }) => spareMark(parameter))
      .map(async ({ parameter, text }) => ({
        isSpare: spareMark(parameter)!,
        values: constantIn(text) ?? (referencesIn(text)[0] === text ? await read(text) : undefined),
      })),
  );

  async function blanksAt(reference: string): Promise<string[]> {
    const range = (await read(reference)) ?? [];
    const isInUse = (row: number, column: number): boolean =>
      !markers.some(({ values, isSpare }) => values && pairedWith(values, range, row, column).every(isSpare));
    return range.flatMap((cells, row) =>
      cells.flatMap((cell, column) =>
        cell === null && isInUse(row, column) ? [nameOf(reference, range, row, column)] : [],
      ),
    );
  }

  return Promise.all(
    given.map(async ({ parameter, text }) => {
      const references = referencesIn(text).filter((reference) => needsValue(parameter, reference));
      return { argument: parameter.name, cells: (await Promise.all(references.map(blanksAt))).flat() };
    }),
  );
}

/** The blank cells that our formulas in a cell read where they need a value. */
export async function blankInputs(workbook: Workbook, { formula }: SelectedCell): Promise<BlankInput[]> {
  if (!formula) return [];
  const read: Read = (reference) => workbook.readRange(reference, formula.place.sheet);
  const calls = await loadedCallsIn(formula.text);
  const found = (await Promise.all(calls.map((call) => blanksOf(call, read)))).flat();
  // Several calls in one cell often share their inputs.
  return [
    ...new Map(found.filter(({ cells }) => cells.length > 0).map((each) => [JSON.stringify(each), each])).values(),
  ];
}

const MOST_NAMED = 3;

/** "D5 (years) is blank, and counts as 0." */
export function blankWarning(inputs: readonly BlankInput[]): string | undefined {
  if (inputs.length === 0) return undefined;
  const parts = inputs.map(({ argument, cells }) => {
    const more = cells.length > MOST_NAMED ? ` and ${cells.length - MOST_NAMED} more` : "";
    return `${cells.slice(0, MOST_NAMED).join(", ")}${more} (${argument})`;
  });
  const isOne = inputs.length === 1 && inputs[0].cells.length === 1;
  return `${parts.join(", ")} ${isOne ? "is" : "are"} blank. Excel reads a blank as 0: enter the value, or 0 if you mean it.`;
}
