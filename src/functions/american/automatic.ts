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
    rungCost: (first) =>
      takesIntegral(first.contract, first.exercise)
        ? accurateCost(first) / (first.detail === "all-greeks" ? 4 : 8)
        : undefined,
    continues(first, next) {
      const one = first.contract;
      const other = next.contract;
      const sharesMarket =
        one.vol === other.vol &&
        one.years === other.years &&
        one.rate === other.rate &&
        one.dividendYield === other.dividendYield &&
        one.dividends.length + other.dividends.length === 0;
      const sharesRequest =
        first.exercise === next.exercise && first.detail === next.detail && first.accuracy === next.accuracy;
      return sharesMarket && sharesCurves(one, other) && sharesRequest && one.side === other.side;
    },
    termsOf: ({ contract }) => contract,
    moved: ({ contract, exercise, detail, accuracy }, spot, strike) => ({
      contract: { ...contract, spot, strike },
      exercise,
      detail,
      accuracy,
    }),
  },
});
