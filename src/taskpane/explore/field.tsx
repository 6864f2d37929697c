import type { JSX } from "preact";
import { useId } from "preact/hooks";

interface FieldProps {
  readonly label: string;
  readonly value: string;
  /** Makes it a list. */
  readonly choices?: readonly string[];
  readonly placeholder?: string;
  readonly isWide?: boolean;
  onInput(value: string): void;
}

/** A labelled control, for the grid of a subject's `.editor`. */
export function Field({ label, value, choices, placeholder, isWide, onInput }: FieldProps): JSX.Element {
  const bound = { id: useId(), value, onInput: ({ target }: Event) => onInput((target as HTMLInputElement).value) };
  return (
    <div class={isWide ? "wide" : undefined}>
      <label class="help" for={bound.id}>
        {label}
      </label>
      {choices ? (
        <select {...bound}>
          {choices.map((choice) => (
            <option key={choice}>{choice}</option>
          ))}
        </select>
      ) : (
        <input {...bound} type="text" placeholder={placeholder} autocomplete="off" />
      )}
    </div>
  );
}
