import type { JSX } from "preact";
import { type Cell, isCellError } from "../../cells/cell";
import { expiryText } from "../../functions/book/position";
import { amount, compact } from "../figures";
import type { Bench } from "../study/bench";
import type { Book } from "./book";
import type { Drawn } from "./computed";
import { greeksSheet } from "./sheets";

const HEADINGS = ["Delta", "Cash delta", "Cash gamma", "Vega", "Theta", "Rho"];
const MOST_ROWS = 100;

/** A row of BOOK.GREEKS as two, so that a narrow pane holds every figure. */
function Group({ row: [label, value, ...rest] }: { readonly row: readonly Cell[] }): JSX.Element {
  const note = String(rest[HEADINGS.length]);
  const figures = isCellError(value) ? [] : rest.slice(0, HEADINGS.length);
  return (
    <tbody>
      <tr>
        <th colSpan={3} scope="rowgroup">
          {typeof label === "number" ? expiryText(label) : String(label) || "Book"}
        </th>
        <td colSpan={3}>{typeof value === "number" && `Value ${amount(value)}`}</td>
      </tr>
      <tr>
        {figures.map((cell, at) => (
          <td key={at} title={typeof cell === "number" ? amount(cell) : undefined}>
            {typeof cell === "number" ? compact(cell) : isCellError(cell) && "n/a"}
          </td>
        ))}
      </tr>
      {note && (
        <tr>
          <td colSpan={HEADINGS.length} class={isCellError(value) ? "note invalid" : "note"}>
            {note}
          </td>
        </tr>
      )}
    </tbody>
  );
}

export async function greeksTable(bench: Bench, book: Book, by: "underlying" | "expiry"): Promise<Drawn> {
  const call = { name: "BOOK.GREEKS", options: by === "expiry" ? ["by=expiry"] : [] };
  const table = await book.calculate(bench, call);
  const groups = table.slice(1, -1);
  // The total of one row is that row again.
  const shown = [...groups.slice(0, MOST_ROWS), ...(groups.length === 1 ? [] : table.slice(-1))];
  const content = (
    <figure>
      <table class="figures greeks">
        <thead>
          <tr>
            {HEADINGS.map((heading) => (
              <th key={heading} scope="col">
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        {shown.map((row, at) => (
          <Group key={at} row={row} />
        ))}
      </table>
      <figcaption>
        Cash gamma is the cash delta gained in a move of 1%. Vega and rho are per point, and theta per day.
        {groups.length > MOST_ROWS &&
          ` These are the first ${MOST_ROWS} of ${groups.length} rows; the sheet has them all.`}
      </figcaption>
    </figure>
  );
  return { content, sheet: greeksSheet(`Greeks by ${by}`, book, call, table.length) };
}
