import { baroneAdesiWhaley } from "../../engine/american/approximations/barone-adesi-whaley";
import {
  bjerksundStensland1993,
  bjerksundStensland2002,
} from "../../engine/american/approximations/bjerksund-stensland";
import { approximateValuation, type Approximation } from "../../engine/american/approximations/valuation";
import type { Valuation } from "../../engine/greeks/valuation";
import { task, type Work } from "../core/work";
import { alongBoundary } from "./along-boundary";
import type { Request } from "./method";

/** `cost` is the microseconds of one price. That is less than a look in the cache, so only Greeks go to the workers. */
function approximation(name: string, cost: number, formula: Approximation) {
  const run = (request: Request): Valuation =>
    alongBoundary(name, request, () => approximateValuation(request.contract, request.detail, formula), "formula");
  const onWorker = task({ name: `american ${name}`, cost: () => 10 * cost, run });
  return (request: Request): Valuation | Work<Valuation> =>
    request.detail === "price" ? run(request) : onWorker(request);
}

/** The published closed forms, to reconcile with spreadsheets that use them. */
export const APPROXIMATIONS = {
  baw: approximation("baw", 0.6, baroneAdesiWhaley),
  "bjerksund-1993": approximation("bjerksund-1993", 0.4, bjerksundStensland1993),
  "bjerksund-2002": approximation("bjerksund-2002", 3, bjerksundStensland2002),
};
