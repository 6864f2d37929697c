// Which of a table's roots a stated spot belongs to.
import { median } from "../../engine/market/quotes";
import { badInput, rounded } from "../../refusal";
import type { Series } from "./series";

/** SPX and SPXW, or XYZ and the adjusted XYZ1, are on one underlying. */
export function areRelated(first: string, second: string): boolean {
  const [shorter, longer] = first.length <= second.length ? [first, second] : [second, first];
  return longer.startsWith(shorter) && /^(?:[WPQ]|PM|\d|-\w+)?$/.test(longer.slice(shorter.length));
}

/** The spot in the rows of the first expiry that has one. */
export function spotInColumn(family: readonly Series[]): number | undefined {
  const spots = family.map(({ listings }) => listings.map(({ spot }) => spot).filter(Boolean)).find((all) => all[0]);
  return spots && median(spots);
}

/** As a share: two expiries whose rows give spots further apart than this have underlyings of their own. */
const SAME_SPOT = 0.02;

/** One root's expiries, parted where their rows give another spot, as those of options on several futures do. */
export function partedBySpot(family: readonly Series[]): Series[][] {
  const parts: { spot?: number; series: Series[] }[] = [];
  for (const series of family) {
    const spot = spotInColumn([series]);
    const part = parts.find((one) => !spot || !one.spot || Math.abs(spot / one.spot - 1) < SAME_SPOT);
    if (part) part.series.push(series);
    else parts.push({ spot, series: [series] });
  }
  return parts.map(({ series }) => series);
}

export interface Root {
  /** Its live series, in order of expiry. */
  readonly series: readonly Series[];
  /** The spot that its calls and puts imply, if they do. */
  readonly implied?: number;
}

/** In log terms: a spot this far from the quotes is not the underlying's, and one this near serves any root. */
const FAR = Math.log(2);
const NEAR = 0.005;

const distance = (spot: number, { implied }: Root): number => (implied ? Math.abs(Math.log(spot / implied)) : Infinity);

/** One spot for the whole table is that of the root whose quotes are nearest it, and of that root's relatives. */
function belongsTo(spot: number, root: Root, roots: readonly Root[]): boolean {
  const isRelated = (other: Root): boolean => areRelated(other.series[0].root, root.series[0].root);
  const nearest = roots.reduce((best, other) => (distance(spot, other) < distance(spot, best) ? other : best));
  if (!nearest.implied) return roots.every(isRelated);
  return isRelated(nearest) || distance(spot, root) < NEAR;
}

/** The spot that the caller or the table gives for each root. An adjusted root may be on another scale, and goes without. */
export function statedSpots(roots: readonly Root[], given?: number, inTitle?: number): (number | undefined)[] {
  return roots.map((root, place) => {
    const own = (spot?: number): number | undefined => (spot && belongsTo(spot, root, roots) ? spot : undefined);
    const firm = own(given) ?? spotInColumn(root.series);
    const spot = firm ?? own(inTitle);
    if (!spot || !root.implied || distance(spot, root) < FAR) return spot;
    const isAnothers = roots.some((other) => distance(spot, other) < FAR);
    if (!firm || isAnothers || (place > 0 && firm !== given)) return undefined;
    throw badInput(
      `spot ${firm} is far from the ${rounded(root.implied, 5)} that the quotes imply. Check it, and the units of the strikes and prices.`,
    );
  });
}
