/** The values on a grid at one time. */
export interface Layer {
  readonly yearsLeft: number;
  readonly spots: Float64Array;
  readonly values: Float64Array;
}

/** Equal time steps: how many before refinement, and how many of them are implicit. */
export interface Pace {
  readonly steps: number;
  readonly rannacher: number;
}

/** Something that happens on one date: a dividend, a chance to exercise, a barrier's fixing. */
export interface GridEvent {
  readonly yearsLeft: number;
  /** Set where the event leaves no kink in the values, so that the steps after it need not start short. */
  readonly pace?: Pace;
  /** The spots of a new mesh to go on with, if the old one is too coarse for what is about to happen. */
  remesh?(layer: Layer): Float64Array | undefined;
  /** Turns the values just after the date into those just before it. */
  apply(layer: Layer): void;
}

/** A vol that depends on the spot and on the years from today. */
export type LocalVol = (spot: number, yearsFromToday: number) => number;

/** Which edge of the mesh the exercise region touches. With negative rates it can lie between two boundaries. */
export type ExerciseRegion = "low" | "high" | "between";

/** The right to exercise at any time. */
export interface EarlyExercise {
  readonly region: ExerciseRegion;
  /** Set where exercise pays the same at a spot whatever the date, so that a mesh at rest needs its floor only once. */
  readonly isSteady?: boolean;
  /** Writes what exercising pays at each node, over the last floor that it wrote or over zeros. */
  fillFloor(layer: Layer, floor: Float64Array): void;
}

/** A Black-Scholes equation, to be solved backwards from expiry. */
export interface GridProblem {
  /** The nodes' spots at expiry. */
  readonly mesh: Float64Array;
  /** The nodes' own growth rate. Equal to `carry`, they follow the forward and the equation has no drift left. */
  readonly meshDrift: number;
  readonly years: number;
  readonly rate: number;
  /** The spot's growth rate: the rate less the yield. */
  readonly carry: number;
  readonly vol: number | LocalVol;
  /** What tolerances are relative to: the strike. */
  readonly scale: number;
  /** Writes the payoff. */
  fillPayoff(layer: Layer): void;
  readonly exercise?: EarlyExercise;
  /** From expiry backwards, each strictly between expiry and today. Events may share a date. */
  readonly events: readonly GridEvent[];
  /** The value on an edge, such as a barrier. Where none is given, the value there is taken to be linear in the spot. */
  lowerEdge?(yearsLeft: number): number;
  upperEdge?(yearsLeft: number): number;
}

/** The most time steps that users may set. */
export const MOST_STEPS = 20_000;

export const SCHEME_NAMES = [
  "crank-nicolson",
  "implicit",
  "explicit",
  "fitted-implicit",
  "fitted-crank-nicolson",
  "van-leer",
] as const;
export type SchemeName = (typeof SCHEME_NAMES)[number];

export const SOLVER_NAMES = ["psor", "brennan-schwartz", "penalty", "projection", "syh", "gsyh", "modulus"] as const;
export type SolverName = (typeof SOLVER_NAMES)[number];

/** How finely, and by which parts, a problem is solved. */
export interface GridSettings {
  readonly nodes: number;
  readonly steps: number;
  readonly rannacher: number;
  readonly omega: number | "auto";
  readonly tolerance: number | "auto";
  readonly iterations: number | "auto";
  readonly width: number;
  /** In deviations, how far a concentrated mesh stays closely packed, if not as far as usual. */
  readonly packing?: number;
  readonly spacing: "concentrated" | "uniform";
  /** `mixed` is quadratic after a kink, and lets a problem give its smooth events a pace of their own. */
  readonly stepping: "quadratic" | "uniform" | "adaptive" | "mixed";
  readonly solver: "auto" | "free-boundary" | SolverName;
  /** Crank-Nicolson unless given. */
  readonly scheme?: SchemeName;
  /** False keeps central differences even where they lose positivity, so that their oscillations can be studied. */
  readonly upwind?: boolean;
  /** Divides every interval in spot and in time into this many. */
  readonly refinement: number;
}
