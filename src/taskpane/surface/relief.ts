// The whole surface as a grid of vols, which the view in three dimensions draws.
import { sectionAt } from "../../engine/market/surface/surface";
import { volAt } from "../../engine/market/surface/point";
import { columnName } from "../../host/address";
import type { SheetPlan } from "../../host/sheet-plan";
import { spread } from "../charts/chart";
import { STYLE, TITLE_STYLES } from "../examples/layout";
import { daysOf, type Explored } from "./explored";
import { pointsOfVol } from "./views";

export interface Relief {
  /** Strikes, in percent of the forward. */
  readonly shares: readonly number[];
  readonly days: readonly number[];
  /** In percent, a row for each of the days. */
  readonly vols: readonly (readonly (number | null)[])[];
}

const [STRIKES, TIMES] = [25, 20];

export function reliefOf({ slices }: Explored): Relief {
  const last = slices.at(-1)!.years;
  // At these strikes a few days' wings would tower over the rest.
  const first = slices.length > 2 ? Math.max(slices[1].years, last / 50) : last / 2;
  const middle = sectionAt(slices, Math.sqrt(first * last));
  const reach = Math.min(60, Math.ceil(250 * volAt(middle, 0).vol * Math.sqrt(middle.years)));
  const shares = spread(100 - reach, 100 + reach, STRIKES);
  const times = spread(Math.sqrt(first), Math.sqrt(last), TIMES).map((root) => Math.min(last, root * root));
  const vols = times.map((years) => {
    const section = sectionAt(slices, years);
    return shares.map((share) => pointsOfVol(section, Math.log(share / 100)));
  });
  return { shares, days: times.map(daysOf), vols };
}

export function reliefSheet({ shares, days, vols }: Relief, subject: string): SheetPlan {
  const [right, bottom] = [columnName(shares.length), 4 + days.length];
  return {
    name: "Vol surface grid",
    columnWidths: [72, ...shares.map(() => 60)],
    blocks: {
      A1: [
        ["Vol surface grid"],
        [`${subject}: vols in percent, by days to expiry and by strike in percent of the forward.`],
      ],
      A4: [["Days", ...shares], ...days.map((day, row) => [day, ...vols[row]])],
    },
    styles: [...TITLE_STYLES, [`A4:${right}4`, STYLE.heading], [`A4:${right}${bottom}`, STYLE.money]],
  };
}
