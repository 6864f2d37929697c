import { autoCost, autoValuation, takesIntegral } from "../../engine/american/auto";
import type { Accuracy, Detail } from "../../engine/greeks/valuation";
import type { Contract, Exercise } from "../../engine/market/contract";
import { sharesCurves } from "../../engine/market/curves";
import { task } from "../core/work";

export interface AccurateRequest {
  readonly contract: Contract;
  readonly exercise: Exercise;
  readonly detail: Detail;
  readonly accuracy: Accuracy;
}

export const accurateCost = ({ contract, exercise, accuracy, detail }: AccurateRequest): number =>
  autoCost(contract, exercise, accuracy) * (detail === "all-greeks" ? 5 : 1);

/** The fastest method that meets the accuracy. Rows that share an exercise boundary go to a worker together. */
export const automatic = task({
  name: "american",
  cost: accurateCost,
  run: ({ contract, exercise, accuracy, detail }) => autoValuation(contract, exercise, accuracy, detail),
  ladder: {
    continues(first, next) {
      const [one, other] = [first.contract, next.contract];
      const sharesMarket =
        one.vol === other.vol &&
        one.years === other.years &&
        one.rate === other.rate &&
        one.dividendYield === other.dividendYield;
      const sharesRequest =
        first.exercise === next.exercise && first.detail === next.detail && first.accuracy === next.accuracy;
      return (
        sharesMarket &&
        sharesCurves(one, other) &&
        sharesRequest &&
        one.side === other.side &&
        other.dividends.length === 0 &&
        takesIntegral(one, first.exercise)
      );
    },
    rungCost: (first) => accurateCost(first) / (first.detail === "all-greeks" ? 1 : 8),
  },
});
