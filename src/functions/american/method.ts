import type { CellError } from "../../cells/cell";
import type { Detail, Valuation } from "../../engine/greeks/valuation";
import type { Contract, Exercise } from "../../engine/market/contract";
import type { ValuesOf } from "../../settings/fields";
import type { Work } from "../core/work";
import type { CONFIDENCE_OPTION, Simulated } from "../core/simulated";
import type { GridOptions } from "./options";

/** What AMER.PRICE asks of a method. */
export interface Request {
  readonly contract: Contract;
  readonly exercise: Exercise;
  readonly detail: Detail;
}

export type MethodOptions = GridOptions & ValuesOf<typeof CONFIDENCE_OPTION>;

/** A price, with whatever else the method gives, or the reason that it does not. */
export type Answer = { readonly price: number } & {
  readonly [Name in keyof (Valuation & Simulated)]?: (Valuation & Simulated)[Name] | CellError;
};

/** One way to value early exercise. It refuses a contract that it cannot handle, and names a method that can. */
export type Method = (request: Request, options: MethodOptions) => Work<Answer>;
