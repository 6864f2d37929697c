import { densityAt, moneynessOfDelta, volAt } from "../../engine/market/surface/point";
import { type Section, varianceAt } from "../../engine/market/surface/surface";
import { type Chart, type ChartView, GREY, type Series, spread } from "../charts/chart";
import { figure, percent } from "../figures";
import { daysOf, type Expiry, type Explored, type FittedQuote } from "./explored";

const POINTS = 161;

/** In percent. `null` where a wing has run out of variance. */
export const pointsOfVol = (section: Section, moneyness: number): number | null =>
  varianceAt(section, moneyness).value > 0 ? 100 * volAt(section, moneyness).vol : null;

const fittedAt = ({ section }: Expiry, strike: number): number | null =>
  pointsOfVol(section, Math.log(strike / section.forward));

const forwardMark = ({ section }: Expiry): Chart["marks"] => [{ x: section.forward, label: "Forward" }];

const told = ({ label, section }: Expiry): string =>
  `${label}: ${figure(daysOf(section.years))} days, forward ${figure(section.forward, 6)}.`;

/** The strikes between which the spot ends in all but about one case in a thousand on either side. */
function likelyStrikes({ section }: Expiry): [low: number, high: number] {
  const [low, high] = [-1e-3, 1e-3].map((delta) => section.forward * Math.exp(moneynessOfDelta(section, delta)));
  return [low, high];
}

/** A strike with two quotes, as two roots give it, shows the tighter. */
function quotesByStrike({ quotes }: Expiry): Map<number, FittedQuote> {
  const widthOf = ({ bidVol, askVol }: FittedQuote): number => (askVol ?? 1e3) - (bidVol ?? -1e3);
  const widestFirst = [...quotes].sort((first, second) => widthOf(second) - widthOf(first));
  return new Map(widestFirst.map((quote) => [quote.strike, quote]));
}

function barsOf(expiry: Expiry, strikes: readonly number[], baseAt: (strike: number) => number): Series[] {
  const quotes = quotesByStrike(expiry);
  const sideOf = (side: "bidVol" | "askVol"): (number | null)[] =>
    strikes.map((strike) => {
      const vol = quotes.get(strike)?.[side];
      return vol ? 100 * vol - baseAt(strike) : null;
    });
  return [
    { label: "Bid", values: sideOf("bidVol"), look: "ends", color: 1 },
    { label: "Ask", values: sideOf("askVol"), look: "ends", color: 2 },
  ];
}

const SPREAD_SHADE = { label: "Bid to ask", from: 1, to: 2 };

/** Those with a bid, where there are some: an ask of one tick far out stands for any vol. */
function quotedStrikes({ quotes }: Expiry): number[] {
  const bid = quotes.filter(({ bidVol }) => bidVol);
  const [first, last] = [(bid[0] ?? quotes[0]).strike, (bid.at(-1) ?? quotes.at(-1)!).strike];
  return [...new Set(quotes.map(({ strike }) => strike))].filter((strike) => strike >= first && strike <= last);
}

function insideText({ quotes }: Expiry): string {
  const twoSided = quotes.filter(({ bid, ask }) => bid && ask && bid <= ask);
  const inside = twoSided.filter(({ edge }) => edge === 0).length;
  return twoSided.length > 0 ? ` The fit is inside ${inside} of its ${twoSided.length} spreads out of the money.` : "";
}

function smileChart(expiry: Expiry): Chart {
  const { quotes, knots, section } = expiry;
  const listed = quotes.length > 0 ? quotedStrikes(expiry) : knots;
  const [first, last] = listed.length > 1 ? [listed[0], listed.at(-1)!] : likelyStrikes(expiry);
  const strikes = spread(Math.min(first, section.forward), Math.max(last, section.forward), POINTS, ...listed);
  const curve: Series = { label: "Surface", values: strikes.map((strike) => fittedAt(expiry, strike)), look: "thin" };
  const atKnots = curve.values.map((vol, at) => (knots.includes(strikes[at]) ? vol : null));
  return {
    x: { title: "Strike", values: strikes, restsOn: listed },
    y: { title: "Implied vol, %" },
    series: [
      curve,
      ...(quotes.length > 0
        ? barsOf(expiry, strikes, () => 0)
        : [{ label: "Knots", values: atKnots, look: "points" } as const]),
    ],
    shade: quotes.length > 0 ? SPREAD_SHADE : undefined,
    marks: forwardMark(expiry),
    finding: told(expiry) + insideText(expiry),
  };
}

