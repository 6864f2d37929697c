import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { FORMULAS } from "../../functions/catalogue";
import { EXAMPLES } from "../examples";
import { ExampleSheets } from "./example-sheets";
import { FormulaEntry } from "./formula-entry";
import { searchFor } from "./search";
import "./formulas.css";

export function FormulasTab(): JSX.Element {
  const [query, setQuery] = useState("");
  const { isEmpty, matches, among } = searchFor(query);
  const examples = EXAMPLES.filter(({ name, summary }) => matches([name, summary, "example sheet"]));
  const sections = among(FORMULAS);
  const found = sections.flatMap(([, formulas]) => formulas);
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
          {!isEmpty && `${found.length} found`}
        </p>
      </div>
      <div class="scroller" key={query}>
        {isEmpty && sheets}
        {sections.map(([title, formulas]) => (
          <section key={title}>
            <h2>{title}</h2>
            {formulas.map((formula) => (
              <FormulaEntry key={formula.name} formula={formula} />
            ))}
          </section>
        ))}
        {!isEmpty && sheets}
        {found.length + examples.length === 0 && (
          <p class="help">Nothing matches “{query}”. Try a word such as American, vol or delta.</p>
        )}
      </div>
    </>
  );
}
