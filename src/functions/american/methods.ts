import { mayExerciseEarly } from "../../engine/american/grid-valuation";
import { integralValuation } from "../../engine/american/integral";
import { europeanValuation, limitValuation } from "../../engine/american/limits";
import { boundaryCount } from "../../engine/american/region";
import type { Detail, Valuation } from "../../engine/american/valuation";
import type { Contract, Exercise } from "../../engine/contract";
import { badInput, noAnswer } from "../../engine/refusal";
import { task, type Work } from "../core/work";
import { accurateCost, automatic } from "./automatic";
import { chosenGrid, type MethodSettings } from "./options";
import { onGrid } from "./psor";

/** What AMER.PRICE asks of a method. */
export interface Request {
  readonly contract: Contract;
  readonly exercise: Exercise;
  readonly detail: Detail;
}

/** One way to value early exercise. It refuses a contract that it cannot handle, and names a method that can. */
export type Method = (request: Request, settings: MethodSettings) => Work<Valuation>;

const integral = task({
  name: "american integral",
  cost: accurateCost,
  run({ contract, exercise, accuracy, detail }) {
    const known =
      limitValuation(contract, exercise, detail) ??
      (mayExerciseEarly(contract, exercise) ? undefined : europeanValuation(contract, detail));
    const valuation = known ?? integralValuation(contract, accuracy, detail);
    if (valuation) return valuation;
    const reason =
      boundaryCount(contract) === 2
        ? "these negative rates give two exercise boundaries"
        : "its iteration is not to be trusted at this rate, yield and vol";
    throw noAnswer(`method=integral cannot price this option: ${reason}. Use method=grid.`);
  },
});

/** In the order that the reference lists them. The first is the default. */
export const METHODS = {
  auto: ({ contract, exercise, detail }, { accuracy }) => automatic({ contract, exercise, detail, accuracy }),
  integral({ contract, exercise, detail }, { accuracy }) {
    if (contract.dividends.length > 0) throw badInput("method=integral cannot take cash dividends. Use method=grid.");
    if (typeof exercise === "number")
      throw badInput("method=integral cannot price exercise=bermudan. Use method=grid.");
    return integral({ contract, exercise, detail, accuracy });
  },
  grid: (request, settings) => onGrid({ ...request, settings: chosenGrid(settings) }),
} satisfies Record<string, Method>;

export type MethodName = keyof typeof METHODS;
