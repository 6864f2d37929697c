import type { ColumnKind } from "./columns";
import type { Frame } from "./frame";
import type { Grid } from "./grid";

/** A table's numbers, with where they stood and what its other columns are. */
export interface Series extends Grid {
  readonly frame: Frame;
  readonly kinds: readonly ColumnKind[];
  /** Whether `columns=` named the series. */
  readonly isInsisted: boolean;
}
