import type { Vanilla } from "../../market/contract";

export type LatticeName = "crr" | "trinomial" | "ckl";

/** One time step of a lattice whose levels are evenly spaced in log spot. */
export interface Moves {
  readonly spacing: number;
  /** The chances of moving by -reach to +reach levels. */
  readonly chances: readonly number[];
}

/** Cox, Ross and Rubinstein: up or down by one deviation, with the chance that keeps the forward. */
function binomial(deviation: number, growth: number): Moves {
  const up = (Math.expm1(growth) - Math.expm1(-deviation)) / (2 * Math.sinh(deviation));
  return { spacing: deviation, chances: [1 - up, 0, up] };
}

/** Up, down or level, with the chances that keep the forward and the mean square of the log's move. */
function trinomial(deviation: number, growth: number): Moves {
  const spacing = Math.sqrt(3) * deviation;
  const moving = (deviation ** 2 + (growth - deviation ** 2 / 2) ** 2) / spacing ** 2;
  const up = (Math.expm1(growth) - moving * Math.expm1(-spacing)) / (2 * Math.sinh(spacing));
  return { spacing, chances: [moving - up, 1 - moving, up] };
}

// A sum of the normal density at this spacing has its moments right to 1e-11. Beyond the tail it is under 1e-9.
const LEVELS_PER_DEVIATION = 1.25;
const TAIL = 6.5;

/** Chapman-Kolmogorov (Maswera 2017, 4.1.2, in log spot): to any level, in proportion to the transition density. */
function chapmanKolmogorov(deviation: number, growth: number): Moves {
  const mean = growth / deviation - deviation / 2;
  const reach = Math.ceil((TAIL + Math.abs(mean) + deviation) * LEVELS_PER_DEVIATION);
  const densities = Array.from({ length: 2 * reach + 1 }, (_, index) =>
    Math.exp(-0.5 * ((index - reach) / LEVELS_PER_DEVIATION - mean) ** 2),
  );
  const total = densities.reduce((sum, density) => sum + density);
  return { spacing: deviation / LEVELS_PER_DEVIATION, chances: densities.map((density) => density / total) };
}

const LATTICES = { crr: binomial, trinomial, ckl: chapmanKolmogorov };

export function movesOf(name: LatticeName, { rate, dividendYield, vol, years }: Vanilla, depth: number): Moves {
  return LATTICES[name](vol * Math.sqrt(years / depth), ((rate - dividendYield) * years) / depth);
}

/** The least depth at which a step's drift is within 0.7 of its deviation, which keeps every lattice's chances positive. */
export function leastDepth({ rate, dividendYield, vol, years }: Vanilla): number {
  const drift = Math.abs(rate - dividendYield) + (vol * vol) / 2;
  return Math.ceil(years * (drift / (0.7 * vol)) ** 2);
}
