const DEGREE = 8;
/** A piece that is still too rough after this many halvings, as at a jump in the pricer's last digits, is priced directly. */
const MOST_HALVINGS = 20;

/** cos(π · degree · point / DEGREE), by degree and point. Degree 1 holds the Chebyshev points, both ends included. */
const COSINES = Array.from({ length: DEGREE + 1 }, (_, degree) =>
  Array.from({ length: DEGREE + 1 }, (_, point) => Math.cos((Math.PI * degree * point) / DEGREE)),
);

const halvedAtEnds = (index: number): number => (index === 0 || index === DEGREE ? 0.5 : 1);

interface Piece {
  readonly middle: number;
  readonly halfWidth: number;
  /** Its Chebyshev series, or none where one series is not accurate enough. */
  readonly series: readonly number[] | undefined;
  lower: Piece | undefined;
  upper: Piece | undefined;
}

function seriesAt(series: readonly number[], x: number): number {
  let latest = 0;
  let before = 0;
  for (let degree = DEGREE; degree > 0; degree--) {
    const next = series[degree] - before + 2 * x * latest;
    before = latest;
    latest = next;
  }
  return series[0] - before + x * latest;
}

/**
 * One option's price against the spot, as Chebyshev series on pieces that are halved until they are accurate. They
 * crowd around the exercise boundary by themselves. A piece is fitted when a spot first falls in it, but where pieces
 * lie depends on the option alone, so a spot's price never depends on which others were asked for.
 */
export class PriceCurve {
  /** The piece from strike · 2ⁿ to twice that, by n. */
  private readonly octaves = new Map<number, Piece>();

  /** `tolerance` is a share of the larger of spot and strike. */
  constructor(
    private readonly price: (spot: number) => number,
    private readonly strike: number,
    private readonly tolerance: number,
  ) {}

  at(spot: number): number {
    let piece = this.octaveOf(spot);
    for (let halvings = 0; !piece.series; halvings++) {
      if (halvings === MOST_HALVINGS) return this.price(spot);
      const quarter = piece.halfWidth / 2;
      piece =
        spot < piece.middle
          ? (piece.lower ??= this.fit(piece.middle - quarter, quarter))
          : (piece.upper ??= this.fit(piece.middle + quarter, quarter));
    }
    return seriesAt(piece.series, (spot - piece.middle) / piece.halfWidth);
  }

  private octaveOf(spot: number): Piece {
    const ratio = spot / this.strike;
    const octave = ratio >= 0.5 && ratio < 2 ? (ratio < 1 ? -1 : 0) : Math.floor(Math.log2(ratio));
    let piece = this.octaves.get(octave);
    if (!piece) {
      const start = this.strike * 2 ** octave;
      this.octaves.set(octave, (piece = this.fit(1.5 * start, 0.5 * start)));
    }
    return piece;
  }

  /** A price is convex in the spot, so it cannot hide a feature between points that lie on a smooth curve. */
  private fit(middle: number, halfWidth: number): Piece {
    const prices = COSINES[1].map((x, point) => halvedAtEnds(point) * this.price(middle + halfWidth * x));
    const series = COSINES.map(
      (cosines, degree) =>
        (2 / DEGREE) * halvedAtEnds(degree) * prices.reduce((sum, price, point) => sum + price * cosines[point], 0),
    );
    const lastTerms = Math.abs(series[DEGREE - 2]) + Math.abs(series[DEGREE - 1]) + Math.abs(series[DEGREE]);
    const isAccurate = lastTerms <= this.tolerance * Math.max(this.strike, middle - halfWidth);
    return { middle, halfWidth, series: isAccurate ? series : undefined, lower: undefined, upper: undefined };
  }
}
