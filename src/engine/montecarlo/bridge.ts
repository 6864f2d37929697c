/** Says that a path's last normals are the steps of Brownian motions, step after step, with `factors` normals each. */
export interface Motion {
  /** Each step's years, or anything in proportion to them. */
  readonly lengths: readonly number[];
  /** 1 unless given. */
  readonly factors?: number;
  /** How much each step of a lone motion counts, where the payoff turns on something other than its end. */
  readonly exposures?: readonly number[];
}

export const evenMotion = (steps: number, factors = 1): Motion => ({
  lengths: new Array<number>(steps).fill(1),
  factors,
});

/** Where a path's motion starts among its normals. */
export const motionStart = (dimensions: number, { lengths, factors = 1 }: Motion): number =>
  dimensions - lengths.length * factors;

/** The mirror that takes a motion's end to the sum that its payoff turns on, scaled for a reflection. Empty if they agree. */
function mirrorOf({ lengths, exposures }: Motion): number[] {
  if (!exposures) return [];
  const scaled = (vector: number[], size: number): number[] => {
    const length = Math.sqrt(vector.reduce((sum, each) => sum + each * each, 0));
    return length > 1e-9 ? vector.map((each) => (size * each) / length) : [];
  };
  const end = scaled(lengths.map(Math.sqrt), 1);
  const wanted = scaled(
    lengths.map((length, step) => Math.sqrt(length) * exposures[step]),
    1,
  );
  return scaled(
    wanted.map((each, step) => each - end[step]),
    Math.SQRT2,
  );
}

/**
 * The Brownian bridge: the first normals fix where the motions end, the next where they are half way, and so on. Each
 * split rotates two independent normals into two others, so it is done in place and the steps keep their law.
 */
export class Bridge {
  /** The place in a path for each normal, from the one that matters most. */
  readonly places: number[];
  /** How many of those are not mere detail along a motion. */
  readonly leading: number;
  private readonly earlyPlaces: number[] = [];
  private readonly cosines: number[] = [];
  private readonly sines: number[] = [];
  private readonly mirror: Float64Array;

  constructor(
    private readonly dimensions: number,
    motion?: Motion,
  ) {
    const { lengths = [], factors = 1 } = motion ?? {};
    const start = motion ? motionStart(dimensions, motion) : dimensions;
    this.leading = Math.min(dimensions, start + factors);
    this.places = Array.from({ length: this.leading }, (_, place) => place);
    this.mirror = Float64Array.from(motion ? mirrorOf(motion) : []);
    const times = [0];
    for (const [step, length] of lengths.entries()) times.push(times[step] + length);
    const stretches = [[0, lengths.length]];
    for (const [from, to] of stretches) {
      if (to - from < 2) continue;
      // The date nearest half way in time. Of dates that coincide any will do, so halving keeps the tree shallow.
      const distance = (date: number): number => Math.abs(2 * times[date] - times[from] - times[to]);
      let middle = (from + to) >> 1;
      while (middle + 1 < to && distance(middle + 1) < distance(middle)) middle++;
      while (middle - 1 > from && distance(middle - 1) < distance(middle)) middle--;
      const share = (times[middle] - times[from]) / (times[to] - times[from]) || 0;
      for (let factor = 0; factor < factors; factor++) {
        this.earlyPlaces.push(start + from * factors + factor);
        this.places.push(start + middle * factors + factor);
        this.cosines.push(Math.sqrt(share));
        this.sines.push(Math.sqrt(1 - share));
      }
      stretches.push([from, middle], [middle, to]);
    }
  }

  /** Turns `count` paths of normals, each in its place, into steps. */
  intoSteps(normals: Float64Array, count: number): void {
    const { dimensions } = this;
    const end = count * dimensions;
    for (let split = 0; split < this.cosines.length; split++) {
      const cosine = this.cosines[split];
      const sine = this.sines[split];
      const gap = this.places[this.leading + split] - this.earlyPlaces[split];
      for (let at = this.earlyPlaces[split]; at < end; at += dimensions) {
        const whole = normals[at];
        const detail = normals[at + gap];
        normals[at] = cosine * whole + sine * detail;
        normals[at + gap] = sine * whole - cosine * detail;
      }
    }
    const { mirror } = this;
    for (let at = dimensions - mirror.length; at < end && mirror.length > 0; at += dimensions) {
      let along = 0;
      for (let step = 0; step < mirror.length; step++) along += mirror[step] * normals[at + step];
      for (let step = 0; step < mirror.length; step++) normals[at + step] -= along * mirror[step];
    }
  }
}
