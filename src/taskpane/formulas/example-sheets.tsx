import type { JSX } from "preact";
import { usePane } from "../context";
import type { Example } from "../examples/layout";

export function ExampleSheets({ examples }: { readonly examples: readonly Example[] }): JSX.Element {
  const { addSheet } = usePane();
  return (
    <section>
      <h2>Example sheets</h2>
      <p class="help">Each is added as a new sheet.</p>
      <ul class="list">
        {examples.map((example) => (
          <li key={example.name} class="example">
            <span>{example.name}</span>
            <button
              type="button"
              class="small"
              aria-label={`Insert example: ${example.name}`}
              onClick={() => addSheet(example)}
            >
              Insert example
            </button>
            <p class="help">{example.summary}</p>
          </li>
        ))}
      </ul>
    </section>
  );
}
