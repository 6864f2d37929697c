import { convergenceStudy } from "./convergence-study";
import { deskBook } from "./desk-book";
import { earlyExercise } from "./early-exercise";
import { futuresOption } from "./futures-option";
import { fxOption } from "./fx-option";
import { hedgedBook } from "./hedged-book";
import type { Example } from "./layout";
import { modelFit } from "./model-fit";
import { monteCarloCheck } from "./monte-carlo-check";
import { optionBook } from "./option-book";
import { otherPayoffs } from "./other-payoffs";
import { optionChain } from "./option-chain";
import { scenarioGrid } from "./scenario-grid";
import { strategies } from "./strategies";
import { volSurface } from "./vol-surface";

/** Every example sheet, in the pane's order. The preview opens with the first. */
export const EXAMPLES: readonly Example[] = [
  optionBook,
  scenarioGrid,
  earlyExercise,
  convergenceStudy,
  monteCarloCheck,
  otherPayoffs,
  fxOption,
  futuresOption,
  optionChain,
  volSurface,
  deskBook,
  strategies,
  hedgedBook,
  modelFit,
];
