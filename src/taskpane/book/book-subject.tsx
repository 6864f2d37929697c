import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import { isCellError } from "../../cells/cell";
import type { ChartView } from "../charts/chart";
import { OpenChart } from "../charts/chart-list";
import { Fold } from "../charts/fold";
import { usePane } from "../context";
import { Field } from "../explore/field";
import { type Shown, type Subject, useKept } from "../explore/subject";
import { useChanges } from "../explore/use-changes";
import { amount } from "../figures";
import type { Bench } from "../study/bench";
import { useBench } from "../study/use-bench";
import { Book } from "./book";
import { ComputedTable } from "./computed";
import { greeksTable } from "./greeks-table";
import { heatMap } from "./heat-map";
import { payoffChart } from "./payoff";
import { bookInCell, bookInRange, type SelectedBook, type Terms } from "./selected-book";
import { GRID_TITLE, PAYOFF_TITLE } from "./sheets";
import "./book.css";

interface ReadBook {
  readonly book: Book;
  /** Those with no bad row come first. */
  readonly underlyings: readonly string[];
  readonly summary: string;
  readonly isSpoilt: boolean;
  /** False if every underlying has a bad row, when there is nothing to draw. */
  readonly hasSound: boolean;
}

async function read(bench: Bench, book: Book): Promise<ReadBook> {
  const options = ["show=underlying,value,note", "headers=no"];
  const rows = await book.calculate(bench, { name: "BOOK.GREEKS", options });
  const [, value, note] = rows[rows.length - 1];
  const soundFirst = rows
    .slice(0, -1)
    .sort(([, one], [, other]) => Number(isCellError(one)) - Number(isCellError(other)));
  return {
    book,
    underlyings: soundFirst.map(([name]) => String(name)),
    summary:
      `${typeof value === "number" ? `Worth ${amount(value)}.` : ""} ${note ? `${isCellError(value) ? "" : "Of its positions: "}${String(note)}` : ""}`.trim(),
    isSpoilt: isCellError(value),
    hasSound: !isCellError(soundFirst[0][1]),
  };
}

const WHOLE_BOOK = "Whole book";

/** What was chosen in the views, and which are unfolded. They hold for the next book too. */
const CHOICES = { first: { underlying: "", date: "", scope: WHOLE_BOOK, spot: "5%", vol: "5%", days: "0" } };
const FOLDS = { payoff: {}, grid: {}, underlying: {}, expiry: {} };

function BookViews({ book, underlyings }: ReadBook): JSX.Element {
  const [chosen, setChosen] = useKept(CHOICES, CHOICES.first);
  const bound = (name: keyof typeof chosen) => ({
    value: chosen[name],
    onInput: (text: string) => setChosen({ ...chosen, [name]: text }),
  });
  const hasSeveral = underlyings.length > 1;
  const underlying = underlyings.includes(chosen.underlying) ? chosen.underlying : underlyings[0];
  const scope = hasSeveral ? underlyings.find((name) => name === chosen.scope) : underlying;
  const { date, spot, vol, days } = chosen;
  const payoff: ChartView = {
    title: PAYOFF_TITLE,
    dependsOn: ["American"],
    compute: (bench) => payoffChart(bench, book, underlying, date),
  };
  return (
    <div class="book">
      <Fold owner={FOLDS.payoff} title={PAYOFF_TITLE} isFirstOpen>
        <div class="editor">
          {hasSeveral && <Field label="Underlying" choices={underlyings} {...bound("underlying")} value={underlying} />}
          <Field label="Later date, or days" placeholder="halfway" {...bound("date")} />
        </div>
        <OpenChart view={payoff} inputs={[underlying, date]} />
      </Fold>
      <Fold owner={FOLDS.grid} title={GRID_TITLE} isFirstOpen>
        <div class="editor steps">
          {hasSeveral && (
            <Field
              label="Of"
              choices={[WHOLE_BOOK, ...underlyings]}
              isWide
              {...bound("scope")}
              value={scope ?? WHOLE_BOOK}
            />
          )}
          <Field label="Spot step" {...bound("spot")} />
          <Field label="Vol step" {...bound("vol")} />
          <Field label="Days ahead" {...bound("days")} />
        </div>
        <ComputedTable
          draw={(bench) => heatMap(bench, book, scope, { spot, vol, days })}
          inputs={[scope, spot, vol, days]}
        />
      </Fold>
      {(["underlying", "expiry"] as const).map((by) => (
        <Fold key={by} owner={FOLDS[by]} title={`Greeks by ${by}`} isFirstOpen={by === "underlying"}>
          <ComputedTable draw={(bench) => greeksTable(bench, book, by)} />
        </Fold>
      ))}
    </div>
  );
}

function BookCharts({ selected }: { readonly selected: SelectedBook }): JSX.Element {
  const { addIn } = usePane();
  const [terms, setTerms] = useKept(selected, selected.terms);
  const [isEditing, setEditing] = useState(!selected.values && !selected.terms.market);
  const [edits, setEdits] = useState(0);
  const lastRead = useRef<Book>(undefined);
  const readCells = (): Promise<Book> => Book.of(addIn.workbook, selected, terms);
  const { value, error, isBusy } = useBench(
    async (bench) => read(bench, (lastRead.current = await readCells())),
    ({ accuracy }) => [terms, accuracy, edits],
  );
  // The market and the dividends may lie outside the selection, which is all that Explore watches.
  useChanges(async () => {
    if (lastRead.current && !lastRead.current.equals(await readCells())) setEdits((count) => count + 1);
  });
  const bound = (name: keyof Terms) => ({
    value: terms[name],
    onInput: (text: string) => setTerms({ ...terms, [name]: text }),
  });
  return (
    <>
      <section class="card study" aria-label="Book" aria-busy={isBusy}>
        <div class="row apart">
          <strong>{selected.source}</strong>
          <button type="button" class="small" aria-expanded={isEditing} onClick={() => setEditing(!isEditing)}>
            Market
          </button>
        </div>
        {isEditing && (
          <div class="editor">
            <Field label="Market table" placeholder="its range" {...bound("market")} />
            <Field label="As of" {...bound("asOf")} />
            <Field label="Dividends table" placeholder="none" {...bound("dividends")} />
            <Field label="Options" placeholder="none" {...bound("options")} />
          </div>
        )}
        <p class={!isBusy && (error || value?.isSpoilt) ? "help told invalid" : "help told"} role="status">
          {isBusy ? "Computing…" : (error ?? value!.summary)}
        </p>
      </section>
      {value?.hasSound && !isBusy && <BookViews {...value} />}
    </>
  );
}

const shown = (selected?: SelectedBook): Shown | undefined =>
  selected && { content: <BookCharts selected={selected} /> };

export const bookSubject: Subject = {
  name: "Book",
  hint: "a table of positions with its header, or a BOOK formula",
  fromCell: (selection) => shown(bookInCell(selection)),
  fromRange: async (range, selection) => shown(await bookInRange(range, selection)),
};
