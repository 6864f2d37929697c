import type { JSX } from "preact";
import { usePane } from "../context";
import { EXAMPLES } from ".";
import type { Example } from "./layout";

export function ExampleSheets(): JSX.Element {
  const { addIn, attempt } = usePane();
  const insert = (example: Example): Promise<void> =>
    attempt("add the sheet", async () => `Added the sheet "${await addIn.workbook.addSheet(example)}".`);
  return (
    <section>
      <h2>Example sheets</h2>
      <p class="help">Each opens as a new sheet, and overwrites nothing.</p>
      <ul class="list">
        {EXAMPLES.map((example) => (
          <li key={example.name} class="example">
            <div>
              <strong>{example.name}</strong>
              <p class="help">{example.summary}</p>
            </div>
            <button
              type="button"
              class="small"
              aria-label={`Insert example: ${example.name}`}
              onClick={() => insert(example)}
            >
              Insert example
            </button>
          </li>
        ))}
      </ul>
    </section>
  );
}
