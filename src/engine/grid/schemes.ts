import type { GridSettings, SchemeName } from "./problem";

/**
 * How the drift term is differenced. `upwind` is central except where that loses positivity, `fitted` is Duffy's
 * exponential fitting, and `limited` is Van Leer's flux limiter.
 */
export type Convection = "central" | "upwind" | "fitted" | "limited";

interface Scheme {
  /** The weight on the new time level. */
  readonly implicitness: 0 | 0.5 | 1;
  readonly convection: Convection;
}

const SCHEMES: Record<SchemeName, Scheme> = {
  "crank-nicolson": { implicitness: 0.5, convection: "upwind" },
  implicit: { implicitness: 1, convection: "upwind" },
  explicit: { implicitness: 0, convection: "upwind" },
  "fitted-implicit": { implicitness: 1, convection: "fitted" },
  "fitted-crank-nicolson": { implicitness: 0.5, convection: "fitted" },
  "van-leer": { implicitness: 0.5, convection: "limited" },
};

export const schemeOf = ({ scheme = "crank-nicolson" }: Pick<GridSettings, "scheme">): Scheme => SCHEMES[scheme];

export function convectionOf(settings: Pick<GridSettings, "scheme" | "upwind">): Convection {
  const { convection } = schemeOf(settings);
  return convection === "upwind" && settings.upwind === false ? "central" : convection;
}
