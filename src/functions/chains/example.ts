import type { ArgumentValue } from "../../cells/cell";

/** Made-up quotes. The 105 put is bid too high, so that CHAIN.CHECK has something to report. */
export const CHAIN_EXAMPLE: readonly ArgumentValue[] = [
  [
    ["Expiry", "Call Bid", "Call Ask", "Strike", "Put Bid", "Put Ask"],
    ["2027-03-19", 7.7, 7.9, 95, 1.8, 1.9],
    ["2027-03-19", 4.4, 4.6, 100, 3.4, 3.6],
    ["2027-03-19", 2.1, 2.3, 105, 6.6, 6.8],
  ],
  "european",
  0.04,
  100,
  "2026-12-21",
];
