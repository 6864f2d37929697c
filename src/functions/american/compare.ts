import { isCellError } from "../../cells/cell";
import { SCHEME_NAMES, SOLVER_NAMES } from "../../engine/grid/problem";
import { flag } from "../../settings/fields";
import { MOST_STEPS } from "../../settings/schema";
import { CONTRACT_ARGUMENTS, contractOf } from "../arguments/contract";
import { errorCell } from "../core/errors";
import { tableFormula } from "../core/table-formula";
import { Work } from "../core/work";
import { CONFIDENCE_OPTION } from "../core/simulated";
import { APPROXIMATIONS } from "./approximations";
import type { Answer, MethodOptions, Request } from "./method";
import { ALL_METHODS, type MethodName, METHODS } from "./methods";
import { EXERCISE_OPTIONS, exerciseOf, UPWIND_OPTION } from "./options";

/** A method, and the settings that its row changes. */
type Variant = readonly [method: MethodName, changes?: Partial<MethodOptions>];

const MOST_EXPLICIT_NODES = 200;

const plain = (methods: object): Variant[] => Object.keys(methods).map((method) => [method as MethodName]);

function variants({ nodes }: MethodOptions): Variant[] {
  // An explicit scheme is unstable on a grid meant for the others, so it gets fewer nodes and many more steps.
  const fewer = Math.max(10, Math.min(MOST_EXPLICIT_NODES, Math.ceil(nodes / 2)));
  const explicit = {
    scheme: "explicit",
    nodes: fewer,
    steps: Math.min(MOST_STEPS, Math.ceil(fewer ** 2 / 2)),
  } as const;
  return [
    ...plain(METHODS),
    ...SOLVER_NAMES.map((solver): Variant => ["grid", { solver }]),
    ...SCHEME_NAMES.slice(1).map((scheme): Variant => ["grid", scheme === "explicit" ? explicit : { scheme }]),
    ["front-nielsen", explicit],
    ["front-company", explicit],
  ];
}

/** What follows `method=` in AMER.PRICE's options to give the row's price. */
const nameOf = ([method, changes = {}]: Variant): string =>
  [method, ...Object.entries(changes).map(([name, value]) => `${name}=${value}`)].join("; ");

/** A method's refusal spoils only its own row. */
function attempt([method, changes]: Variant, request: Request, options: MethodOptions) {
  try {
    const answer = ALL_METHODS[method](request, {
      ...options,
      scheme: "crank-nicolson",
      solver: "auto",
      ...changes,
    });
    return Work.from<Answer>(answer).orError();
  } catch (thrown) {
    return Work.of(errorCell(thrown));
  }
}

export const comparison = tableFormula({
  name: "AMER.COMPARE",
  category: "Early exercise",
  summary: "A row for each method, solver and scheme: its name, its price, and its difference from the precise price.",
  args: CONTRACT_ARGUMENTS,
  options: {
    ...EXERCISE_OPTIONS,
    approximations: flag("Adds rows for baw, bjerksund-1993 and bjerksund-2002.", false),
  },
  header: ["method", "price", "difference"],
  example: ["put", 100, 100, 1, 0.05, 0.2],
  compute(inputs, given) {
    const request = { contract: contractOf(inputs, given), exercise: exerciseOf(given), detail: "price" } as const;
    const options = {
      ...given,
      upwind: UPWIND_OPTION.upwind.default,
      confidence: CONFIDENCE_OPTION.confidence.default,
    };
    const rows = [...variants(options), ...(given.approximations ? plain(APPROXIMATIONS) : [])];
    const precise = METHODS.auto(request, { ...options, accuracy: "precise" }).orError();
    return Work.all([precise, Work.all(rows.map((row) => attempt(row, request, options)))]).map(
      ([reference, answers]) =>
        answers.map((answer, row) => {
          if (isCellError(answer)) return [nameOf(rows[row]), answer, answer];
          return [nameOf(rows[row]), answer.price, isCellError(reference) ? reference : answer.price - reference.price];
        }),
    );
  },
});
