// Prices of the corners of early exercise that need no grid. They share no code with the product.

const density = (x) => Math.exp(-0.5 * x * x) / Math.sqrt(2 * Math.PI);

/** The normal distribution by its Taylor series, to about 1e-15. */
export function normal(x) {
  if (Math.abs(x) > 8.5) return x > 0 ? 1 : 0;
  let sum = x;
  for (let term = x, order = 3; Math.abs(term) > 1e-17 * Math.abs(sum); order += 2) sum += term *= (x * x) / order;
  return 0.5 + sum * density(x);
}

export function blackScholes({ type, spot, strike, years, rate, vol, dividendYield = 0 }) {
  const side = type === "call" ? 1 : -1;
  const [stock, cash] = [spot * Math.exp(-dividendYield * years), strike * Math.exp(-rate * years)];
  const deviation = vol * Math.sqrt(years);
  const d1 = Math.log(stock / cash) / deviation + deviation / 2;
  return side * (stock * normal(side * d1) - cash * normal(side * (d1 - deviation)));
}

export function simpson(valueAt, from, to, intervals = 200) {
  const width = (to - from) / intervals;
  let sum = valueAt(from) + valueAt(to);
  for (let point = 1; point < intervals; point++) sum += (point % 2 ? 4 : 2) * valueAt(from + point * width);
  return (sum * width) / 3;
}

const heldOverDividend = (option, spot) => {
  const [[when, amount]] = option.dividends;
  return blackScholes({ ...option, spot: spot - amount, years: option.years - when });
};

/** The spot over which a call with one dividend is exercised before it, or 100 strikes if there is none under that. */
export function criticalSpot(option) {
  let [low, high] = [option.strike, 100 * option.strike];
  while (high - low > 1e-13 * high) {
    const middle = (low + high) / 2;
    if (middle - option.strike > heldOverDividend(option, middle)) high = middle;
    else low = middle;
  }
  return low;
}

/** An American call with one near dividend and no yield: the mean of the better choice, split at the critical spot. */
export function oneDividendCall(option) {
  const { spot, strike, rate, vol, dividends } = option;
  const [[when]] = dividends;
  const [deviation, drift] = [vol * Math.sqrt(when), (rate - 0.5 * vol * vol) * when];
  const spotAt = (z) => spot * Math.exp(drift + deviation * z);
  const kink = Math.max(-9, Math.min(9, (Math.log(criticalSpot(option) / spot) - drift) / deviation));
  const held = simpson((z) => density(z) * heldOverDividend(option, spotAt(z)), -9, kink, 600);
  return Math.exp(-rate * when) * (held + simpson((z) => density(z) * (spotAt(z) - strike), kink, 9, 600));
}

/** The best European price over every exercise date. An American option is worth more by a term in vol². */
export function bestFixedDate(option) {
  const priceAt = (share) => blackScholes({ ...option, years: Math.max(1e-12, share) * option.years });
  let best = 0;
  for (let width = 1 / 100; width > 1e-7; width /= 50) {
    const shares = Array.from({ length: 201 }, (_, at) => Math.max(0, Math.min(1, best + (at - 100) * width)));
    const prices = shares.map(priceAt);
    best = shares[prices.indexOf(Math.max(...prices))];
  }
  return priceAt(best);
}

/** With no vol: the best of that many equally spaced dates, as the spot grows and pays its dividends. */
export function bestOnCertainPath({ type, spot, strike, years, rate, dividendYield, dividends }, dates) {
  const carry = rate - dividendYield;
  let best = 0;
  for (let date = 1; date <= dates; date++) {
    const time = (years * date) / dates;
    const paid = dividends.reduce((sum, [when, cash]) => sum + (when <= time ? cash * Math.exp(-carry * when) : 0), 0);
    const gain = (spot - paid) * Math.exp(carry * time) - strike;
    best = Math.max(best, (type === "call" ? gain : -gain) * Math.exp(-rate * time));
  }
  return best;
}

/** A price and its plain Greeks by central differences. `bump` is a share of how far each input moves to bend the price. */
export function differenced(priceOf, option, { bump = 2e-3, horizon = option.years, spotStep } = {}) {
  const { spot, years, rate, vol } = option;
  const price = priceOf(option);
  const step = spotStep ?? bump * spot * vol * Math.sqrt(horizon);
  const [low, high] = [spot - step, spot + step].map((moved) => priceOf({ ...option, spot: moved }));
  const slope = (changeBy, size) =>
    (priceOf({ ...option, ...changeBy(size) }) - priceOf({ ...option, ...changeBy(-size) })) / (2 * size);
  const closeness = bump * Math.sqrt(horizon / years);
  const aged = (shift) => ({
    years: years - shift,
    dividends: option.dividends?.map(([when, amount]) => [when - shift, amount]),
  });
  return {
    price,
    delta: (high - low) / (2 * step),
    gamma: (high - 2 * price + low) / (step * step),
    vega: slope((shift) => ({ vol: vol + shift }), 0.1 * closeness * vol),
    theta: slope(aged, bump * horizon),
    rho: slope((shift) => ({ rate: rate + shift }), 0.01 * closeness * Math.max(vol, 0.1)),
  };
}
