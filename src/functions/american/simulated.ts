import { LRUCache } from "lru-cache";
import { limitValuation } from "../../engine/american/limits";
import { type Contract, type Exercise, payoff } from "../../engine/market/contract";
import type { Simulation } from "../../engine/montecarlo/simulation";
import { badInput, noAnswer, rounded } from "../../refusal";
import { americanExcess, type Bermudan, gameOf } from "../../engine/american/simulation/game";
import { interpolatedRule } from "../../engine/american/simulation/interpolated";
import { leastSquaresRule } from "../../engine/american/simulation/least-squares";
import { followRule } from "../../engine/american/simulation/rule";
import { Work } from "../core/work";
import { simulated } from "../core/simulated";
import type { Method } from "./method";

/** Every span of a simulation needs its rule, so each worker learns it once and keeps it. */
export function learntOnce<Input>(build: (input: Input) => Simulation): (input: Input) => Simulation {
  const known = new LRUCache<string, Simulation>({ max: 8 });
  return (input) => {
    const key = JSON.stringify(input);
    const simulation = known.get(key) ?? build(input);
    known.set(key, simulation);
    return simulation;
  };
}

const MOST_DATES = 2000;

/** The dates that a simulation exercises on. It can only come near an American option, with `americanDates` of them. */
export function datesOf(method: string, exercise: Exercise, americanDates: number): number {
  const dates = exercise === "american" ? americanDates : exercise === "european" ? 1 : exercise;
  if (dates <= MOST_DATES) return dates;
  const name = exercise === "american" ? "timeSteps" : "dates";
  throw badInput(
    `${name}=${dates} is too many dates for method=${method}. Use at most ${MOST_DATES}, or AMER.PRICE with method=grid.`,
  );
}

export function refuseDividends(method: string, { dividends }: Contract): void {
  if (dividends.length > 0)
    throw badInput(`method=${method} cannot take cash dividends. Use AMER.PRICE with method=grid or method=crr.`);
}

interface Learning extends Bermudan {
  readonly method: "lsm" | "interpolated";
  readonly paths: number;
  readonly seed: number;
}

/** A quarter as many paths learn the rule as are priced. Learning cannot be shared out, so it is held to about a second. */
const learningPaths = ({ paths, dates }: Learning): number =>
  Math.ceil(Math.max(1000, Math.min(paths / 4, 2.5e7 / dates, 250_000)));

/** Estimated microseconds to learn a rule. */
const learningCost = (input: Learning): number =>
  input.dates * (input.method === "lsm" ? 20 + 0.04 * learningPaths(input) : 300);

const followed = simulated<Learning>({
  name: "simulated exercise",
  pathCost: (input) => 0.05 + 0.008 * input.dates + learningCost(input) / input.paths,
  build: learntOnce((input) => {
    const game = gameOf(input);
    const { method, seed } = input;
    return followRule(
      game,
      method === "lsm" ? leastSquaresRule(game, learningPaths(input), seed) : interpolatedRule(game, seed),
    );
  }),
});

/** The most that an American option's dates may cost it, as a share of the larger of spot and strike. */
const MOST_EXCESS = 0.005;

function checkDates(method: string, option: Contract, dates: number): void {
  const excess = americanExcess({ option, dates });
  const allowed = MOST_EXCESS * Math.max(option.spot, option.strike);
  if (excess <= allowed) return;
  const needed = Math.ceil((1.1 * dates * excess) / allowed);
  const remedy =
    needed <= MOST_DATES ? `timeSteps=${needed} or more, exercise=bermudan, or method=grid` : "method=grid";
  const loss = Number.isFinite(excess) ? `up to ${rounded(excess, 2)}` : "far";
  throw noAnswer(
    `method=${method} exercises on timeSteps=${dates} dates, which could leave this American price ${loss} too low. Use ${remedy}.`,
  );
}

/** A method that learns an exercise rule on some paths and prices it on others. */
export const simulatedMethod =
  (method: Learning["method"]): Method =>
  ({ contract, exercise, detail }, settings) => {
    const { paths, seed, control, timeSteps } = settings;
    refuseDividends(method, contract);
    const limit = limitValuation(contract, exercise, detail);
    if (limit) return Work.of({ ...limit, stderr: 0, low: limit.price, high: limit.price, paths });
    const dates = datesOf(method, exercise, timeSteps);
    if (exercise === "american") checkDates(method, contract, dates);

    const least = exercise === "american" ? payoff(contract.side, contract.spot, contract.strike) : 0;
    const noGreek = {
      error: "#N/A",
      message: `method=${method} gives a price and its stderr only: its exercise rule is too noisy to differentiate. Use method=grid for Greeks and for show=exercise.`,
    } as const;
    return followed({ option: contract, dates, control, method, paths, seed }, settings).map((value) => ({
      ...value,
      price: Math.max(least, value.price),
      low: Math.max(least, value.low),
      high: Math.max(least, value.high),
      ...{ delta: noGreek, gamma: noGreek, vega: noGreek, theta: noGreek, rho: noGreek, exercise: noGreek },
    }));
  };
