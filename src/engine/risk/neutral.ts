/** What rounding may leave of a Greek that is a mix of the others, relative to its own size. */
const NEGLIGIBLE = 1e-10;

export interface Neutralised {
  readonly quantities: Float64Array;
  /** The first Greek that cannot be cancelled along with those before it, and what is then left of it. */
  readonly unmet?: { readonly greek: number; readonly left: number };
}

function dot(first: Float64Array, second: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < first.length; index++) sum += first[index] * second[index];
  return sum;
}

function addTo(target: Float64Array, times: number, other: Float64Array): void {
  for (let index = 0; index < target.length; index++) target[index] += times * other[index];
}

/**
 * The quantities that cancel `greeks`; of several answers, the one with the least sum of squares. `instruments` holds a
 * row of Greeks for each. Gram-Schmidt takes the Greeks in turn, each by a trade that leaves the earlier ones alone, so
 * their units do not matter and the one that cannot be met is known.
 */
export function neutralise(greeks: Float64Array, instruments: Float64Array): Neutralised {
  const quantities = new Float64Array(instruments.length / greeks.length);
  const trades: Float64Array[] = [];
  for (const [greek, held] of greeks.entries()) {
    const exposures = quantities.map((_, instrument) => instruments[instrument * greeks.length + greek]);
    const size = exposures.reduce((most, exposure) => Math.max(most, Math.abs(exposure)), Number.MIN_VALUE);
    const trade = exposures.map((exposure) => exposure / size);
    // Twice, since once leaves the rounding of a Greek that is nearly a mix of the others.
    for (const earlier of [...trades, ...trades]) addTo(trade, -dot(trade, earlier), earlier);
    const length = Math.sqrt(dot(trade, trade));
    const left = held + dot(exposures, quantities);
    if (length > NEGLIGIBLE) {
      const unit = trade.map((amount) => amount / length);
      trades.push(unit);
      addTo(quantities, -left / (size * length), unit);
    } else if (Math.abs(left) > 10 * NEGLIGIBLE * size * Math.sqrt(dot(quantities, quantities))) {
      return { quantities, unmet: { greek, left } };
    }
  }
  return { quantities };
}
