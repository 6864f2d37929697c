import { exp } from "../../math/exp";
import { millsRatio, normalDensity, SQRT_TWO_PI } from "../../math/normal";
import { gaussLegendre } from "../../math/quadrature";

/** A value with its derivatives: `slope` and `bend` are the first two in log spot. */
export interface Held {
  readonly value: number;
  readonly slope: number;
  readonly bend: number;
  readonly vega: number;
  readonly rho: number;
}

/** The wait for a date, from the date before it or from today. */
export interface Wait {
  readonly years: number;
  readonly rate: number;
  readonly vol: number;
  /** Deviations after which a normal tail is dropped. */
  readonly reach: number;
}

/** From `edge` upwards the call is worth the spot less `cash`: it is exercised, or sure to be on a later date. */
export interface Tail {
  readonly edge: number;
  readonly cash: number;
  /** The slope of `cash` in the rate. */
  readonly cashRho: number;
}

/** Under the edge the spot drops, and the call is held. That value is smooth in the log of the spot after the drop. */
export interface Body {
  readonly drop: number;
  /** The log under which the call is worthless, and the width of a panel of the integral. */
  readonly lowest: number;
  readonly width: number;
  readonly next: Slice;
}

const POINTS = 12;
const RULE = gaussLegendre(POINTS);
/** A point holds the log of its spot before the drop, then its value, vega and rho, each times its weight. */
const FIELDS = 4;

// Numbers pass between the hot functions in these, since as arguments and results each would be an allocation.
const FROM = { spot: 0.5, logSpot: 0.5 };
const SUMS = { plain: 0.5, first: 0.5, second: 0.5, vega: 0.5, rho: 0.5 };
const MEAN = { value: 0.5, slope: 0.5, bend: 0.5, vega: 0.5, rho: 0.5 };

const PIECES_PER_UNIT = 32;
const BELL = Float64Array.from({ length: 256 * PIECES_PER_UNIT }, (_, piece) => Math.exp(-piece / PIECES_PER_UNIT));

/** e^(-z²/2) to eleven digits, for z within ±22. Most of the work is here, and the other five digits would add a third. */
function bell(z: number): number {
  const scaled = 0.5 * PIECES_PER_UNIT * z * z;
  const piece = (scaled + 0.5) | 0;
  const rest = (piece - scaled) * (1 / PIECES_PER_UNIT);
  const square = rest * rest;
  return BELL[piece] * (1 + rest + square * (1 / 2 + rest * (1 / 6) + square * (1 / 24)));
}

/** A call's value just before one date, as a function of the spot. */
export class Slice {
  /** Counted down from the edge, so that none holds the kink. Each is filled when a spot first reaches it. */
  private readonly panels: (number[] | undefined)[] = [];
  private readonly top: number;
  private readonly logEdge: number;
  private readonly deviation: number;
  private readonly drift: number;
  private readonly discount: number;
  /** The spots before the drop that a mean reaches, over the spot that it starts from. */
  private readonly least: number;
  private readonly most: number;

  constructor(
    private readonly wait: Wait,
    private readonly tail: Tail,
    private readonly body?: Body,
  ) {
    const deviation = wait.vol * Math.sqrt(wait.years);
    this.top = body && tail.edge > body.drop ? Math.log(tail.edge - body.drop) : -Infinity;
    this.logEdge = Math.log(tail.edge);
    this.deviation = deviation;
    this.drift = wait.rate * wait.years - 0.5 * deviation * deviation;
    this.discount = exp(-wait.rate * wait.years);
    this.least = exp(this.drift - wait.reach * deviation);
    this.most = exp(this.drift + (wait.reach + deviation) * deviation);
  }

  /** The discounted mean, from a spot at the start of the wait. */
  meanFrom(spot: number): Held {
    this.fillPanels(spot, spot);
    FROM.spot = spot;
    FROM.logSpot = Math.log(spot);
    this.sumPanels(this.panelOf(spot * this.most), this.panelOf(spot * this.least));
    this.addTail();
    return { ...MEAN };
  }

