// Spreads a book's revaluation over the workers.
import type { Job } from "../../batch/task";
import { type CellError, isCellError } from "../../cells/cell";
import type { Leg } from "../../engine/book/leg";
import { type Revaluation, revaluationCost, revalue, type SpotLadder } from "../../engine/book/revalue";
import type { Accuracy } from "../../engine/greeks/valuation";
import { paced } from "../../tables/paced";
import { checkCost, perform, task, Work } from "../core/work";
import type { Scenario } from "./scenarios";

const revaluationTask = (name: string, isCached: boolean) =>
  task({ name, isCached, cost: ({ cost }: Revaluation & { readonly cost: number }) => cost, run: revalue });

const smallRevaluation = revaluationTask("book revaluation", true);
// Writing out a large book's cache keys would hold up the page.
const largeRevaluation = revaluationTask("large book revaluation", false);
const MOST_CACHED = { legs: 300, scenarios: 2000 };

/** Each part sends back a number for every scenario, so there are not many. */
const MOST_PARTS = 64;
const PART_MICROSECONDS = 10_000;

interface Ladder extends SpotLadder {
  readonly spotMoves: number[];
  /** Where each rung is among the scenarios. */
  readonly places: number[];
}

function* laddersOf(scenarios: readonly (Scenario | CellError)[]): Job<Ladder[]> {
  const ladders = new Map<string, Ladder>();
  yield* paced(scenarios, (scenario, place) => {
    if (isCellError(scenario)) return;
    const { horizon, volMove, spotMove } = scenario;
    const key = `${horizon} ${volMove}`;
    if (!ladders.has(key)) ladders.set(key, { horizon, volMove, spotMoves: [], places: [] });
    ladders.get(key)!.spotMoves.push(spotMove);
    ladders.get(key)!.places.push(place);
  });
  return [...ladders.values()];
}

/** The change in the legs' worth in each scenario. */
export function* changesIn(
  legs: readonly Leg[],
  scenarios: readonly (Scenario | CellError)[],
  accuracy: Accuracy,
): Job<(number | CellError)[]> {
  const placed = yield* laddersOf(scenarios);
  const places = placed.flatMap((ladder) => ladder.places);
  const ladders = placed.map(({ horizon, volMove, spotMoves }) => ({ horizon, volMove, spotMoves }));
  const costs = yield* paced(legs, (leg) => revaluationCost(leg, ladders.length, places.length, accuracy));
  const whole = costs.reduce((sum, cost) => sum + cost, 0);
  checkCost(whole);

  // The parts depend on the book alone, so the sums are the same however many workers there are.
  const parts: { legs: Leg[]; cost: number }[] = [];
  legs.forEach((leg, index) => {
    if ((parts.at(-1)?.cost ?? Infinity) > Math.max(PART_MICROSECONDS, whole / MOST_PARTS))
      parts.push({ legs: [], cost: 0 });
    parts[parts.length - 1].legs.push(leg);
    parts[parts.length - 1].cost += costs[index];
  });
  const isSmall = legs.length <= MOST_CACHED.legs && places.length <= MOST_CACHED.scenarios;
  const run = isSmall ? smallRevaluation : largeRevaluation;
  const outputs = yield* perform(Work.all(parts.map((part) => run({ ...part, ladders, accuracy }))));

  const changes = scenarios.map((scenario): number | CellError => (isCellError(scenario) ? scenario : 0));
  yield* paced(places, (place, rung) => {
    const message = outputs.find(({ failures }) => rung in failures)?.failures[rung];
    changes[place] = message ? { error: "#N/A", message } : outputs.reduce((sum, { sums }) => sum + sums[rung], 0);
  });
  return changes;
}
