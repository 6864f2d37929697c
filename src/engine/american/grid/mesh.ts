import { CALL, type Contract, type Exercise } from "../../market/contract";
import { hasSpotDrops, lessEscrow, presentValue } from "../../market/dividends";
import { type MeshShape, NARROWEST_PACKING } from "../../grid/mesh";
import type { GridSettings } from "../../grid/problem";
import { convectionOf } from "../../grid/schemes";
import { boundaryCount, mostPatientPutRates, perpetualPutPower } from "../region";
import { strikeSway } from "./on-curves";

/** A mesh's shape and its drift. Bumped contracts are solved on the same one, so that its error cancels. */
export interface VanillaMesh extends MeshShape {
  readonly drift: number;
}

/** The payoff's kink. A dividend on the expiry date moves it, unless a call is exercised just before. */
export function strikeAtExpiry(contract: Contract, exercise: Exercise): number {
  const last = contract.dividends.at(-1);
  if (last?.years !== contract.years) return contract.strike;
  if (contract.side === CALL && exercise === "american") {
    return contract.dividendModel === "spot"
      ? contract.strike
      : Math.max(contract.strike - last.amount, 1e-3 * contract.strike);
  }
  return contract.dividendModel === "spot" ? contract.strike + last.amount : contract.strike;
}

type MeshSettings = Pick<GridSettings, "width" | "packing" | "spacing" | "scheme" | "upwind">;

// In deviations: the value that gave the least worst error over everyday options.
const PACKING = 1.1;

/** In deviations over the option's life: a drift that leaves the spot's path all but certain. */
const STEEP_DRIFT = 12;

export const hasSteepDrift = ({ years, rate, dividendYield, vol }: Contract): boolean =>
  Math.abs(rate - dividendYield) * Math.sqrt(years) > STEEP_DRIFT * vol;

/**
 * The nodes for a path that is all but certain, and ends far from the strike. They stay beside it: packed at the strike,
 * they would be too far apart where the date of exercise is decided.
 */
function alongForward(contract: Contract, reach: number, strike: number): VanillaMesh | undefined {
  const { years, dividends } = contract;
  const drift = contract.rate - contract.dividendYield;
  const forward = lessEscrow(contract).spot * Math.exp(drift * years);
  const paid = hasSpotDrops(contract) ? presentValue(dividends, drift, 0) / contract.spot : 0;
  const below = 2 * reach - Math.log(Math.max(0, 1 - 1.5 * paid * Math.exp(reach)));
  const above = 2 * reach + paid / 2;
  const toStrike = Math.log(strike / forward);
  if (!(toStrike < -below || toStrike > above) || below === Infinity) return undefined;
  const [least, most] = [below, above].map((distance) => Math.max(distance, NARROWEST_PACKING));
  return { anchor: forward, below: least, above: most, packing: Math.max(least, most), drift };
}

/** Chooses where a vanilla's nodes go. It changes with the spot only in jumps, so a ladder of spots shares one mesh. */
export function vanillaMesh(contract: Contract, exercise: Exercise, settings: MeshSettings, leeway = 0): VanillaMesh {
  const { side, years, vol, dividends } = contract;
  const carry = contract.rate - contract.dividendYield;
  const deviation = vol * Math.sqrt(years);
  const anchor = strikeAtExpiry(contract, exercise);
  const isConcentrated = settings.spacing === "concentrated";
  // Nodes follow the forward, so that drift cannot carry the kink out of the packed part. The exception is a kink that
  // drifts into the exercise region, where the boundary pins it.
  const isPinned = exercise === "american" && side * carry < 0;
  // A scheme that is chosen for its treatment of drift would have none to treat on a mesh that moved.
  const drift = isConcentrated && !isPinned && convectionOf(settings) === "upwind" ? carry : 0;

  const spotPlace = Math.log(lessEscrow(contract).spot / anchor) + drift * years;
  const [spotBelow, spotAbove] = [leeway - spotPlace, leeway + spotPlace].map(
    (distance) => deviation * Math.max(0, Math.ceil(distance / deviation - 1)),
  );
  const leftDrift = (carry - drift) * years;
  const reach = settings.width * deviation;
  let below = reach + spotBelow + Math.max(0, isPinned ? leftDrift : Math.abs(leftDrift));
  let above = reach + spotAbove + Math.max(0, isPinned ? -leftDrift : Math.abs(leftDrift));
  // On a mesh at rest the kink travels, and the packed part must cover its path.
  const travel = isPinned ? 0 : Math.abs(leftDrift);
  let packing = Math.max((settings.packing ?? PACKING) * deviation, travel);
  const patient = mostPatientPutRates(contract);

  if (dividends.length > 0) {
    // Each dividend moves the kink. A spot that has dropped must still find nodes under it, and if the dividends can
    // take it to 0, they reach well under one dividend.
    const paid = (Math.exp(Math.abs(carry) * years) * dividends.reduce((sum, { amount }) => sum + amount, 0)) / anchor;
    const shift = Math.log1p(paid);
    const lowest = Math.exp(-below);
    packing = Math.max(packing, shift / 2);
    above += shift;
    below = -Math.log(Math.max(lowest - paid, Math.min(lowest, paid / dividends.length) / 8));
  } else if (exercise === "american" && boundaryCount(contract) === 1 && patient.rate > 0) {
    // The perpetual option bounds this one: past its boundary exercise is certain, and its value dies away on the other side.
    const power = perpetualPutPower(patient.rate, patient.dividendYield, vol);
    const inTheMoney = 1.1 * Math.log1p(1 / power) + Math.abs(drift) * years;
    const outOfTheMoney = (settings.width * settings.width) / power + (side === CALL ? spotBelow : spotAbove);
    below = Math.min(below, side === CALL ? outOfTheMoney : inTheMoney);
    above = Math.min(above, side === CALL ? inTheMoney : outOfTheMoney);
    packing = Math.max(PACKING / Math.hypot(1 / deviation, power / 2), travel);
  }
  const atLeast = (distance: number): number => Math.max(distance, NARROWEST_PACKING);
  const sway = exercise === "european" ? 0 : strikeSway(contract);
  return {
    anchor,
    below: atLeast(below + sway),
    above: atLeast(above + sway),
    packing: isConcentrated ? atLeast(Math.max(packing, sway)) : Infinity,
    drift,
  };
}

/** The mesh for a price at the contract's own spot, where no other part of the solution is wanted. */
export function meshForSpot(contract: Contract, exercise: Exercise, settings: MeshSettings): VanillaMesh {
  const mesh = vanillaMesh(contract, exercise, settings);
  if (mesh.drift === 0 || exercise === "european" || !hasSteepDrift(contract)) return mesh;
  return alongForward(contract, settings.width * contract.vol * Math.sqrt(contract.years), mesh.anchor) ?? mesh;
}
