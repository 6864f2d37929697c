import { keyOf, pack, type Packed, unpack } from "../../batch/packing";

/** Rows that differ only in spot and strike, and are cheap one after another on one worker: they share a solve. */
export interface Ladder<Input> {
  /** Estimated microseconds for each row after `first`, or `undefined` if it has nothing to share. */
  rungCost(first: Input): number | undefined;
  /** Whether `next` differs from `first` in nothing but its spot and strike. */
  continues(first: Input, next: Input): boolean;
  termsOf(input: Input): { readonly spot: number; readonly strike: number };
  /** `first` with another spot and strike. */
  moved(first: Input, spot: number, strike: number): Input;
}

/** The ladder of each task that has one, by the task's name. */
export const LADDERS = new Map<string, Ladder<unknown>>();

/** One ladder's inputs. `pack` would find the same two columns, but only by comparing every field of every row again. */
export interface Rungs {
  readonly kind: "rungs";
  readonly first: unknown;
  readonly spots: Packed;
  readonly strikes: Packed;
}

export function packRungs(ladder: Ladder<unknown>, inputs: readonly unknown[]): Rungs {
  const spots = pack(inputs.map((input) => ladder.termsOf(input).spot));
  const strikes = pack(inputs.map((input) => ladder.termsOf(input).strike));
  return { kind: "rungs", first: inputs[0], spots, strikes };
}

export function unpackRungs(ladder: Ladder<unknown>, rungs: Rungs, count: number): unknown[] {
  const spots = unpack(rungs.spots, count) as ArrayLike<number>;
  const strikes = unpack(rungs.strikes, count) as ArrayLike<number>;
  const inputs = new Array<unknown>(count);
  for (let row = 0; row < count; row++) inputs[row] = ladder.moved(rungs.first, spots[row], strikes[row]);
  return inputs;
}

export const keyOfRungs = ({ first, spots, strikes }: Rungs): string =>
  `^${JSON.stringify(first)}${keyOf(spots)}${keyOf(strikes)}`;
