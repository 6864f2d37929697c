const ROUNDS = 7;
/** The least processor time of a turn, in microseconds: enough to take in its share of garbage collection. */
const TURN = 120_000;
/** Before the rounds each side runs for this long, unmeasured, to start its workers and compile. */
const WARM_UP = 800_000;

export function spreadOf(values) {
  const sorted = values.toSorted((first, second) => first - second);
  const middle = (sorted.length - 1) / 2;
  return {
    median: (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2,
    least: sorted[0],
    most: sorted.at(-1),
  };
}

/** One side's times over another's, round by round. */
export const ratiosOf = (times, baseTimes) => times.map((time, round) => time / baseTimes[round]);

/**
 * Has the sides take turns under one rule, and gives for each its `values`, its microseconds an item in every round
 * (`times`) and their median (`time`). `clock` is "processor", which counts every thread, or "elapsed".
 */
export async function race(sides, { rounds = ROUNDS, clock = "processor", warmUp = WARM_UP, turn = TURN } = {}) {
  const runners = [];
  try {
    for (const side of sides) runners.push(await side.open());
    const results = [];
    for (const runner of runners) results.push({ values: (await runner.turn(warmUp)).values, times: [] });
    for (let round = 0; round < rounds; round++) {
      const order = round % 2 === 0 ? [...runners.keys()] : [...runners.keys()].reverse();
      for (const at of order) results[at].times.push((await runners[at].turn(turn))[clock] / runners[at].items);
    }
    return results.map((result, at) => ({ ...result, items: runners[at].items, time: spreadOf(result.times).median }));
  } finally {
    for (const runner of runners) runner.close();
  }
}
