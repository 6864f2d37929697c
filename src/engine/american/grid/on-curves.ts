// Rates that vary in time, on a grid whose equation has flat ones.
//
// Measured in units that grow by the forward rates' excess over the zero rates, the spot and the value obey the flat
// equation exactly. The curves are then left only in what exercising pays, and today and at expiry the units are 1.
import type { GridEvent } from "../../grid/problem";
import type { Contract } from "../../market/contract";
import { accruedExcess } from "../../market/curves";

/** What one share and one unit of cash count for on the grid at one time. */
export interface Units {
  readonly stock: number;
  readonly cash: number;
}

const PLAIN: Units = { stock: 1, cash: 1 };

export function unitsAt({ curves, years }: Contract, yearsLeft: number): Units {
  if (!curves) return PLAIN;
  const excess = accruedExcess(curves, years - yearsLeft);
  return { stock: Math.exp(-excess.dividendYield), cash: Math.exp(-excess.rate) };
}

/** The furthest that the strike strays on the grid, in log spot. */
export function strikeSway(contract: Contract): number {
  const sways = (contract.curves ?? []).map(({ end }) => unitsAt(contract, contract.years - end));
  return Math.max(0, ...sways.map(({ stock, cash }) => Math.abs(Math.log(cash / stock))));
}

/** The years left at each change of rates. */
export const rateChanges = ({ curves = [], years }: Contract): number[] =>
  curves.slice(0, -1).map(({ end }) => years - end);

/** Where the rates change the exercise boundary sets off afresh, so the time steps do too. */
export const rateChangeEvents = (contract: Contract, others: readonly GridEvent[]): GridEvent[] =>
  rateChanges(contract)
    .filter((yearsLeft) => others.every((event) => Math.abs(event.yearsLeft - yearsLeft) > 1e-9 * contract.years))
    .map((yearsLeft) => ({ yearsLeft, apply() {} }));
