import { RandomStream } from "../../src/engine/math/random.ts";

function draw(count, seed, make) {
  const stream = new RandomStream(seed, 0);
  const between = (low, high) => low + (high - low) * stream.uniform();
  return Array.from({ length: count }, () => make(between));
}

// Whole days, because QuantLib's engines take dates.
const wholeDays = (days) => Math.round(days) / 365;

/** Strike 100, spot 80 to 120, 30 days to 3 years, vol 10% to 60%, rate 0 to 10%, yield 0 to 8%, calls and puts. */
export const everydayOptions = (count, seed = 1) =>
  draw(count, seed, (between) => ({
    side: between(0, 1) < 0.5 ? 1 : -1,
    spot: between(80, 120),
    strike: 100,
    years: wholeDays(between(30, 1095)),
    rate: between(0, 0.1),
    dividendYield: between(0, 0.08),
    vol: between(0.1, 0.6),
    dividends: [],
    dividendModel: "spot",
  }));

/** Out of the money to a log moneyness of 3, 1 day to 10 years, vol 1% to 200%, and within 30 deviations. */
export const wingOptions = (count, seed = 1) =>
  draw(count, seed, (between) => {
    const side = between(0, 1) < 0.5 ? 1 : -1;
    const years = wholeDays(Math.exp(between(0, Math.log(3650))));
    const vol = Math.exp(between(Math.log(0.01), Math.log(2)));
    const distance = between(0, Math.min(3, 30 * vol * Math.sqrt(years)));
    return { side, spot: 100, strike: 100 * Math.exp(side * distance), years, rate: 0, dividendYield: 0, vol };
  });

/** An option as the peers read it. */
export const peerRow = ({ side, spot, strike, years, rate, dividendYield, vol }, ...rest) => [
  side,
  spot,
  strike,
  years,
  rate,
  dividendYield,
  vol,
  ...rest,
];

/** Spot half to twice the strike, 1 day to 10 years, vol 5% to 150%, rate -2% to 15%, yield -2% to 12%. */
export const stretchedOptions = (count, seed = 1) =>
  draw(count, seed, (between) => ({
    side: between(0, 1) < 0.5 ? 1 : -1,
    spot: 100 * 2 ** between(-1, 1),
    strike: 100,
    years: wholeDays(between(1, Math.sqrt(3650)) ** 2),
    rate: between(-0.02, 0.15),
    dividendYield: between(-0.02, 0.12),
    vol: between(0.05, 1.5),
  }));
