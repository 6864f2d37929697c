import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { SheetPlan } from "../../host/sheet-plan";
import { usePane } from "../context";
import { STYLE, TITLE_STYLES } from "../examples/layout";
import { Field } from "../explore/field";
import { figure } from "../figures";
import type { Explored, FittedQuote } from "./explored";

type TwoSided = FittedQuote & { readonly bid: number; readonly ask: number };

/** Above 0 is cheap. Beyond 1 either way, the surface is outside the spread. */
const halfSpreadsOff = ({ bid, ask, fittedPrice }: TwoSided): number => (2 * fittedPrice - bid - ask) / (ask - bid);

const SCOPES = ["out of the money", "all quotes"];
const SHOWN = 5;

/** The richest first. */
const ranked = (quotes: readonly FittedQuote[], scope: string): TwoSided[] =>
  quotes
    .filter((quote): quote is TwoSided => quote.bid !== null && quote.ask !== null && quote.bid < quote.ask)
    .filter(({ isOutOfTheMoney }) => isOutOfTheMoney || scope !== SCOPES[0])
    .sort((first, second) => halfSpreadsOff(first) - halfSpreadsOff(second));

const HEADER = ["Expiry", "Type", "Strike", "Bid", "Ask", "Fitted price", "Edge", "Half spreads"];

function rankedSheet(quotes: readonly TwoSided[], subject: string): SheetPlan {
  const rows = quotes.map((quote) => {
    const { expiry, type, strike, bid, ask, fittedPrice, edge } = quote;
    return [expiry, type, strike, bid, ask, fittedPrice, edge, halfSpreadsOff(quote)];
  });
  const last = 4 + rows.length;
  return {
    name: "Rich and cheap",
    columnWidths: [88, 56, 80, 80, 80, 96, 80, 96],
    blocks: {
      A1: [["Rich and cheap"], [`${subject}: its quotes, from the richest to the cheapest.`]],
      A4: [HEADER, ...rows],
    },
    styles: [
      ...TITLE_STYLES,
      ["A4:H4", STYLE.heading],
      [`A5:A${last}`, { ...STYLE.right, numberFormat: "yyyy-mm-dd" }],
      [`B5:B${last}`, STYLE.right],
      [`C5:H${last}`, STYLE.money],
      [`F5:G${last}`, STYLE.price],
    ],
  };
}

const priceText = (price: number): string =>
  Math.abs(price) < 1 ? price.toFixed(3) : figure(Number(price.toFixed(2)), 8);

function Group({ title, quotes }: { readonly title: string; readonly quotes: readonly TwoSided[] }): JSX.Element {
  return (
    <tbody aria-label={title}>
      <tr>
        <th colSpan={5} scope="rowgroup">
          {title}
        </th>
      </tr>
      {quotes.map(({ expiry, type, strike, bid, ask, fittedPrice, edge }, at) => (
        <tr key={at}>
          <th scope="row">
            {figure(strike, 8)} {type}
            <span class="help">{expiry}</span>
          </th>
          <td>{figure(bid, 6)}</td>
          <td>{figure(ask, 6)}</td>
          <td>{priceText(fittedPrice)}</td>
          <td>{edge === 0 ? "0" : figure(edge, 2)}</td>
        </tr>
      ))}
    </tbody>
  );
}

export function RichAndCheap({ explored }: { readonly explored: Explored }): JSX.Element {
  const { addSheet } = usePane();
  const [scope, setScope] = useState(SCOPES[0]);
  const quotes = ranked(explored.quotes, scope);
  const [rich, cheap] = [quotes.slice(0, SHOWN), quotes.slice(-SHOWN).reverse()];
  return (
    <div class="chart">
      <Field label="Among" choices={SCOPES} value={scope} onInput={setScope} />
      <figure>
        <table class="figures ranked">
          <thead>
            <tr>
              {["", "Bid", "Ask", "Fitted", "Edge"].map((heading) => (
                <th key={heading} scope="col">
                  {heading}
                </th>
              ))}
            </tr>
          </thead>
          <Group title="Richest" quotes={rich.filter((quote) => halfSpreadsOff(quote) < 0)} />
          <Group title="Cheapest" quotes={cheap.filter((quote) => halfSpreadsOff(quote) > 0)} />
        </table>
        <figcaption>
          Ranked by how many half spreads the mid is from the surface. The edge is the fitted price beyond the bid or
          the ask. A large one is more often a stale quote than a trade.
        </figcaption>
      </figure>
      <button
        type="button"
        class="small"
        disabled={quotes.length === 0}
        onClick={() => addSheet(rankedSheet(quotes, explored.subject))}
      >
        Send to sheet
      </button>
    </div>
  );
}
