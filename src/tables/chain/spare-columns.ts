// A chain's columns that no role has taken. One of them may yet be the expiry or the underlying.
import type { Assignment } from "../assignments";
import { type SpareColumn, spareColumnsIn } from "../spare-columns";
import type { ChainTable } from "./listing";
import type { ChainRole } from "./roles";

export type { SpareColumn };

/** These may be passed over for a better name, or hold something other than their header suggests. */
const LOOSE: readonly ChainRole[] = ["symbol", "description", "root"];

export const spareColumnsOf = ({ layout }: ChainTable, assignments?: readonly Assignment[]): SpareColumn[] =>
  spareColumnsIn(layout, assignments, LOOSE);
