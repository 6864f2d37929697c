import { type Cell, type CellError, isCellError, type Table } from "../../cells/cell";
import { withThousands } from "../../cells/numbers";

/** A table as office.js takes it. */
export interface Result {
  /** What the cells will hold: the table itself, or the error that stands for one too large to send. */
  readonly table: Table;
  readonly rows: unknown[][];
  /** Its size in a request. */
  readonly bytes: number;
  /** A lone error is thrown, the one way that every Excel shows its message. */
  readonly isThrown: boolean;
}

/** Excel refuses a request of over 5 MB. */
export const MOST_RESULT_BYTES = 4_500_000;
/** A message doubles the size of an error cell. The pane still gives the reason for the later ones. */
const MOST_MESSAGES = 300;
/** The call's number, its flag of success and its timing. */
const ENVELOPE_BYTES = 32;
const LONE_NUMBER_BYTES = ENVELOPE_BYTES + "[-0.0000012345678901234567],".length;

// Only these are documented as results. Any other error in an argument, such as #REF!, comes out as #VALUE!.
const RESULT_CODES = new Set(["#VALUE!", "#N/A", "#DIV/0!", "#NUM!", "#NULL!"]);

/** At least the size of a value's JSON in UTF-8. */
function bytesOf(value: unknown): number {
  if (typeof value === "number") return String(value).length;
  const text = JSON.stringify(value);
  return text.length + 2 * (text.match(/[^ -~]/g)?.length ?? 0);
}

/** Makes one table's errors. Those without a message share an object, since each new one costs a stack trace. */
function errorMaker(): (cell: CellError) => CustomFunctions.Error {
  const bare = new Map<string, CustomFunctions.Error>();
  let count = 0;
  return ({ error, message }) => {
    const code = (RESULT_CODES.has(error) ? error : "#VALUE!") as CustomFunctions.ErrorCode;
    if (count++ < MOST_MESSAGES) return new CustomFunctions.Error(code, message);
    if (!bare.has(code)) bare.set(code, new CustomFunctions.Error(code));
    return bare.get(code)!;
  };
}

function tooLarge(table: Table): CellError {
  const cells = table.flat();
  const errors = cells.filter(isCellError);
  // An error takes the room of about seven numbers.
  if (errors.length * 7 > cells.length) {
    const count = withThousands(errors.length);
    return {
      error: "#VALUE!",
      message: `${count} errors are too many for Excel. Mend the first: ${errors[0].message}`,
    };
  }
  const size = withThousands(cells.length);
  return {
    error: "#VALUE!",
    message: `These ${size} cells are over the 5 MB that Excel takes at once. Split the rows between formulas, or show fewer columns.`,
  };
}

export function toResult(table: Table): Result {
  // Most results are one number, and writing it out to count its digits costs more than computing it.
  if (table.length === 1 && table[0].length === 1 && typeof table[0][0] === "number")
    return { table, rows: table, bytes: LONE_NUMBER_BYTES, isThrown: false };
  let rows: unknown[][] = table;
  if (table.some((row) => row.some(isCellError))) {
    const toError = errorMaker();
    rows = table.map((row) => row.map((cell: Cell) => (isCellError(cell) ? toError(cell) : cell)));
  }
  let bytes = ENVELOPE_BYTES;
  for (const row of rows) {
    bytes += 2;
    for (const cell of row) bytes += bytesOf(cell) + 1;
    if (bytes > MOST_RESULT_BYTES) return toResult([[tooLarge(table)]]);
  }
  return { table, rows, bytes, isThrown: rows !== table && table.length === 1 && table[0].length === 1 };
}
