// The rules against arbitrage as floors for the fit. Each is imposed with a margin at a set of points, and a scan for
// anything under a part of that margin adds to the points.
import { type Dip, dipsUnder, ratioOn, scanPoints, type Trough, troughBetween, varianceGained } from "../scan";
import { blend, emptyReading, readSpline, type Spline } from "../spline";
import { densityRatio } from "../surface";
import { hasMiddle } from "./bands";
import type { Rows } from "./rows";
import type { Smile } from "./smile";

/** Far above what all the quotes of an expiry can pull with. */
const CALENDAR_WEIGHT = 1e8;
const BUTTERFLY_WEIGHT = 1e6;
/** The least forward variance, as a share of the expiry's own at the money, and the least density ratio. */
const LEAST_GROWTH = 0.01;
const LEAST_RATIO = 0.01;
/** The part of those margins that a fit must keep everywhere. */
const KEPT = 0.1;
/** A moneyness at which a wing's slope is all that matters. */
const FAR = 1e4;
/** A point is left out of the solves until its density ratio has been seen under this. */
const SAFE_RATIO = 0.5;

/** Beyond the quotes these are the margins wanted, and giving up the whole of one at one point costs this much. */
const [WANTED_GROWTH, WANTED_RATIO, WANTED_COST] = [0.2, 0.15, 2];

interface Point {
  readonly moneyness: number;
  /** Of the way from the earlier expiry to the later. */
  readonly share: number;
  /** A multiple of the least. */
  readonly margin: number;
  /** True beyond the quotes, where nothing is lost by keeping well clear of the rule. */
  readonly isFree?: boolean;
  isWatched?: boolean;
}

const EARLIER = emptyReading();
const LATER = emptyReading();
const BETWEEN = emptyReading();
const TROUGH: Trough = { ratio: 0, share: 0 };

/** The rules from one expiry, or today, up to the next. The later one's unknowns start at `offset`. */
export class Stretch {
  private readonly calendars: Point[];
  private readonly butterflies: Point[];
  private points?: number[];

  constructor(
    private readonly before: Smile | undefined,
    private readonly after: Smile,
    private readonly offset: number,
  ) {
    const knots = [...after.basis.knots];
    const places = [...knots, ...knots.slice(1).map((knot, index) => (knot + knots[index]) / 2), -FAR, FAR];
    const quoted = after.bands.filter(hasMiddle).map(({ moneyness }) => moneyness);
    const isFree = (moneyness: number): boolean => moneyness < quoted[0] || moneyness > quoted.at(-1)!;
    const pointAt = (moneyness: number): Point => ({ moneyness, share: 1, margin: 1, isFree: isFree(moneyness) });
    const beyond = [...(before?.basis.knots ?? [])].filter((knot) => knot < knots[0] || knot > knots.at(-1)!);
    this.calendars = [...places, ...beyond].map(pointAt);
    this.butterflies = places.map(pointAt);
  }

  /** Variance grows about this fast in the wings, so rows are divided by it. */
  private sizeAt(moneyness: number): number {
    const { deviation } = this.after;
    return deviation * (deviation + 0.1 * Math.abs(moneyness));
  }

  private get leastGain(): number {
    return LEAST_GROWTH * (1 - (this.before?.years ?? 0) / this.after.years);
  }

  addCalendars(floors: Rows, isMending: boolean): void {
    const { before, after, offset } = this;
    for (const { moneyness, margin, isFree } of this.calendars) {
      const factor = 1 / this.sizeAt(moneyness);
      before?.basis.put(floors, offset - before.strikes.length, moneyness, -factor);
      after.basis.put(floors, offset, moneyness, factor);
      floors.close(margin * this.leastGain, CALENDAR_WEIGHT);
      const wanted = (WANTED_GROWTH / LEAST_GROWTH) * this.leastGain;
      if (isFree && !isMending) floors.repeat(wanted, WANTED_COST / wanted);
    }
  }

  /** The density ratio is not linear in the variance, so its tangent at the last fit stands in for it. */
  addButterflies(floors: Rows, isMending: boolean, earlier: Spline, later: Spline): void {
    const { before, after, offset } = this;
    for (const point of this.butterflies) {
      const { moneyness, share, margin } = point;
      blend(readSpline(earlier, moneyness, EARLIER), readSpline(later, moneyness, LATER), share, BETWEEN);
      const { value, slope, curvature } = BETWEEN;
      const ratio = densityRatio(BETWEEN, moneyness);
      point.isWatched ||= ratio < SAFE_RATIO;
      if (!(value > 0 && point.isWatched)) continue;
      const tilt = 1 - (moneyness * slope) / (2 * value);
      const ofValue = (slope * (tilt * moneyness + slope / 4)) / (value * value);
      const ofSlope = -(tilt * moneyness) / value - (slope / 2) * (1 / value + 0.25);
      const rest = 1 - share;
      if (rest > 0)
        before?.basis.put(floors, offset - before.strikes.length, moneyness, rest * ofValue, rest * ofSlope, rest / 2);
      after.basis.put(floors, offset, moneyness, share * ofValue, share * ofSlope, share / 2);
      const tangent = ofValue * value + ofSlope * slope + curvature / 2;
      floors.close(margin * LEAST_RATIO - ratio + tangent, BUTTERFLY_WEIGHT);
      if (point.isFree && !isMending) floors.repeat(WANTED_RATIO - ratio + tangent, WANTED_COST / WANTED_RATIO);
    }
  }

  private dipsIn(earlier: Spline, later: Spline, leastGain: number): { calendars: Dip[]; butterflies: Dip[] } {
    const points = (this.points ??= scanPoints(earlier, later, FAR));
    const gain = (moneyness: number): number => varianceGained(earlier, later, moneyness) / this.sizeAt(moneyness);
    const ratio = (moneyness: number): number => this.troughAt(earlier, later, moneyness).ratio;
    return { calendars: dipsUnder(leastGain, gain, points), butterflies: dipsUnder(KEPT * LEAST_RATIO, ratio, points) };
  }

  private troughAt(earlier: Spline, later: Spline, moneyness: number): Trough {
    if (this.before) return troughBetween(earlier, later, moneyness, TROUGH);
    return { ratio: ratioOn(later, moneyness), share: 1 };
  }

  isClear(earlier: Spline, later: Spline): boolean {
    const { calendars, butterflies } = this.dipsIn(earlier, later, 0);
    return calendars.length + butterflies.length === 0;
  }

  /** Scans a fit, and imposes the rules from now on wherever it comes near to breaking them. True if it does anywhere. */
  tighten(earlier: Spline, later: Spline): boolean {
    const { calendars, butterflies } = this.dipsIn(earlier, later, KEPT * this.leastGain);
    // With a wider margin here, the dip does not come back as the fit shifts a little.
    const margin = 2;
    // A dip that is stopped at its bottom alone reappears on either side.
    const around = ({ moneyness, from, to }: Dip): number[] => [
      ...new Set([moneyness, (moneyness + from) / 2, (moneyness + to) / 2]),
    ];
    for (const moneyness of calendars.flatMap(around)) this.calendars.push({ moneyness, share: 1, margin });
    for (const moneyness of butterflies.flatMap(around)) {
      const { ratio, share } = this.troughAt(earlier, later, moneyness);
      if (ratio < Infinity) this.butterflies.push({ moneyness, share, margin });
    }
    return calendars.length + butterflies.length > 0;
  }
}
