import type { Greeks, Vanilla } from "../market/contract";

/** The theta that the Black-Scholes equation gives an option that is held. */
export const thetaOfHeld = (
  { spot, rate, dividendYield, vol }: Vanilla,
  { price, delta, gamma }: Pick<Greeks, "price" | "delta" | "gamma">,
): number => rate * price - (rate - dividendYield) * spot * delta - 0.5 * (vol * spot) ** 2 * gamma;