/** An index's spreads are thinner than the smile's own line, so they are also shown with the smile taken off. */
function spreadsChart(expiry: Expiry): Chart {
  if (expiry.quotes.length === 0) throw new Error("This expiry has no quote out of the money.");
  const strikes = quotedStrikes(expiry);
  return {
    x: { title: "Strike", values: strikes },
    y: { title: "Vol points from the surface" },
    series: [
      { label: "Surface", values: strikes.map(() => 0), look: "thin" },
      ...barsOf(expiry, strikes, (strike) => fittedAt(expiry, strike)!),
    ],
    shade: SPREAD_SHADE,
    marks: forwardMark(expiry),
    finding: `${told(expiry)} A bar wholly above the line is rich, and one below it is cheap.`,
  };
}

function densityChart(expiry: Expiry): Chart {
  const { section } = expiry;
  const { forward, years } = section;
  const strikes = spread(...likelyStrikes(expiry), POINTS);
  const { vol } = volAt(section, 0);
  const deviation = vol * Math.sqrt(years);
  const places = strikes.map((strike) => Math.log(strike / forward));
  // Per 1% of the forward, so that the numbers are alike for any price.
  const implied = places.map((place) => forward * densityAt(section, place));
  const lognormal = places.map(
    (place) => Math.exp(-place - (place / deviation + deviation / 2) ** 2 / 2) / (deviation * Math.sqrt(2 * Math.PI)),
  );
  const likeliest = strikes[implied.indexOf(Math.max(...implied))];
  return {
    x: { title: "Spot at expiry", values: strikes },
    y: { title: "Chance per 1% of forward, %" },
    series: [
      { label: "Implied", values: implied },
      { label: `Lognormal at ${percent(vol)}`, values: lognormal, look: "dashed", color: GREY },
    ],
    marks: forwardMark(expiry),
    finding: `${told(expiry)} The likeliest level is about ${figure(likeliest, 4)}. These are the chances that the prices imply, not a forecast.`,
  };
}

function byExpiry({ expiries }: Explored): Chart["x"] {
  const values = expiries.map(({ section }) => daysOf(section.years));
  return { title: "Days to expiry", values, isLog: values.at(-1)! > 20 * values[0] };
}

function fromFirstToLast(days: readonly number[], values: readonly number[], unit: string): string {
  const at = (index: number): string => `${figure(values.at(index)!)}${unit} at ${figure(days.at(index)!, 4)} days`;
  return days.length > 1 ? `${at(0)} and ${at(-1)}` : at(0);
}

function termChart(explored: Explored): Chart {
  const x = byExpiry(explored);
  const vols = explored.expiries.map(({ section }) => 100 * volAt(section, 0).vol);
  const years = [0, ...explored.expiries.map(({ section }) => section.years)];
  const forwardVols = vols.map((vol, at) => {
    const gained = vol ** 2 * years[at + 1] - (vols[at - 1] ?? 0) ** 2 * years[at];
    return gained >= 0 ? Math.sqrt(gained / (years[at + 1] - years[at])) : null;
  });
  return {
    x,
    y: { title: "Implied vol, %" },
    series: [
      { label: "At the money", values: vols, look: "dotted" },
      { label: "From the expiry before", values: forwardVols, look: "points" },
    ],
    finding: `The vol at the forward is ${fromFirstToLast(x.values, vols, "%")}. An event such as earnings shows as a high vol from the expiry before.`,
  };
}

function skewChart(explored: Explored): Chart {
  const x = byExpiry(explored);
  const skews = explored.expiries.map(({ section }) => volAt(section, 0).slope);
  return {
    x,
    y: { title: "Vol points per 1% of strike" },
    series: [{ label: "Skew at the money", values: skews, look: "dotted" }],
    finding: `The skew is ${fromFirstToLast(x.values, skews, "")}. Below 0, lower strikes have higher vols.`,
  };
}

export function viewsOf(explored: Explored): ChartView[] {
  const { expiries, subject } = explored;
  const ofAll = (title: string, draw: (all: Explored) => Chart): ChartView => ({
    title,
    dependsOn: [],
    compute: async () => ({ ...draw(explored), subject }),
  });
  const ofOne = (title: string, draw: (expiry: Expiry) => Chart): ChartView => ({
    title,
    choice: { label: "Expiry", values: expiries.map(({ label }) => label) },
    dependsOn: [],
    compute: async (_, chosen) => ({ ...draw(expiries.find(({ label }) => label === chosen)!), subject }),
  });
  return [
    ofOne("Smile", smileChart),
    ...(explored.quotes.length > 0 ? [ofOne("Spreads about the fit", spreadsChart)] : []),
    ofOne("Implied density", densityChart),
    ofAll("Vol by expiry", termChart),
    ofAll("Skew by expiry", skewChart),
  ];
}
