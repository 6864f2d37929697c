import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { formulaText } from "../../cells/formula-text";
import type { Formula } from "../../functions/core/formula";
import { InsertFormula } from "./insert-formula";

function Glossary({
  title,
  entries,
}: {
  readonly title: string;
  readonly entries: readonly string[][];
}): JSX.Element | null {
  if (entries.length === 0) return null;
  return (
    <>
      <h3>{title}</h3>
      <dl class="glossary">
        {entries.map(([name, help]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{help}</dd>
          </div>
        ))}
      </dl>
    </>
  );
}

function Reference({ formula }: { readonly formula: Formula }): JSX.Element {
  const { name, example, parameters, columns, options } = formula;
  const text = formulaText(name, example);
  // The columns say all that there is to say about show=.
  const own = Object.entries(options).filter(([option]) => option !== "show");
  return (
    <div class="reference">
      <code class="card">{text}</code>
      <InsertFormula text={text} />
      <Glossary
        title="Arguments"
        entries={parameters.map((each) => [each.isOptional ? `[${each.name}]` : each.name, each.help])}
      />
      <Glossary
        title="Outputs, chosen with show="
        entries={Object.entries(columns).map(([column, { help }]) => [column, help])}
      />
      <Glossary
        title="Options"
        entries={own.map(([option, { help, accepts }]) => [option, `${help} Use ${accepts}.`])}
      />
    </div>
  );
}

/** A formula's name and summary, which unfold into its reference. */
export function FormulaEntry({ formula }: { readonly formula: Formula }): JSX.Element {
  const [isOpen, setOpen] = useState(false);
  return (
    <details class="formula" onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        <span>
          {formula.name}
          <span class="help">{formula.summary}</span>
        </span>
      </summary>
      {isOpen && <Reference formula={formula} />}
    </details>
  );
}
