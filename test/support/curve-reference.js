// A plain grid for options on curves that shares nothing with the product: an even mesh in log spot, an equation whose
// coefficients change at each step, and dividends as they are paid. `node test/support/curve-reference.js` writes
// test/fixtures/curves.json with it, in about a minute.
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** Interest accrued by a time, on a curve of [years, zero rate] points. */
export function accrued(curve, years) {
  const next = curve.findIndex(([time]) => time >= years);
  if (next <= 0) return years * curve.at(next === 0 ? 0 : -1)[1];
  const [[from, low], [to, high]] = [curve[next - 1], curve[next]];
  return from * low + ((years - from) / (to - from)) * (to * high - from * low);
}

/** One sweep of Brennan and Schwartz towards the side where the option is exercised. */
function solveStep({ down, middle, up }, rhs, floor, side) {
  const size = rhs.length;
  const at = (count) => (side > 0 ? count : size - 1 - count);
  const [behind, ahead] = side > 0 ? [down, up] : [up, down];
  const ratios = new Float64Array(size);
  for (let count = 1; count < size - 1; count++) {
    const pivot = middle - behind * ratios[count - 1];
    ratios[count] = ahead / pivot;
    rhs[at(count)] = (rhs[at(count)] - behind * rhs[at(count - 1)]) / pivot;
  }
  for (let count = size - 2; count > 0; count--)
    rhs[at(count)] = Math.max(rhs[at(count)] - ratios[count] * rhs[at(count + 1)], floor[at(count)]);
}

function cubic(values, place) {
  const node = Math.max(1, Math.min(values.length - 3, Math.floor(place)));
  const x = place - node;
  const [a, b, c, d] = values.subarray(node - 1, node + 3);
  return (-a * x * (x - 1) * (x - 2) + d * (x + 1) * x * (x - 1)) / 6 + ((x + 1) * (x - 2) * (b * (x - 1) - c * x)) / 2;
}

/** The values `now` years from today, the strike being 100. `shift` moves the whole rate curve. */
function solve(option, fineness, { shift = 0, now = 0, vol = option.vol } = {}) {
  const { side, years, rates, yields, dividends = [], isEscrowed, exercise = "american" } = option;
  const half = 600 * fineness;
  const width = (5.5 * option.vol * Math.sqrt(years) + 0.6) / half;
  const spots = Float64Array.from({ length: 2 * half + 1 }, (_, node) => 100 * Math.exp((node - half) * width));
  const interest = (from, to) => accrued(rates, to) - accrued(rates, from) + shift * (to - from);
  const escrowAt = (time, after = time) =>
    isEscrowed
      ? dividends.reduce((sum, [date, cash]) => sum + (date > after ? cash * Math.exp(-interest(time, date)) : 0), 0)
      : 0;
  const payoffAt = (time, after) =>
    ((escrow) => spots.map((spot) => Math.max(0, side * (spot + escrow - 100))))(escrowAt(time, after));
  const allowed =
    typeof exercise === "number"
      ? Array.from({ length: exercise - 1 }, (_, date) => (years * (date + 1)) / exercise)
      : [];
  const dates = [...new Set([now, ...[...rates, ...yields, ...dividends].map(([time]) => time), ...allowed])]
    .filter((time) => time >= now && time < years)
    .sort((first, second) => second - first);
  const none = new Float64Array(spots.length);
  let values = payoffAt(years);
  values[half] = (100 * width) / 8;
  let time = years;
  for (const date of dates) {
    const [start, steps] = [time, fineness * Math.ceil(120 * Math.sqrt((time - date) / years))];
    for (let step = 1; step <= steps; step++) {
      const next = step === steps ? date : start - (start - date) * (step / steps) ** 2;
      const [discount, income] = [interest(next, time), accrued(yields, time) - accrued(yields, next)];
      const diffusion = (0.5 * vol * vol * (time - next)) / width ** 2;
      const drift = (discount - income - 0.5 * vol * vol * (time - next)) / (2 * width);
      const [down, middle, up] = [diffusion - drift, -2 * diffusion - discount, diffusion + drift];
      const implicit = step <= 4 || step === steps ? 1 : 0.5;
      const floor = exercise === "american" ? payoffAt(next) : none;
      const rhs = values.map(
        (value, node) => value + (1 - implicit) * (down * values[node - 1] + middle * value + up * values[node + 1]),
      );
      for (const [edge, inner] of [
        [0, 1],
        [2 * half, 2 * half - 1],
      ]) {
        const stock = (spots[edge] * (values[edge] - values[inner])) / (spots[edge] - spots[inner]);
        rhs[edge] = Math.max(floor[edge], stock * Math.exp(-income) + (values[edge] - stock) * Math.exp(-discount));
      }
      solveStep({ down: -implicit * down, middle: 1 - implicit * middle, up: -implicit * up }, rhs, floor, side);
      [values, time] = [rhs, next];
    }
    const takeGreater = (payoff) => values.map((value, node) => Math.max(value, payoff[node]));
    if (allowed.includes(date)) values = takeGreater(payoffAt(date));
    const [, cash] = dividends.find(([exDate]) => exDate === date) ?? [];
    const after = values;
    if (cash && !isEscrowed)
      values = spots.map((spot) =>
        cubic(after, Math.max(0, half + Math.log(Math.max(spot - cash, 1e-9) / 100) / width)),
      );
    if (cash && exercise === "american") values = takeGreater(payoffAt(date, date - 1e-12));
  }
  const floor = payoffAt(now);
  // Holding on gains like the square of the distance from the boundary.
  const last = values[side > 0 ? "findIndex" : "findLastIndex"](
    (value, node) => floor[node] > 0 && value <= floor[node],
  );
  const [near, far] = [4, 8].map((nodes) => Math.sqrt(values[last - side * nodes] - floor[last - side * nodes]));
  return {
    at: (spot) => cubic(values, half + Math.log((spot - escrowAt(now)) / 100) / width),
    boundary: spots[last] * Math.exp(-side * width * (4 - (4 * near) / (far - near))) + escrowAt(now),
  };
}

