// The stored references of make-greeks.js, and how far the product is from them. The tests and the benchmark share this.
import { readdirSync, readFileSync } from "node:fs";

const FOLDER = new URL("../fixtures/greeks/", import.meta.url);
const NAMES = ["price", "delta", "gamma", "vega", "theta", "rho"];
/** From a plain derivative to what a cell shows: per point of vol and rate, and per day. */
const SHOWN = { price: 1, delta: 1, gamma: 1, vega: 0.01, theta: 1 / 365, rho: 0.01 };

export const KINDS = readdirSync(FOLDER).map((file) => file.replace(".jsonl", ""));

export const casesOf = (kind) =>
  readFileSync(new URL(`${kind}.jsonl`, FOLDER), "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

/** What the manual promises under accuracy=standard, in the units of a cell. */
export function targetOf(name, value, { spot, strike }) {
  const level = Math.max(spot, strike);
  if (name === "price") return 1e-5 * level;
  if (name === "delta") return 1e-3;
  const floor = { gamma: 0.01 / level, vega: 1e-5 * level, theta: 1e-6 * level, rho: 1e-5 * level }[name];
  return Math.max(0.01 * Math.abs(value), floor);
}

/** The zero rates of an option with forward rates, as a cell holds them. */
function curveOf({ rate, forwards }) {
  let accrued = 0;
  const points = forwards.map(([end, excess], period) => {
    accrued += excess * (end - (forwards[period - 1]?.[0] ?? 0));
    return `${end}y: ${(rate + accrued / end).toFixed(12)}`;
  });
  return points.join("; ");
}

/** The formula and arguments that give an option's price and Greeks. */
export function callOf(option, ...settings) {
  const { type, spot, strike, years, rate, vol, dividendYield = 0, dividends = null, surface } = option;
  const { exercise = "american", isEscrowed } = option;
  const options = [`show=${NAMES}`, ...settings];
  if (isEscrowed) options.push("dividendModel=escrowed");
  const isClosed = exercise === "european" && !surface;
  if (!isClosed) options.push(Number(exercise) ? `exercise=bermudan; dates=${exercise}` : `exercise=${exercise}`);
  const terms = [type, spot, strike, years, option.forwards ? curveOf(option) : rate];
  if (surface) return ["LOCALVOL.PRICE", [...terms, [surface], dividendYield, options.join("; ")]];
  return [isClosed ? "BS.PRICE" : "AMER.PRICE", [...terms, vol, dividendYield, dividends, options.join("; ")]];
}

/** Each value's error as a share of its target. A refusal is infinitely far out. */
export async function sharesOfTarget(evaluate, { option, reference }, ...settings) {
  const [row] = await evaluate(...callOf(option, ...settings));
  return Object.fromEntries(
    NAMES.map((name, column) => {
      const exact = SHOWN[name] * reference[name];
      const error = typeof row[column] === "number" ? Math.abs(row[column] - exact) : Infinity;
      return [name, error / targetOf(name, exact, option)];
    }),
  );
}
