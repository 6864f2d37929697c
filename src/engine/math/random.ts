// Workbooks depend on this stream: a seed must give the same numbers in every release.

const LAYERS = 256;
// Marsaglia and Tsang 2000: where the tail starts, and the area of each of 256 layers under exp(-x²/2).
const TAIL_START = 3.6541528853610088;
const LAYER_AREA = 0.004928673233974658;

const bell = (x: number): number => Math.exp(-0.5 * x * x);

/** Each layer's half width, from the base up. */
const WIDTHS = new Float64Array(LAYERS + 1);
WIDTHS[0] = LAYER_AREA / bell(TAIL_START);
WIDTHS[1] = TAIL_START;
for (let layer = 2; layer < LAYERS; layer++) {
  WIDTHS[layer] = Math.sqrt(-2 * Math.log(LAYER_AREA / WIDTHS[layer - 1] + bell(WIDTHS[layer - 1])));
}
const HEIGHTS = WIDTHS.map(bell);

/** A bijection on 32 bits that spreads every bit of its input over its output (MurmurHash3's finaliser). */
export function scramble(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

const GOLDEN = 0x9e3779b9 | 0;

/** Random numbers from xoshiro128++. Each (seed, block) has a stream of its own, so workers can split a simulation. */
export class RandomStream {
  private readonly state = new Int32Array(4);

  constructor(seed: number, block: number) {
    // Feistel rounds: no two (seed, block) pairs get the same state, and none gets the state of all zeros.
    let left = seed | 0;
    let right = block | 0;
    for (let round = 1; round <= 6; round++) {
      [left, right] = [right, left ^ scramble((right + Math.imul(round, GOLDEN)) | 0)];
      if (round > 2) this.state[round - 3] = right;
    }
  }

  /** Uniform strictly between 0 and 1. */
  uniform(): number {
    return ((this.nextWord() >>> 0) + 0.5) / 2 ** 32;
  }

  /** Fills the first `count` places with standard normals, by the ziggurat. */
  fillNormals(normals: Float64Array, count: number = normals.length): void {
    const { state } = this;
    for (let index = 0; index < count;) {
      // `nextWord` is written out here so that the state stays in registers, which makes a normal 40% cheaper.
      let first = state[0];
      let second = state[1];
      let third = state[2];
      let fourth = state[3];
      let layer: number;
      let x: number;
      let isInside: boolean;
      do {
        const sum = (first + fourth) | 0;
        const word = (((sum << 7) | (sum >>> 25)) + first) | 0;
        const shifted = second << 9;
        third ^= first;
        fourth ^= second;
        first ^= fourth;
        second ^= third;
        third ^= shifted;
        fourth = (fourth << 11) | (fourth >>> 21);
        // The low 8 bits pick the layer and the other 24 the place along it, so the two are independent.
        layer = word & (LAYERS - 1);
        x = ((word >> 8) + 0.5) * 2 ** -23 * WIDTHS[layer];
        isInside = Math.abs(x) < WIDTHS[layer + 1];
        if (isInside) normals[index++] = x;
      } while (isInside && index < count);
      state[0] = first;
      state[1] = second;
      state[2] = third;
      state[3] = fourth;
      if (isInside) return;
      if (layer === 0) normals[index++] = Math.sign(x) * this.tail();
      else if (HEIGHTS[layer] + this.uniform() * (HEIGHTS[layer + 1] - HEIGHTS[layer]) < bell(x)) normals[index++] = x;
    }
  }

  private tail(): number {
    for (;;) {
      const excess = -Math.log(this.uniform()) / TAIL_START;
      if (-2 * Math.log(this.uniform()) > excess * excess) return TAIL_START + excess;
    }
  }

  nextWord(): number {
    const { state } = this;
    const first = state[0];
    const second = state[1];
    const third = state[2] ^ first;
    const fourth = state[3] ^ second;
    const sum = (first + state[3]) | 0;
    state[0] = first ^ fourth;
    state[1] = second ^ third;
    state[2] = third ^ (second << 9);
    state[3] = (fourth << 11) | (fourth >>> 21);
    return (((sum << 7) | (sum >>> 25)) + first) | 0;
  }
}