/** Plain derivatives: per 1.00 and per year. */
export function referenceOf(option) {
  const { spot, vol } = option;
  const [coarse, fine] = [4, 8].map((fineness) => solve(option, fineness));
  const step = 0.004 * spot;
  const slope = (change, size) =>
    (solve(option, 2, change(size)).at(spot) - solve(option, 2, change(-size)).at(spot)) / (2 * size);
  const [today, next, later] = [0, 0.004, 0.008].map((now) => solve(option, 3, { now }).at(spot));
  return {
    price: fine.at(spot) + (fine.at(spot) - coarse.at(spot)) / 3,
    delta: (fine.at(spot + step) - fine.at(spot - step)) / (2 * step),
    gamma: (fine.at(spot + step) - 2 * fine.at(spot) + fine.at(spot - step)) / step ** 2,
    vega: slope((size) => ({ vol: vol + size }), 0.003),
    theta: (4 * next - 3 * today - later) / 0.008,
    rho: slope((size) => ({ shift: size }), 0.0005),
    boundary: option.dividends || option.exercise ? undefined : fine.boundary,
  };
}

function drawOptions(count, seed) {
  const between = (low, high) =>
    Number((low + ((high - low) * (seed = (seed * 16807) % 2147483647)) / 2147483647).toFixed(4));
  return Array.from({ length: count }, (_, row) => {
    const years = between(0.4, 2.8);
    const level = between(0.01, 0.06);
    const exDates = Array.from({ length: 12 }, (_, quarter) => 0.11 + quarter / 4).filter((date) => date < years);
    const cash = between(0.5, 2);
    const kind = Math.floor(row / 2) % 6;
    return {
      side: row % 2 ? 1 : -1,
      spot: between(85, 118),
      years,
      vol: between(0.15, 0.5),
      rates: (kind === 1 ? [0.02, 0.08, 0.25, 0.5, 0.75, 1, 1.5, 2] : [0.25, 1, 2]).map((time) => [
        time,
        kind === 1 ? Number((0.04 + (level - 0.04) * Math.exp(-time)).toFixed(4)) : between(0.025, 0.06),
      ]),
      yields: kind === 3 || kind === 4 ? [[1, 0]] : [0.5, 1.5].map((time) => [time, between(0.015, 0.06)]),
      ...((kind === 3 || kind === 4) && { dividends: exDates.map((date) => [date, cash]), isEscrowed: kind === 4 }),
      ...(kind === 5 && { exercise: 7 }),
      // The put's interest turns below 0 for a year, and so does the call's yield.
      ...(kind === 2 && {
        [row % 2 ? "yields" : "rates"]: [
          [0.3, 0.07],
          [1.3, 0.012],
        ],
      }),
    };
  });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const rows = drawOptions(36, 20_270_104).map((option) => JSON.stringify({ option, ...referenceOf(option) }));
  writeFileSync(new URL("../fixtures/curves.json", import.meta.url), `[\n${rows.join(",\n")}\n]\n`);
}
