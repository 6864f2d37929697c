import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { FORMULAS } from "../../functions/catalogue";
import type { Formula } from "../../functions/core/formula";
import { EXAMPLES } from "../examples";
import { ExampleSheets } from "./example-sheets";
import { FormulaEntry } from "./formula-entry";
import "./formulas.css";

const searchable = ({ name, summary, category, columns }: Formula): string[] => [
  name,
  summary,
  category,
  ...Object.keys(columns),
];

export function FormulasTab(): JSX.Element {
  const [query, setQuery] = useState("");
  const words = query
    .toLowerCase()
    .split(/[\s=(]+/)
    .filter(Boolean);
  const matches = (texts: readonly string[]): boolean =>
    words.every((word) => texts.join(" ").toLowerCase().includes(word));
  const examples = EXAMPLES.filter(({ name, summary }) => matches([name, summary, "example sheet"]));
  const found = FORMULAS.filter((formula) => matches(searchable(formula)));
  // Searching for "delta" should lead with BS.DELTA, not with all that can show a delta.
  const heading = (formula: Formula): string =>
    words.length > 0 && matches([formula.name]) ? "By name" : formula.category;
  const headings = [...new Set(found.map(heading))].sort(
    (first, second) => Number(second === "By name") - Number(first === "By name"),
  );
  const sheets = examples.length > 0 && <ExampleSheets examples={examples} />;

  return (
    <>
      <div class="search">
        <input
          type="search"
          aria-label="Search formulas"
          placeholder={`Search ${FORMULAS.length} formulas`}
          value={query}
          onInput={(event) => setQuery(event.currentTarget.value)}
        />
        <p class="unseen" aria-live="polite">
          {words.length > 0 && `${found.length} found`}
        </p>
      </div>
      <div class="scroller" key={query}>
        {words.length === 0 && sheets}
        {headings.map((title) => (
          <section key={title}>
            <h2>{title}</h2>
            {found
              .filter((formula) => heading(formula) === title)
              .map((formula) => (
                <FormulaEntry key={formula.name} formula={formula} />
              ))}
          </section>
        ))}
        {words.length > 0 && sheets}
        {found.length + examples.length === 0 && (
          <p class="help">Nothing matches “{query}”. Try a word such as American, vol or delta.</p>
        )}
      </div>
    </>
  );
}
