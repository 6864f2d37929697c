import type { Matrix } from "../math/correlation";
import { exp } from "../math/exp";
import { RandomStream } from "../math/random";
import { vectors } from "../math/tridiagonal";
import { type Columns, type Sampler, sobolColumns } from "../montecarlo/columns";
import { BLOCK, type Span } from "../montecarlo/simulation";

/** A run of a seed's scenarios. They have no antithetic twins, from which a quantile gains nothing. */
export interface Scenarios extends Omit<Span, "antithetic"> {
  readonly sampling?: Sampler;
}

/** Calls back with each block's stream, its place in the run, and how many of its scenarios are wanted. */
export function forEachBlock(
  { seed, first, count, sampling }: Scenarios,
  visit: (stream: Columns, start: number, count: number) => void,
): void {
  for (let start = 0; start < count; start += BLOCK) {
    const stream =
      sampling === "sobol" ? sobolColumns(seed, first + start) : new RandomStream(seed, (first + start) / BLOCK);
    visit(stream, start, Math.min(BLOCK, count - start));
  }
}

/** A price that follows dS = drift · S dt + vol · S dW. */
export interface Underlying {
  readonly spot: number;
  readonly drift: number;
  readonly vol: number;
}

export interface Market {
  readonly underlyings: readonly Underlying[];
  /** Each underlying's loadings on independent Brownian motions. */
  readonly loadings: Matrix;
  /** In years. */
  readonly horizon: number;
}

/**
 * A block of scenarios, drawn at the horizon and then walked back to earlier dates by the Brownian bridge. The spots
 * at the horizon therefore owe nothing to the dates, and a whole block is always drawn, so they owe nothing to the count.
 */
export class MarketPaths {
  private readonly motions: Float64Array[];
  private readonly normals = new Float64Array(BLOCK);
  private readonly spots = new Float64Array(BLOCK);
  private stream!: Columns;
  private date = 0;
  /** The underlying whose spots are held. */
  private held = -1;

  constructor(private readonly market: Market) {
    this.motions = vectors(market.loadings[0].length, BLOCK);
  }

  draw(stream: Columns): void {
    this.stream = stream;
    this.move(this.market.horizon, 0, this.market.horizon);
  }

  /** One underlying's spots, good until the next call. After a `draw`, no date may be later than the one before it. */
  spotsAt(date: number, underlying: number): Float64Array {
    if (date < this.date) this.move(date, date / this.date, (date * (this.date - date)) / this.date);
    const { spots } = this;
    if (underlying === this.held) return spots;
    this.held = underlying;
    const { spot, drift, vol } = this.market.underlyings[underlying];
    spots.fill((drift - 0.5 * vol * vol) * date);
    for (const [factor, loading] of this.market.loadings[underlying].entries()) {
      if (loading === 0) continue;
      const motion = this.motions[factor];
      for (let path = 0; path < BLOCK; path++) spots[path] += vol * loading * motion[path];
    }
    for (let path = 0; path < BLOCK; path++) spots[path] = spot * exp(spots[path]);
    return spots;
  }

  private move(date: number, keptShare: number, variance: number): void {
    const { normals } = this;
    const deviation = Math.sqrt(variance);
    for (const motion of this.motions) {
      this.stream.fillNormals(normals);
      for (let path = 0; path < BLOCK; path++) motion[path] = keptShare * motion[path] + deviation * normals[path];
    }
    this.date = date;
    this.held = -1;
  }
}
