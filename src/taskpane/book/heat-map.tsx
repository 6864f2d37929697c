import type { JSX } from "preact";
import { type Cell, isCellError } from "../../cells/cell";
import { numberReadings } from "../../cells/numbers";
import { badInput } from "../../refusal";
import { amount, compact, figure } from "../figures";
import type { Bench } from "../study/bench";
import type { Book } from "./book";
import type { Drawn } from "./computed";
import { gridSheet } from "./sheets";

export type Steps = Readonly<Record<"spot" | "vol" | "days", string>>;

/** That many steps either side of 0, from the lowest up. A step is in percent, with or without its sign. */
function movesOf(name: string, text: string, count: number): number[] {
  const [step] = numberReadings(text.replace("%", ""));
  if (!step || step < 0) throw badInput(`${name} "${text}" is not a step. Enter one above 0, such as 5%.`);
  return Array.from({ length: 2 * count + 1 }, (_, at) => Number((((at - count) * step) / 100).toPrecision(12)));
}

const signed = (value: number, text: string): string => (value > 0 ? `+${text}` : text);
const moveText = (move: number): string => signed(move, `${figure(100 * move, 4)}%`);

/** A loss is hatched and has its sign, so the map reads the same without colour. */
function Heat({
  cell,
  most,
  isWorst,
}: {
  readonly cell: Cell;
  readonly most: number;
  readonly isWorst: boolean;
}): JSX.Element {
  if (typeof cell !== "number") return <td title={isCellError(cell) ? cell.message : undefined}>n/a</td>;
  return (
    <td
      class={`${cell < 0 ? "loss" : "gain"}${isWorst ? " worst" : ""}`}
      style={{ "--heat": Math.abs(cell) / (most || 1) }}
      title={amount(cell)}
    >
      {signed(cell, compact(cell))}
    </td>
  );
}

/** The change in a book's value as its spots and vols move. With no underlying it is the whole book's. */
export async function heatMap(bench: Bench, book: Book, underlying: string | undefined, steps: Steps): Promise<Drawn> {
  const [spots, vols] = [movesOf("Spot step", steps.spot, 4).reverse(), movesOf("Vol step", steps.vol, 2)];
  const days = /^[\d.]*$/.test(steps.days.trim()) ? Number(steps.days) : steps.days;
  const call = { name: "BOOK.PNL", underlying, options: underlying === undefined ? [] : ["beta=no"] };
  const grid = await book.calculate(bench, call, [spots.map((move) => [move]), [vols], days]);
  const cells = grid.flat();
  const numbers = cells.filter((cell) => typeof cell === "number");
  const [least, most] = [Math.min(...numbers), Math.max(...numbers.map(Math.abs))];
  const worst = least < 0 ? cells.indexOf(least) : -1;
  const where = (): string =>
    `spot ${moveText(spots[Math.floor(worst / vols.length)])} and vol ${moveText(vols[worst % vols.length])}`;
  const content = (
    <figure>
      <table class="figures heat">
        <thead>
          <tr>
            <td />
            <th colSpan={vols.length} scope="colgroup" class="across">
              Vol move
            </th>
          </tr>
          <tr>
            <th scope="col">Spot</th>
            {vols.map((move) => (
              <th key={move} scope="col">
                {moveText(move)}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {grid.map((row, down) => (
            <tr key={down}>
              <th scope="row">{moveText(spots[down])}</th>
              {row.map((cell, across) => (
                <Heat key={across} cell={cell} most={most} isWorst={down * vols.length + across === worst} />
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      <figcaption>
        {worst < 0
          ? "None of these moves makes a loss."
          : `Losses are hatched. The worst is ${amount(-least)}, at ${where()}.`}
        {underlying === undefined && " Each spot moves by its beta."} {cells.find(isCellError)?.message}
      </figcaption>
    </figure>
  );
  return { content, sheet: gridSheet(book, call, { spots, vols, days }) };
}
