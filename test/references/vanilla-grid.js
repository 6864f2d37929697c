// A slow solver for calls and puts that shares no code with the product, and few choices: its mesh is at rest and packed
// at the spot, it differences in the spot itself, steps by BDF2 and finds the exercise region by policy iteration.

/** Nodes from 0 upwards, with the spot on node `at`. */
function meshOf({ spot, strike, years, rate, dividendYield, vol, dividends }, fineness) {
  const deviation = vol * Math.sqrt(years);
  const packing = Math.max(0.02 * deviation, 0.7 * vol * Math.sqrt(dividends[0]?.[0] ?? years));
  const paid = dividends.reduce((sum, [, amount]) => sum + amount, 0);
  const reach = 6 * deviation + Math.abs(Math.log(spot / strike)) + Math.abs(rate - dividendYield) * years;
  const down = -Math.log(Math.max(Math.exp(-reach) - (2 * paid) / spot, Math.exp(-reach) / 50));
  const [at, over] = [down, reach].map((distance) => fineness * Math.ceil(150 * Math.asinh(distance / packing)));
  const spots = Float64Array.from({ length: at + over + 1 }, (_, node) =>
    node === 0 ? 0 : spot * Math.exp(packing * Math.sinh((node - at) / (150 * fineness))),
  );
  return { spots, at };
}

/** The parabola through three nodes around `spot`. */
function interpolated(spots, values, spot, left) {
  const first = Math.min(left, spots.length - 3);
  const [a, b, c] = spots.subarray(first, first + 3);
  const [slope, next] = [
    (values[first + 1] - values[first]) / (b - a),
    (values[first + 2] - values[first + 1]) / (c - b),
  ];
  return values[first] + (spot - a) * (slope + (first > 0 ? ((spot - b) * (next - slope)) / (c - a) : 0));
}

/** The greater of the values and the gain from exercise, each node taking the mean over its cell of the kink. */
function exerciseOnDate(spots, values, gainAt) {
  const gaps = values.map((value, node) => gainAt(spots[node]) - value);
  for (let node = 0; node < spots.length; node++) {
    const swing = node > 1 && node < spots.length - 1 ? Math.abs(gaps[node + 1] - gaps[node - 1]) / 4 : 0;
    values[node] += Math.abs(gaps[node]) < swing ? (gaps[node] + swing) ** 2 / (4 * swing) : Math.max(gaps[node], 0);
  }
}

/** Solves one implicit step in place, with the rows of `isExercised` held at the floor until that set settles. */
function solveStep({ lower, middle, upper, right, floor, isExercised, ratios }, values, isAmerican) {
  const size = values.length;
  for (let isSettled = false, round = 0; !isSettled && round < size; round++) {
    for (let row = 0, ratio = 0, value = 0; row < size; row++) {
      const pivot = 1 / (middle[row] - lower[row] * ratio);
      ratios[row] = ratio = isExercised[row] ? 0 : upper[row] * pivot;
      values[row] = value = isExercised[row] ? floor[row] : (right[row] - lower[row] * value) * pivot;
    }
    for (let row = size - 2; row >= 0; row--) values[row] -= ratios[row] * values[row + 1];
    isSettled = true;
    for (let row = 0; isAmerican && row < size; row++) {
      const neighbours = lower[row] * values[Math.max(row - 1, 0)] + upper[row] * values[Math.min(row + 1, size - 1)];
      const isBetter =
        floor[row] > 0 && floor[row] > (right[row] - neighbours) / middle[row] + (isExercised[row] ? -1e-12 : 1e-12);
      if (Number(isBetter) !== isExercised[row]) isSettled = false;
      isExercised[row] = Number(isBetter);
    }
  }
}

/** The rate just before a time. `forwards` holds each period's end, and what its rate is over `rate`. */
const forwardUntil = ({ rate, forwards }, time) => rate + (forwards?.find(([end]) => end >= time)[1] ?? 0);

