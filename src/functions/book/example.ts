import type { ArgumentValue } from "../../cells/cell";

/** A collar. */
export const BOOK_EXAMPLE: readonly ArgumentValue[] = [
  [
    ["quantity", "type", "strike", "expiry"],
    [100, "stock", "", ""],
    [100, "put", 95, "2027-06-18"],
    [-100, "call", 110, "2027-06-18"],
  ],
  [
    ["underlying", "spot", "rate", "vol"],
    ["XYZ", 100, 0.04, 0.25],
  ],
  "2027-01-04",
];
