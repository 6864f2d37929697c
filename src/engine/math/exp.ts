const LOWEST = -40;
const HIGHEST = 24;
const PIECES_PER_UNIT = 32;

const POWERS = Float64Array.from({ length: (HIGHEST - LOWEST) * PIECES_PER_UNIT + 1 }, (_, piece) =>
  Math.exp(LOWEST + piece / PIECES_PER_UNIT),
);

/** e^x to about one unit in the last place. Unlike Math.exp it is compiled into its caller, which hot loops need. */
export function exp(x: number): number {
  if (!(x > LOWEST && x < HIGHEST)) return Math.exp(x);
  const piece = ((x - LOWEST) * PIECES_PER_UNIT + 0.5) | 0;
  const rest = x - (piece / PIECES_PER_UNIT + LOWEST);
  const square = rest * rest;
  const growth = rest + square * (1 / 2 + rest * (1 / 6) + square * (1 / 24 + rest * (1 / 120) + square * (1 / 720)));
  return POWERS[piece] + POWERS[piece] * growth;
}
