import { integralValuation } from "../../engine/american/integral/valuation";
import { limitValuation } from "../../engine/american/limits";
import { premiumValuation } from "../../engine/american/premium-valuation";
import { frontCost, frontFixing, type FrontSettings } from "../../engine/american/front-fixing/solve";
import type { TransformName } from "../../engine/american/front-fixing/transforms";
import { type Lattice, latticeCost, latticeValuation } from "../../engine/american/lattice/valuation";
import { MELLIN_COST, mellinPremium } from "../../engine/american/mellin/price";
import { task } from "../core/work";
import { alongBoundary } from "./along-boundary";
import { APPROXIMATIONS } from "./approximations";
import { accurateCost, automatic } from "./automatic";
import type { Method, Request } from "./method";
import { chosenGrid } from "./options";
import { onGrid } from "./psor";
import { simulatedMethod } from "./simulated";

/** Vega and rho take two more solves each. */
const solves = ({ detail }: Request): number => (detail === "all-greeks" ? 5 : 1);

const integral = task({
  name: "american integral",
  cost: accurateCost,
  run: (input) =>
    alongBoundary("integral", input, () => integralValuation(input.contract, input.accuracy, input.detail)),
});

const mellin = task({
  name: "american mellin",
  cost: (request: Request) => solves(request) * MELLIN_COST,
  run: (request) =>
    alongBoundary("mellin", request, () => premiumValuation(request.contract, request.detail, mellinPremium)),
});

const onFront = task({
  name: "american front",
  cost: (input: Request & { readonly settings: FrontSettings }) => solves(input) * frontCost(input.settings),
  run: ({ settings, ...request }) =>
    alongBoundary(`front-${settings.transform}`, request, () =>
      premiumValuation(request.contract, request.detail, frontFixing(request.contract, settings)),
    ),
});

const front =
  (transform: TransformName): Method =>
  (request, { scheme, nodes, steps, width }) =>
    onFront({ ...request, settings: { transform, isExplicit: scheme === "explicit", nodes, steps, width } });

const onLattice = task({
  name: "american lattice",
  cost: (input: Request & { readonly lattice: Lattice }) =>
    solves(input) * latticeCost(input.contract, input.exercise, input.lattice),
  run: ({ contract, exercise, detail, lattice }) =>
    limitValuation(contract, exercise, detail) ?? latticeValuation(contract, exercise, lattice, detail),
});

const lattice =
  (name: Lattice["name"]): Method =>
  (request, { depth }) =>
    onLattice({ ...request, lattice: { name, depth } });

/** In the order that the reference lists them. The first is the default. */
export const METHODS = {
  auto: ({ contract, exercise, detail }, { accuracy }) => automatic({ contract, exercise, detail, accuracy }),
  integral: (request, { accuracy }) => integral({ ...request, accuracy }),
  grid: (request, options) => onGrid({ ...request, settings: chosenGrid(options) }),
  "front-nielsen": front("nielsen"),
  "front-company": front("company"),
  crr: lattice("crr"),
  trinomial: lattice("trinomial"),
  ckl: lattice("ckl"),
  mellin: (request) => mellin(request),
  lsm: simulatedMethod("lsm"),
  interpolated: simulatedMethod("interpolated"),
} satisfies Record<string, Method>;

export const ALL_METHODS = { ...METHODS, ...APPROXIMATIONS };

export type MethodName = keyof typeof ALL_METHODS;
