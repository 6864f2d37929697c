import { noAnswer } from "../../refusal";
import type { Inputs } from "./argument";
import type { Outputs } from "./show";
import { Work } from "./work";

type Computed = Outputs<string> | Work<Outputs<string>>;
type Shown = { readonly show: readonly string[] };

const NO_PHI = noAnswer("A future has no yield to move. Take phi out of show=.");
const MOVED_BY_RATE = ["rho", "rhoError", "phi"];

/** In logs the difference is exact where the rate only discounts, as it does whatever a future pays at expiry. */
const slopeOf = (price: number, above: number, below: number, step: number): number =>
  Math.min(price, above, below) > 0 ? (price * Math.log(above / below)) / (2 * step) : (above - below) / (2 * step);

/**
 * A row whose spot is a futures price. Every method prices it as a stock whose yield is the rate, and so would move
 * the future with the rate. Rho is taken again here with the two moved together, whatever the formula and its method.
 */
export function computeOnFuture<Options extends Shown>(
  compute: (inputs: Inputs, options: Options) => Computed,
  inputs: Inputs,
  options: Options,
): Computed {
  if (!options.show.some((name) => MOVED_BY_RATE.includes(name))) return compute(inputs, options);
  const rate = inputs.rate as number;
  // Wide enough to step over a grid's exercise boundary snapping to its nodes.
  const step = Math.max(2e-4, 0.03 * Math.abs(rate));
  const moved = (shift: number): Computed =>
    compute({ ...inputs, rate: rate + shift, dividendYield: rate + shift }, { ...options, show: ["price"] });
  const parts = [compute(inputs, options), moved(step), moved(-step)];
  const combined = ([outputs, { price: above }, { price: below }]: readonly Outputs<string>[]): Outputs<string> => {
    const { price, stderr, exercise } = outputs;
    if (typeof price !== "number" || typeof above !== "number" || typeof below !== "number")
      return { ...outputs, rho: [price, above, below].find((value) => typeof value !== "number"), phi: NO_PHI };
    const rho = exercise === true ? 0 : slopeOf(price, above, below, step);
    const rhoError = typeof stderr === "number" ? stderr * (inputs.years as number) : outputs.rhoError;
    return { ...outputs, rho, rhoError, phi: NO_PHI };
  };
  return parts.some((part) => part instanceof Work)
    ? Work.all(parts.map((part) => Work.from(part))).map(combined)
    : combined(parts as Outputs<string>[]);
}
