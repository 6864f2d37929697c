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

const NEAR_PIECES = 128;

/** ln(1 + x) and 1 / (1 + x) at every 128th from -1/2 to 1. */
const LOGS = Float64Array.from({ length: 1.5 * NEAR_PIECES + 1 }, (_, piece) => Math.log1p(piece / NEAR_PIECES - 0.5));
const RECIPROCALS = LOGS.map((_, piece) => 1 / (piece / NEAR_PIECES + 0.5));

/** ln(1 + x) for x from -1/2 to 1, accurate relative to its own size. */
export function logOfOnePlus(x: number): number {
  const piece = (x * NEAR_PIECES + (NEAR_PIECES + 1) / 2) | 0;
  const rest = (x - (piece / NEAR_PIECES - 0.5)) * RECIPROCALS[piece];
  const square = rest * rest;
  const tail = rest * (1 / 3) - 1 / 2 + square * (rest * (1 / 5) - 1 / 4 + square * (rest * (1 / 7) - 1 / 6));
  return LOGS[piece] + (rest + square * tail);
}