/** Today's price, delta and gamma. `volAt(spot, time)` stands in for the vol if it is given. */
function solve(option, { spots, at }, fineness) {
  const { type, strike, years, rate, dividendYield, vol, dividends, exercise, isEscrowed, volAt } = option;
  const side = type === "call" ? 1 : -1;
  const size = spots.length;
  const [lower, middle, upper, right, floor, ratios] = Array.from({ length: 6 }, () => new Float64Array(size));
  const system = { lower, middle, upper, right, floor, ratios, isExercised: new Uint8Array(size) };
  const escrowAfter = (date, time) =>
    dividends.reduce(
      (sum, [when, cash]) => sum + (isEscrowed && when >= date ? cash * Math.exp(rate * (time - when)) : 0),
      0,
    );
  const bermudan = Array.from({ length: Number(exercise) || 0 }, (_, date) => years * ((date + 1) / exercise));
  const changes = (option.forwards ?? []).map(([end]) => end).filter((end) => end < years);
  const dates = [...new Set([0, years, ...changes, ...bermudan, ...dividends.map(([when]) => when)])].sort(
    (a, b) => b - a,
  );
  let values = new Float64Array(size);
  for (const [index, date] of dates.slice(0, -1).entries()) {
    if (index === 0 || bermudan.includes(date))
      exerciseOnDate(spots, values, (spot) => side * (spot + escrowAfter(date + 1e-12, date) - strike));
    const cash = dividends.find(([when]) => when === date)?.[1];
    if (cash && !isEscrowed) {
      let left = 0;
      values = values.map((_, node, after) => {
        const dropped = Math.max(spots[node] - cash, 0);
        while (spots[left + 1] <= dropped) left++;
        return interpolated(spots, after, dropped, left);
      });
    }
    if (cash && exercise === "american" && side > 0)
      exerciseOnDate(spots, values, (spot) => spot + escrowAfter(date, date) - strike);

    const interest = forwardUntil(option, date);
    const length = date - dates[index + 1];
    const steps = fineness * Math.ceil(Math.max(150 * Math.sqrt(length / years), index === dates.length - 2 ? 75 : 10));
    const timeAt = (step) => date - length * (step / steps) ** 1.5;
    let older = values.slice();
    for (let step = 1; step <= steps; step++) {
      const time = timeAt(step);
      const span = timeAt(step - 1) - time;
      const growth = step > 1 ? span / (timeAt(step - 2) - timeAt(step - 1)) : 0;
      const escrow = escrowAfter(date, time);
      for (let row = 0; row < size; row++) {
        const spot = spots[row];
        const isInside = row > 0 && row < size - 1;
        const [down, up] = [row > 0 ? spot - spots[row - 1] : 1, isInside ? spots[row + 1] - spot : 1];
        const drift = (interest - dividendYield) * spot;
        const variance = Math.max(((volAt ? volAt(spot, time) : vol) * spot) ** 2, drift * up, -drift * down);
        lower[row] = isInside ? (-span * (variance - drift * up)) / (down * (down + up)) : (span * drift) / down;
        upper[row] = isInside ? (-span * (variance + drift * down)) / (up * (down + up)) : 0;
        middle[row] = (1 + 2 * growth) / (1 + growth) + span * interest - lower[row] - upper[row];
        right[row] = (1 + growth) * values[row] - (growth * growth * older[row]) / (1 + growth);
        floor[row] = side * (spot + escrow - strike);
      }
      [older, values] = [values, older];
      solveStep(system, values, exercise === "american");
    }
  }
  const [before, after] = [at - 1, at + 1].map((node) => (values[node] - values[at]) / (spots[node] - spots[at]));
  const gamma = (2 * (after - before)) / (spots[at + 1] - spots[at - 1]);
  const nearest = system.isExercised.reduce(
    (least, is, node) =>
      is === system.isExercised[at] ? least : Math.min(least, Math.abs(spots[node] / spots[at] - 1)),
    1,
  );
  return { price: values[at], delta: before + 0.5 * gamma * (spots[at] - spots[at - 1]), gamma, nearest };
}

/**
 * The price and plain Greeks, and `nearest`: the share of the spot by which it misses today's exercise boundary.
 * `surface` holds a to f of a local vol, which moves with the spot; `vol` then only sizes the mesh.
 */
export function referenceGreeks(given, fineness = 2) {
  const option = { dividendYield: 0, exercise: "american", ...given };
  const { spot, strike, years, rate, vol, surface, isEscrowed } = option;
  option.dividends = (given.dividends ?? []).filter(([when]) => when <= years);
  const escrowAt = (moved) =>
    isEscrowed ? moved.dividends.reduce((sum, [when, cash]) => sum + cash * Math.exp(-moved.rate * when), 0) : 0;
  const meshes = [1, 2].map((times) => meshOf({ ...option, spot: spot - escrowAt(option) }, (times * fineness) / 2));
  function solved(change, volShift = 0, level = 1) {
    const moved = { ...option, vol: vol + volShift, ...change };
    if (surface) {
      const [a, b, c, d, e, f] = surface;
      moved.volAt = (there, t) => {
        const m = there / spot - 1;
        return Math.max(0, a + volShift + b * m + c * t + d * m * m + e * t * t + f * m * t);
      };
    }
    const found = solve(moved, meshes[level], ((level + 1) * fineness) / 2);
    return { ...found, price: found.price + found.delta * (escrowAt(option) - escrowAt(moved)) };
  }
  const slope = (priceAt, step) => (priceAt(step) - priceAt(-step)) / (2 * step);
  const base = solved({});
  const price = base.price + (base.price - solved({}, 0, 0).price) / 3;
  const later = (shift) => ({
    years: years - shift,
    dividends: option.dividends.map(([when, cash]) => [when - shift, cash]),
  });
  // A boundary that moves from node to node needs a wider bump than a critical spot on one date can bear.
  const bump = option.exercise !== "american" || (option.type === "call" && option.dividendYield === 0) ? 2e-4 : 1e-3;
  const greeks = {
    ...base,
    price,
    vega: slope((shift) => solved({}, shift).price, bump * (surface?.[0] ?? vol)),
    rho: slope((shift) => solved({ rate: rate + shift }).price, 0.2 * bump * Math.min(vol, 0.2)),
  };
  if (!surface) {
    // The pricing equation, which holds wherever the option is held.
    const diffusing = spot - escrowAt(option);
    const interest = forwardUntil(option, 0);
    const growth = interest * spot - option.dividendYield * diffusing;
    const isExercised = option.exercise === "american" && Math.abs(base.price - Math.abs(spot - strike)) < 1e-10;
    const theta = interest * base.price - growth * base.delta - 0.5 * (vol * diffusing) ** 2 * base.gamma;
    return { ...greeks, theta: isExercised ? 0 : theta };
  }
  // A surface that moves with the spot makes the price scale with spot and strike together.
  const step = strike * Math.max(0.002, Math.min(0.04 * vol * Math.sqrt(years), 0.7 * base.nearest));
  const [low, high] = [-step, step].map((shift) => solved({ strike: strike + shift }).price);
  return {
    ...greeks,
    delta: (base.price - (strike * (high - low)) / (2 * step)) / spot,
    gamma: ((strike / spot) ** 2 * (high - 2 * base.price + low)) / step ** 2,
    theta: slope((shift) => solved(later(shift)).price, 0.01 * years),
  };
}
