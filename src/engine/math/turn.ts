const PIECES = 256;
/** A piece of the circle in two parts. The first has few enough bits that its multiples are exact. */
const PIECE_HIGH = Math.fround((2 * Math.PI) / PIECES);
// sin(π) is what a double's π lacks.
const PIECE_LOW = (2 * Math.PI) / PIECES - PIECE_HIGH + (2 * Math.sin(Math.PI)) / PIECES;
const FURTHEST = 1e6;

/** The sine of every piece, from the first quarter's, so that the axes are exact. A cosine is a quarter further on. */
const SINES = Float64Array.from({ length: 1.25 * PIECES }, (_, piece) => {
  const inHalf = piece % (PIECES / 2);
  const size = Math.sin((2 * Math.PI * Math.min(inHalf, PIECES / 2 - inHalf)) / PIECES);
  return piece % PIECES < PIECES / 2 ? size : -size;
});

/** Where `turn` leaves the cosine and the sine, so that it allocates nothing. */
export const TURNED = new Float64Array(2);

/** An angle's cosine and sine together, within 4e-16, at a fraction of the cost of Math.cos and Math.sin. */
export function turn(angle: number): void {
  if (!(Math.abs(angle) < FURTHEST)) {
    TURNED[0] = Math.cos(angle);
    TURNED[1] = Math.sin(angle);
    return;
  }
  const piece = Math.floor(angle * (PIECES / (2 * Math.PI)) + 0.5);
  const rest = angle - piece * PIECE_HIGH - piece * PIECE_LOW;
  const square = rest * rest;
  // The sine of the rest, and 1 less its cosine, by Taylor's series. The angle-sum rules then add it to the piece.
  const restSine = rest + rest * square * (square * (1 / 120 - square * (1 / 5040)) - 1 / 6);
  const restVersine = square * (1 / 2 - square * (1 / 24 - square * (1 / 720)));
  const sine = SINES[piece & (PIECES - 1)];
  const cosine = SINES[(piece & (PIECES - 1)) + PIECES / 4];
  TURNED[0] = cosine - (cosine * restVersine + sine * restSine);
  TURNED[1] = sine - (sine * restVersine - cosine * restSine);
}
