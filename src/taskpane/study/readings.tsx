import type { JSX } from "preact";

/** A measured figure under its name. */
export type Reading = readonly [name: string, value: string];

export function Readings({ readings }: { readonly readings: readonly Reading[] }): JSX.Element {
  return (
    <dl class="readings">
      {readings.map(([name, value]) => (
        <div key={name}>
          <dt class="help">{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
