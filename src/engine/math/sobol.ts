// Workbooks depend on these points: a seed must give the same ones in every release.
import { normalDensity, normalQuantile } from "./normal";
import { RandomStream, scramble } from "./random";
import { JOE_KUO } from "./sobol-numbers";

/** Dimensions past these are pseudo-random. Behind a Brownian bridge they hold only a path's finest wiggles. */
export const SOBOL_DIMENSIONS = 128;
const BITS = 32;

function reversed(word: number): number {
  word = ((word >>> 1) & 0x55555555) | ((word & 0x55555555) << 1);
  word = ((word >>> 2) & 0x33333333) | ((word & 0x33333333) << 2);
  word = ((word >>> 4) & 0x0f0f0f0f) | ((word & 0x0f0f0f0f) << 4);
  word = ((word >>> 8) & 0x00ff00ff) | ((word & 0x00ff00ff) << 8);
  return (word >>> 16) | (word << 16);
}

/** Each dimension's direction numbers, with the first binary digit in the lowest bit. */
const DIRECTIONS = new Int32Array(SOBOL_DIMENSIONS * BITS);

function fillDirections(): void {
  for (let bit = 0; bit < BITS; bit++) DIRECTIONS[bit] = 1 << bit;
  for (const [row, text] of JOE_KUO.split(",").entries()) {
    const [polynomial, ...firsts] = text.trim().split(" ").map(Number);
    const degree = firsts.length;
    const own = DIRECTIONS.subarray((row + 1) * BITS, (row + 2) * BITS);
    own.set(firsts.map((first, bit) => reversed(first << (BITS - 1 - bit))));
    for (let bit = degree; bit < BITS; bit++) {
      own[bit] = own[bit - degree] << degree;
      for (let back = 1; back <= degree; back++) if ((polynomial >> (degree - back)) & 1) own[bit] ^= own[bit - back];
    }
  }
}

/** A cubic for the normal quantile on each 32nd of each halving of the lower tail. It is within 1e-8. */
const PIECES = 32;
const CUBICS = new Float64Array(BITS * PIECES * 4);

function fillCubics(): void {
  for (let halvings = 0; halvings < BITS; halvings++) {
    const width = 2 ** -(halvings + 2) / PIECES;
    let end = normalQuantile(PIECES * width);
    for (let piece = 0; piece < PIECES; piece++) {
      const start = end;
      end = normalQuantile((PIECES + piece + 1) * width);
      const [early, late, rise] = [width / normalDensity(start), width / normalDensity(end), end - start];
      // Hermite's cubic errs to one side, by 8/15 of its error at the middle on average. Millions of points would show that.
      const sag = normalQuantile((PIECES + piece + 0.5) * width) - (start + rise / 2 + (early - late) / 8);
      CUBICS.set(
        [start + (8 / 15) * sag, early, 3 * rise - 2 * early - late, early + late - 2 * rise],
        4 * (halvings * PIECES + piece),
      );
    }
  }
}

/** The normal whose chance of not being exceeded is (word + 1/2) / 2³², with the word read as unsigned. */
function normalOf(word: number): number {
  const upper = word >> 31;
  const tail = ((word ^ upper) << 1) | 1;
  const halvings = Math.clz32(tail);
  const digits = tail << halvings;
  const at = 4 * (halvings * PIECES + ((digits >>> 26) & (PIECES - 1)));
  const share = (digits & 0x3ffffff) / 0x4000000;
  return (upper | 1) * (CUBICS[at] + share * (CUBICS[at + 1] + share * (CUBICS[at + 2] + share * CUBICS[at + 3])));
}

/** The normal quantile of a chance cut to 32 binary digits, within 1e-8. A `ScrambledSobol` must have been made first. */
export const tabledQuantile = (chance: number): number => normalOf((chance * (2 ** 32 - 1)) | 0);

const KEYS_EACH = 4;
/** A seed's blocks from 0 up are its random paths, and -1 is for learning. */
const FIRST_KEY_BLOCK = -2;

/**
 * Sobol's points under Owen's nested scramble (1995), as normals. Every point is uniform, so a mean over them has no
 * bias, and the means of independent scrambles are near enough normal for Student's interval.
 */
export class ScrambledSobol {
  /** Uniform between 0 and 1, and independent of the points. */
  readonly spare: number;
  private readonly paddingKey: number;
  private readonly keys: Int32Array;

  constructor(seed: number, scrambleNumber: number, dimensions: number = SOBOL_DIMENSIONS) {
    if (DIRECTIONS[0] === 0) {
      fillDirections();
      fillCubics();
    }
    const stream = new RandomStream(seed, FIRST_KEY_BLOCK - scrambleNumber);
    this.spare = stream.uniform();
    this.paddingKey = stream.nextWord();
    this.keys = new Int32Array(KEYS_EACH * Math.min(dimensions, SOBOL_DIMENSIONS));
    for (let key = 0; key < this.keys.length; key++) this.keys[key] = stream.nextWord();
  }

  /** Writes one coordinate of `count` points, from point `first` on, to every `stride`-th place from `at`. */
  fillNormals(dimension: number, first: number, count: number, normals: Float64Array, at = 0, stride = 1): void {
    const end = first + count;
    if (dimension >= SOBOL_DIMENSIONS) {
      const key = scramble(this.paddingKey + dimension);
      for (let point = first; point < end; point++, at += stride)
        normals[at] = normalOf(scramble(scramble(point ^ this.paddingKey) ^ key));
      return;
    }
    const row = dimension * BITS;
    const shift = this.keys[KEYS_EACH * dimension];
    const even = this.keys[KEYS_EACH * dimension + 1] & ~1;
    const odd = this.keys[KEYS_EACH * dimension + 2] | 1;
    const lateShift = this.keys[KEYS_EACH * dimension + 3];
    // In Gray-code order each point is one direction number away from the last.
    let digits = 0;
    for (let gray = first ^ (first >>> 1), bit = 0; gray !== 0; gray >>>= 1, bit++)
      if (gray & 1) digits ^= DIRECTIONS[row + bit];
    for (let point = first; point < end; point++, at += stride) {
      // Sums and products carry only upwards, so each digit is flipped by a hash of those before it (Laine and Karras 2011).
      let word = (digits + shift) | 0;
      word ^= Math.imul(word, even);
      word = (Math.imul(word, odd) + lateShift) | 0;
      word ^= Math.imul(word, 0x9e3779b6);
      word ^= Math.imul(word, 0x85ebca6a);
      normals[at] = normalOf(reversed(word));
      digits ^= DIRECTIONS[row + 31 - Math.clz32(~point & (point + 1))];
    }
  }
}