  /** The panel that holds a spot before the drop: -1 over the edge, and the last one under them all. */
  private panelOf(spot: number): number {
    const { body, top } = this;
    if (!body || top <= body.lowest) return -1;
    const logDropped = spot > body.drop ? Math.max(body.lowest, Math.log(spot - body.drop)) : body.lowest;
    return Math.max(-1, Math.floor((top - logDropped) / body.width));
  }

  /** Makes ready for means from any spot between these. */
  private fillPanels(lowest: number, highest: number): void {
    const last = this.panelOf(lowest * this.least);
    for (let index = Math.max(0, this.panelOf(highest * this.most)); index <= last; index++)
      this.panels[index] ??= this.panelAt(index);
  }

  private panelAt(index: number): number[] {
    const { drop, width, next } = this.body as Body;
    const [lowest, highest] = [exp(this.top - width * (index + 1)), exp(this.top - width * index)];
    next.fillPanels(lowest, highest);
    const [first, last] = [next.panelOf(highest * next.most), next.panelOf(lowest * next.least)];
    const panel: number[] = [];
    for (let point = 0; point < POINTS; point++) {
      const logDropped = this.top - width * (index + RULE.points[point]);
      const dropped = exp(logDropped);
      const weight = (width * RULE.weights[point] * dropped) / (dropped + drop);
      FROM.spot = dropped;
      FROM.logSpot = logDropped;
      next.sumPanels(first, last);
      next.addTail();
      panel.push(Math.log(dropped + drop), weight * MEAN.value, weight * MEAN.vega, weight * MEAN.rho);
    }
    return panel;
  }

  /** The moments of the normal density over the points that are within reach. */
  private sumPanels(firstPanel: number, lastPanel: number): void {
    const centre = FROM.logSpot + this.drift;
    const perDeviation = 1 / this.deviation;
    const lowest = -this.wait.reach;
    const highest = this.deviation - lowest;
    let plain = 0;
    let first = 0;
    let second = 0;
    let vega = 0;
    let rho = 0;
    for (let index = Math.max(0, firstPanel); index <= lastPanel; index++) {
      const panel = this.panels[index] as number[];
      for (let at = 0; at < POINTS * FIELDS; at += FIELDS) {
        const z = (panel[at] - centre) * perDeviation;
        if (z > highest) continue;
        if (z < lowest) break;
        const density = bell(z);
        const term = density * panel[at + 1];
        plain += term;
        first += term * z;
        second += term * z * z;
        vega += density * panel[at + 2];
        rho += density * panel[at + 3];
      }
    }
    SUMS.plain = plain;
    SUMS.first = first;
    SUMS.second = second;
    SUMS.vega = vega;
    SUMS.rho = rho;
  }

  /** Completes the mean with the tail's closed form. The edge is the best one, so moving it adds nothing to a Greek. */
  private addTail(): void {
    const { wait, tail, deviation, discount } = this;
    const perDeviation = 1 / deviation;
    const scale = (discount * perDeviation) / SQRT_TWO_PI;
    const d2 = (FROM.logSpot + this.drift - this.logEdge) * perDeviation;
    const d1 = d2 + deviation;
    const density = discount * normalDensity(d2);
    const stockTail = density * tail.edge * millsRatio(Math.abs(d1));
    const cashTail = density * millsRatio(Math.abs(d2));
    const stock = d1 < 0 ? stockTail : FROM.spot - stockTail;
    const chance = d2 < 0 ? cashTail : discount - cashTail;
    const atEdge = density * perDeviation;
    const step = atEdge * (tail.edge - tail.cash);

    const value = scale * SUMS.plain + stock - tail.cash * chance;
    const slope = scale * SUMS.first * perDeviation + stock + step;
    const bend =
      (scale * (SUMS.second - SUMS.plain) * perDeviation - step * d2) * perDeviation + stock + atEdge * tail.edge;
    MEAN.value = value;
    MEAN.slope = slope;
    MEAN.bend = bend;
    MEAN.vega = scale * SUMS.vega + wait.vol * wait.years * (bend - slope);
    MEAN.rho = scale * SUMS.rho - tail.cashRho * chance + wait.years * (slope - value);
  }
}
