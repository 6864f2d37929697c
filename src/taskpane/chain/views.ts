import { type Chart, type ChartView, GREY, spread } from "../charts/chart";
import { figure, percent } from "../figures";
import type { Smile, SmilePoint, Surface } from "./surface";

const VOL_AXIS = { title: "Implied vol, %" };

const isOutside = ({ type, strike }: SmilePoint, forward: number): boolean => (type === "call") === strike > forward;

const distanceOf = ({ strike }: SmilePoint, forward: number): number => Math.abs(Math.log(strike / forward));

const nearestTheMoney = ({ forward, points }: Smile): SmilePoint =>
  points.reduce((best, point) => (distanceOf(point, forward) < distanceOf(best, forward) ? point : best));

/** Over a standard deviation in the money, a vol rests on a few cents, and its scatter would flatten the chart. */
function shownPoints(smile: Smile): SmilePoint[] {
  const { forward, years, points } = smile;
  const nearest = nearestTheMoney(smile);
  const reach = Math.max(nearest.vol * Math.sqrt(years), distanceOf(nearest, forward));
  return points.filter((point) => isOutside(point, forward) || distanceOf(point, forward) <= reach);
}

/** Puts under the forward and calls over it, or the other side where that is all there is. In order of strike. */
function curveOf(smile: Smile): SmilePoint[] {
  const byStrike = new Map<number, SmilePoint>();
  for (const point of shownPoints(smile))
    if (isOutside(point, smile.forward) || !byStrike.has(point.strike)) byStrike.set(point.strike, point);
  return [...byStrike.values()].sort((lower, higher) => lower.strike - higher.strike);
}

/** In percent, on the line between two strikes. `null` outside the curve. */
function volAt(curve: readonly SmilePoint[], strike: number): number | null {
  const next = curve.findIndex((point) => point.strike >= strike);
  const [below, above] = [curve[next - 1], curve[next]];
  if (above?.strike === strike) return 100 * above.vol;
  if (!below || !above) return null;
  return 100 * (below.vol + ((above.vol - below.vol) * (strike - below.strike)) / (above.strike - below.strike));
}

const daysOf = (years: number): number => Number((365 * years).toFixed(2));

function smileChart(smile: Smile): Chart {
  const curve = curveOf(smile);
  const strikes = curve.map(({ strike }) => strike);
  const sideOf = (wanted: string): (number | null)[] => {
    const shown = shownPoints(smile).filter(({ type }) => type === wanted);
    const vols = new Map(shown.map(({ strike, vol }) => [strike, 100 * vol]));
    return strikes.map((strike) => vols.get(strike) ?? null);
  };
  return {
    x: { title: "Strike", values: strikes },
    y: VOL_AXIS,
    series: [
      { label: "Smile", values: curve.map(({ vol }) => 100 * vol), look: "edge", color: GREY },
      { label: "Puts", values: sideOf("put"), look: "rings", color: 1 },
      { label: "Calls", values: sideOf("call"), look: "points", color: 0 },
    ],
    marks: [{ x: smile.forward, label: "Forward" }],
    finding: `${smile.label}: ${figure(daysOf(smile.years))} days, forward ${figure(smile.forward, 6)}. The line follows the options out of the money. Those deep in the money are left out.`,
  };
}

const MOST_COMPARED = 4;

/** How strikes of different expiries are put on one axis. In standard deviations, near and far smiles are as wide. */
const SCALES = {
  "Standard deviations": {
    title: "Standard deviations from the forward",
    places: spread(-3, 2, 101),
    centre: 0,
    shareAt: (place: number, deviation: number) => Math.exp(place * deviation),
  },
  "% of forward": {
    title: "Strike, % of forward",
    places: spread(75, 125, 101),
    centre: 100,
    shareAt: (place: number) => place / 100,
  },
};

function comparedChart(smiles: readonly Smile[], scale: keyof typeof SCALES): Chart {
  const { title, places, centre, shareAt } = SCALES[scale];
  const picks = new Set(spread(0, smiles.length - 1, MOST_COMPARED).map(Math.round));
  const curves = [...picks].map((pick) => {
    const smile = smiles[pick];
    const [curve, deviation] = [curveOf(smile), nearestTheMoney(smile).vol * Math.sqrt(smile.years)];
    return { label: smile.label, at: (place: number) => volAt(curve, smile.forward * shareAt(place, deviation)) };
  });
  const reachedBy = (count: number): number[] =>
    places.filter((place) => curves.filter(({ at }) => at(place) !== null).length >= count);
  // One expiry may be quoted far wider than the rest, and showing all of it would squeeze them.
  const common = [...(reachedBy(2).length > 1 ? reachedBy(2) : reachedBy(1)), centre];
  const step = places[1] - places[0];
  const shown = spread(Math.min(...common) - step, Math.max(...common) + step, places.length, centre);
  return {
    x: { title, values: shown },
    y: VOL_AXIS,
    series: curves.map(({ label, at }) => ({ label, values: shown.map(at) })),
    marks: [{ x: centre, label: "Forward" }],
    finding: `${curves.length} of the ${smiles.length} smiles, from the first expiry to the last.`,
  };
}

function termChart({ terms }: Surface): Chart {
  const known = terms.filter(({ atmVol }) => atmVol !== null);
  if (known.length === 0) throw new Error("No expiry has a vol near its forward.");
  const [first, last] = [known[0], known[known.length - 1]];
  const told = ({ atmVol, years }: typeof first): string => `${percent(atmVol!)} at ${figure(daysOf(years), 4)} days`;
  return {
    x: {
      title: "Days to expiry",
      values: known.map(({ years }) => daysOf(years)),
      isLog: last.years > 20 * first.years,
    },
    y: VOL_AXIS,
    series: [{ label: "At the money", values: known.map(({ atmVol }) => 100 * atmVol!), look: "dotted" }],
    finding: `The vol at the forward is ${told(first)}${last === first ? "" : ` and ${told(last)}`}.`,
  };
}

/** The charts of a chain that has been priced. */
export function viewsOf(surface: Surface): ChartView[] {
  const { smiles, subject } = surface;
  const view = (title: string, draw: (choice: string) => Chart, choice?: ChartView["choice"]): ChartView => ({
    title,
    choice,
    dependsOn: [],
    compute: async (_, chosen) => ({ ...draw(chosen), subject }),
  });
  const expiries = { label: "Expiry", values: smiles.map(({ label }) => label) };
  const scales = { label: "Strikes in", values: Object.keys(SCALES) };
  const compared = view("Expiries compared", (scale) => comparedChart(smiles, scale as keyof typeof SCALES), scales);
  return [
    view("Smile", (chosen) => smileChart(smiles.find(({ label }) => label === chosen)!), expiries),
    view("Term structure", () => termChart(surface)),
    ...(smiles.length > 1 ? [compared] : []),
  ];
}
