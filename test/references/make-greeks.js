// Writes test/fixtures/greeks/KIND.jsonl: seeded options, each with its price and plain Greeks from vanilla-grid.js.
//   npm run build:node && node test/references/make-greeks.js [KIND…]
// The product only says where its boundary lies, so that spots can be drawn beside it.
import { mkdirSync, writeFileSync } from "node:fs";
import { evaluate } from "../../dist/node/index.js";
import { seeded } from "./seeded.js";
import { referenceGreeks } from "./vanilla-grid.js";

const everyday = (between) => ({
  type: between(0, 1) < 0.5 ? "call" : "put",
  spot: between(80, 120),
  strike: 100,
  years: between(30 / 365, 3),
  rate: between(0, 0.1),
  vol: between(0.1, 0.6),
  dividendYield: between(0, 0.08),
});

function paying(between, change, first = between(0.003, 0.25), amount = between(0.2, 2.5)) {
  const option = { ...everyday(between), dividendYield: 0, ...change };
  const dividends = Array.from({ length: 12 }, (_, quarter) => [Number((first + quarter / 4).toFixed(6)), amount]);
  return { ...option, dividends: dividends.filter(([when]) => when <= option.years) };
}

const soon = (between) => Math.exp(between(Math.log(0.05), Math.log(5))) / 365;

/** The option with its spot at `ratio` times the critical spot on the first date with one, from `time` on. */
async function beside(option, time, ratio) {
  const { type, strike, years, rate, vol, dividendYield, dividends = null, isEscrowed } = option;
  const options = isEscrowed ? "dividendModel=escrowed" : null;
  const rows = await evaluate("AMER.BOUNDARY", [
    type,
    100,
    strike,
    years,
    rate,
    vol,
    dividendYield,
    dividends,
    options,
  ]);
  const row = rows.find(([left, spot]) => left <= years - time + 1e-9 && spot > 20 && spot < 400);
  return { ...option, spot: row ? Number((row[1] * ratio).toFixed(2)) : option.spot };
}

function beforeExDate(between, change) {
  const first = soon(between);
  const option = paying(between, change, first, between(0.8, 5));
  const time = option.type === "call" ? option.dividends[0][0] : first + 1e-5;
  return beside(option, time, Math.exp(between(-2.5, 2.5) * option.vol * Math.sqrt(first)));
}

const nearBoundary = (between, option) =>
  beside(option, 0, Math.exp((option.type === "call" ? -1 : 1) * between(0.07, 0.2) ** 2));

const skewed = (between, option) => ({
  ...option,
  surface: [option.vol, between(-0.4, 0), between(-0.02, 0.03), between(0, 0.1), 0, between(0, 0.1)],
});

const KINDS = {
  american: [24, everyday],
  "near-boundary": [
    16,
    (between) =>
      nearBoundary(between, { ...everyday(between), rate: between(0.03, 0.1), dividendYield: between(0.02, 0.08) }),
  ],
  "european-dividends": [
    12,
    (between, row) =>
      paying(between, { exercise: "european", isEscrowed: row % 3 === 0 }, row % 2 ? soon(between) : undefined),
  ],
  "dividend-calls": [24, (between, row) => paying(between, { type: "call", isEscrowed: row % 4 === 0 })],
  "dividend-puts": [48, (between, row) => paying(between, { type: "put", isEscrowed: row % 6 === 0 })],
  "dividends-and-yield": [20, (between) => paying(between, { dividendYield: between(-0.01, 0.06) })],
  "dividend-puts-near-boundary": [
    24,
    (between) =>
      nearBoundary(
        between,
        paying(between, { type: "put", rate: between(0.05, 0.1) }, between(0.15, 0.25), between(0.1, 0.6)),
      ),
  ],
  "calls-before-ex-date": [
    36,
    (between, row) =>
      beforeExDate(between, {
        type: "call",
        dividendYield: row % 2 ? between(-0.01, 0.04) : 0,
        isEscrowed: row % 5 === 0,
      }),
  ],
  "puts-before-ex-date": [
    16,
    (between, row) =>
      beforeExDate(between, {
        type: "put",
        rate: between(0.06, 0.1),
        years: row % 2 ? between(0.1, 0.24) : between(0.3, 2),
      }),
  ],
  bermudan: [
    12,
    (between, row) => ({ ...(row % 2 ? paying(between) : everyday(between)), exercise: [2, 12, 50][row % 3] }),
  ],
  "two-boundaries": [
    10,
    (between) => ({
      ...everyday(between),
      type: "put",
      spot: between(60, 110),
      rate: between(-0.01, 0),
      dividendYield: between(-0.04, -0.015),
      vol: between(0.05, 0.2),
    }),
  ],
  "local-vol": [
    20,
    (between, row) =>
      skewed(between, {
        ...everyday(between),
        years: between(0.1, 2),
        vol: between(0.15, 0.4),
        ...(row % 4 === 0
          ? { exercise: "european" }
          : row % 4 > 1 && { type: "put", spot: between(72, 90), dividendYield: 0 }),
      }),
  ],
  // A quarter's interest on the strike all but equals the dividend. Where they are equal rho jumps.
  "puts-at-break-even": [
    16,
    (between, row) => {
      const rate = between(0.02, 0.1);
      const amount = 100 * Math.expm1((rate + (row % 2 ? 1 : -1) * between(0.015, 0.06) ** 2) / 4);
      return paying(between, { type: "put", spot: between(60, 105), rate }, undefined, Number(amount.toFixed(4)));
    },
  ],
  "low-vol": [
    12,
    (between, row) => {
      const [type, vol, low] = [row % 2 ? "call" : "put", between(0.008, 0.014), between(0.02, 0.04)];
      const high = low + between(0.06, 0.08);
      // The drift leads away from the boundary, which then hugs the strike, or else towards it.
      const isPinned = row % 4 < 2;
      const [rate, dividendYield] = (type === "put") === isPinned ? [high, low] : [low, high];
      const depth = isPinned ? between(-1, 0.3) * (vol ** 2 / (high - low)) : Math.log(high / low) - between(0.01, 0.4);
      const spot = Number((100 * Math.exp(type === "call" ? depth : -depth)).toFixed(3));
      return { type, spot, strike: 100, years: between(5, 10), rate, vol, dividendYield };
    },
  ],
  curves: [
    18,
    (between, row) => ({
      ...(row % 3 ? paying(between) : everyday(between)),
      rate: between(0.02, 0.06),
      forwards: [0.25, 1, 3].map((end) => [end, between(-0.02, 0.02)]),
    }),
  ],
};

const folder = new URL("../fixtures/greeks/", import.meta.url);
mkdirSync(folder, { recursive: true });
const rounded = (_, value) => (typeof value === "number" ? Number(value.toPrecision(9)) : value);
for (const [seed, [kind, [count, draw]]] of Object.entries(KINDS).entries()) {
  if (process.argv.length > 2 && !process.argv.includes(kind)) continue;
  const between = seeded(seed + 1);
  const lines = [];
  for (let row = 0; row < count; row++) {
    const option = await draw(between, row);
    lines.push(
      JSON.stringify(
        { option, reference: referenceGreeks(option, /near-boundary|low-vol/.test(kind) ? 4 : 2) },
        rounded,
      ),
    );
  }
  writeFileSync(new URL(`${kind}.jsonl`, folder), `${lines.join("\n")}\n`);
}
