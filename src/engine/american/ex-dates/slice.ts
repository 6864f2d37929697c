import { exp } from "../../math/exp";
import { normalCdfFrom, normalDensity, SQRT_TWO_PI } from "../../math/normal";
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

/** A call's value just before one date, as a function of the spot. */
export class Slice {
  /** Counted down from the edge, so that none holds the kink. Each is filled when a spot first reaches it. */
  private readonly panels = new Map<number, number[]>();
  private readonly top: number;
  private readonly logEdge: number;
  private readonly deviation: number;
  private readonly discount: number;

  constructor(
    private readonly wait: Wait,
    private readonly tail: Tail,
    private readonly body?: Body,
  ) {
    this.top = body && tail.edge > body.drop ? Math.log(tail.edge - body.drop) : -Infinity;
    this.logEdge = Math.log(tail.edge);
    this.deviation = wait.vol * Math.sqrt(wait.years);
    this.discount = exp(-wait.rate * wait.years);
  }

  /** The discounted mean, from the start of the wait. The edge is the best one, so moving it adds nothing to a Greek. */
  meanFrom(spot: number, logSpot: number): Held {
    const { wait, tail, body, top, deviation, discount } = this;
    const perDeviation = 1 / deviation;
    const centre = logSpot + wait.rate * wait.years - 0.5 * deviation * deviation;
    let sum = 0;
    let firstMoment = 0;
    let secondMoment = 0;
    let laterVega = 0;
    let laterRho = 0;
    if (body && top > body.lowest) {
      const { reach } = wait;
      const first = Math.max(0, this.panelOf(centre + (reach + deviation) * deviation, body));
      const last = this.panelOf(centre - reach * deviation, body);
      for (let index = first; index <= last; index++) {
        const panel = this.panels.get(index) ?? this.fill(index, body);
        for (let at = 0; at < POINTS * FIELDS; at += FIELDS) {
          const z = (panel[at] - centre) * perDeviation;
          if (z < -reach || z > reach + deviation) continue;
          const density = exp(-0.5 * z * z);
          const term = density * panel[at + 1];
          sum += term;
          firstMoment += term * z;
          secondMoment += term * z * z;
          laterVega += density * panel[at + 2];
          laterRho += density * panel[at + 3];
        }
      }
    }
    const scale = (discount * perDeviation) / SQRT_TWO_PI;
    const d2 = (centre - this.logEdge) * perDeviation;
    const density = normalDensity(d2);
    const stock = spot * normalCdfFrom(d2 + deviation, (density * discount * tail.edge) / spot);
    const chance = discount * normalCdfFrom(d2, density);
    const atEdge = discount * density * perDeviation;
    const step = atEdge * (tail.edge - tail.cash);

    const value = scale * sum + stock - tail.cash * chance;
    const slope = scale * firstMoment * perDeviation + stock + step;
    const bend = (scale * (secondMoment - sum) * perDeviation - step * d2) * perDeviation + stock + atEdge * tail.edge;
    return {
      value,
      slope,
      bend,
      vega: scale * laterVega + wait.vol * wait.years * (bend - slope),
      rho: scale * laterRho - tail.cashRho * chance + wait.years * (slope - value),
    };
  }

  /** The panel that holds a spot before the drop, or the last one. */
  private panelOf(logSpot: number, { drop, lowest, width }: Body): number {
    const dropped = exp(logSpot) - drop;
    return Math.floor((this.top - (dropped > 0 ? Math.max(lowest, Math.log(dropped)) : lowest)) / width);
  }

  private fill(index: number, { drop, width, next }: Body): number[] {
    const panel: number[] = [];
    for (let point = 0; point < POINTS; point++) {
      const logDropped = this.top - width * (index + RULE.points[point]);
      const dropped = exp(logDropped);
      const weight = (width * RULE.weights[point] * dropped) / (dropped + drop);
      const { value, vega, rho } = next.meanFrom(dropped, logDropped);
      panel.push(Math.log(dropped + drop), weight * value, weight * vega, weight * rho);
    }
    this.panels.set(index, panel);
    return panel;
  }
}
