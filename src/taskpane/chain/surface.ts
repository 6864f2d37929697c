import { dateText } from "../../cells/calendar";
import { type Cell, isCellError } from "../../cells/cell";
import { noAnswer } from "../../refusal";
import { type Bench, numberIn } from "../study/bench";
import type { SelectedChain, Terms } from "./selected-chain";

export interface SmilePoint {
  readonly type: string;
  readonly strike: number;
  readonly vol: number;
}

/** The vols of one root and expiry. */
export interface Smile {
  readonly label: string;
  readonly years: number;
  readonly forward: number;
  readonly points: SmilePoint[];
}

export interface Surface {
  /** Where the chain is, and what it was priced with. */
  readonly subject: string;
  readonly contracts: number;
  /** How many contracts have each kind of note, such as "no quote". */
  readonly notes: readonly (readonly [reason: string, count: number])[];
  /** In order of expiry, as `terms` are. */
  readonly smiles: readonly Smile[];
  readonly terms: readonly { readonly years: number; readonly forward: number; readonly atmVol: number | null }[];
}

/** Runs CHAIN.VOLS and CHAIN.FORWARDS on a chain. Throws their error. */
export async function surfaceOf(bench: Bench, { table, source }: SelectedChain, given: Terms): Promise<Surface> {
  async function rowsOf(name: string, show: string): Promise<Cell[][]> {
    const { exercise, rate, spot, asOf, options } = given;
    const rows = await bench.calculate(name, [table, exercise, rate, spot, asOf, `${options}; show=${show}`]);
    numberIn(rows[0][0]);
    return rows.slice(1);
  }
  const rows = await rowsOf("CHAIN.VOLS", "root,expiry,years,forward,type,strike,vol,note");
  const hasRoots = new Set(rows.map(([root]) => root)).size > 1;
  const smiles = new Map<string, Smile>();
  const notes = new Map<string, number>();
  for (const [root, expiry, years, forward, type, strike, vol, note] of rows) {
    const [reason] = String(note).split(":");
    if (reason) notes.set(reason, (notes.get(reason) ?? 0) + 1);
    if (isCellError(vol)) continue;
    const label = `${dateText(Number(expiry))} ${hasRoots ? String(root) : ""}`.trim();
    if (!smiles.has(label)) smiles.set(label, { label, years: Number(years), forward: Number(forward), points: [] });
    smiles.get(label)!.points.push({ type, strike, vol } as SmilePoint);
  }
  if (smiles.size === 0) throw noAnswer(`No contract has a vol. The first one's note is: ${String(rows[0].at(-1))}`);
  const terms = (await rowsOf("CHAIN.FORWARDS", "years,forward,atmVol"))
    .filter(([years, forward], index, all) => !isCellError(forward) && years !== all[index - 1]?.[0])
    .map(([years, forward, vol]) => ({
      years: Number(years),
      forward: Number(forward),
      atmVol: isCellError(vol) ? null : Number(vol),
    }));
  return {
    subject: `From ${source}: ${given.exercise}, rate ${given.rate}`,
    contracts: rows.length,
    notes: [...notes].sort((first, second) => second[1] - first[1]),
    smiles: [...smiles.values()].sort((first, second) => first.years - second.years),
    terms,
  };
}
