import { evaluate } from "../../dist/node/index.js";
import { contractColumns, nudged, worstError } from "../support/measure.js";
import { everydayOptions } from "../support/options.js";
import { scientific } from "../support/report.js";
import { formula } from "../support/sides.js";

const POSITIONS = 500;
const SPOT_MOVES = Array.from({ length: 21 }, (_, step) => [(step - 10) * 0.02]);
const VOL_MOVES = [Array.from({ length: 9 }, (_, step) => (step - 4) * 0.02)];
const SCENARIOS = SPOT_MOVES.length * VOL_MOVES[0].length;

const QUARTERLY = Array.from({ length: 12 }, (_, quarter) => [0.1 + quarter / 4, 0.6]);
const MARKETS = [
  { name: "a yield", dividends: null, share: 1 },
  // Here an unrelated row takes so long that a share of them is timed.
  { name: "quarterly cash dividends", dividends: QUARTERLY, share: 1 / 27 },
];

/** Everyday options on one underlying, every other one American. Cash dividends take the place of the yield. */
const drawn = (count, dividends, seed) =>
  everydayOptions(count, seed).map((option, row) => ({
    ...option,
    dividendYield: dividends ? 0 : option.dividendYield,
    exercise: row % 2 === 0 ? "american" : "european",
  }));

const tableOf = (options, pass) => [
  ["underlying", "quantity", "type", "spot", "strike", "years", "rate", "vol", "yield", "exercise"],
  ...options.map(({ side, spot, strike, years, rate, vol, dividendYield, exercise }) => [
    ...["XYZ", 1, side > 0 ? "call" : "put", spot, strike, years, rate],
    ...[nudged(vol, pass), dividendYield, exercise],
  ]),
];

const wholeCall = (name, argsFor) => formula(name, argsFor, { items: 1, read: (table) => table });

const riskGrid = (options, dividends) =>
  wholeCall("BOOK.PNL", (pass) => [tableOf(options, pass), null, null, dividends, SPOT_MOVES, VOL_MOVES]);

/** Two sides as one, which does both of their jobs. */
const together = (sides) => ({
  async open() {
    const opened = await Promise.all(sides.map((side) => side.open()));
    return {
      items: 1,
      close: () => Promise.all(opened.map((side) => side.close())),
      async turn(least) {
        const sum = { processor: 0, elapsed: 0 };
        for (const side of opened) {
          const times = await side.turn(least / opened.length);
          for (const clock of Object.keys(sum)) sum[clock] += times[clock] / side.items;
        }
        return sum;
      },
    };
  },
});

/** A row for each position in each scenario, none of which can share a solve with another. */
function unrelatedRows({ dividends, share }) {
  const count = Math.round((share * POSITIONS * SCENARIOS) / 2);
  return together(
    ["AMER.PRICE", "BS.PRICE"].map((name, index) => {
      const options = drawn(count, dividends, 2 + index);
      return formula(name, (pass) => [...contractColumns(options, pass), dividends], { items: share });
    }),
  );
}

/** The worst gap in one position's grid from its precise prices, taken one at a time, over the first few positions. */
async function gridError(options, dividends) {
  const errors = [];
  for (const option of options.slice(0, 8)) {
    const { side, spot, strike, years, rate, vol, dividendYield, exercise } = option;
    const terms = `exercise=${exercise}; accuracy=precise`;
    const priced = (spots, vols) =>
      evaluate("AMER.PRICE", [side, spots, strike, years, rate, vols, dividendYield, dividends, terms]);
    const [spotMoves, volMoves] = [[[-0.2], [0.02], [0.2]], [[-0.08, 0.08]]];
    const [[today]] = await priced(spot, vol);
    const later = await priced(
      spotMoves.map(([move]) => [spot * (1 + move)]),
      [volMoves[0].map((move) => vol + move)],
    );
    const grid = await evaluate("BOOK.PNL", [tableOf([option], 0), null, null, dividends, spotMoves, volMoves]);
    errors.push(
      worstError(
        grid.flat(),
        later.flat().map((price) => price - today),
      ),
    );
  }
  return Math.max(...errors);
}

export default {
  name: "Books",
  async run(report) {
    for (const market of MARKETS) {
      const { name, dividends, share } = market;
      const options = drawn(POSITIONS, dividends);
      const job = `\`BOOK.PNL\`, ${POSITIONS} positions, half American, 21 spots by 9 vols, ${name}`;
      if (!report.wants(job)) continue;
      const scaled = share < 1 ? `; the rows are timed on 1 in ${Math.round(1 / share)} and scaled` : "";
      await report.compare({
        job,
        peer: "94,500 unrelated rows of `AMER.PRICE` and `BS.PRICE`",
        ours: riskGrid(options, dividends),
        theirs: unrelatedRows(market),
        target: 5,
        rounds: 3,
        note: `on a strike of 100, a sample of its changes is within ${scientific(await gridError(options, dividends))} of the precise ones${scaled}`,
      });
    }
    const [few, many] = [drawn(POSITIONS), drawn(10 * POSITIONS)];
    const greeks = (options) => wholeCall("BOOK.GREEKS", (pass) => [tableOf(options, pass)]);
    for (const [name, side] of Object.entries({
      "BOOK.PNL": (options) => riskGrid(options, null),
      "BOOK.GREEKS": greeks,
    }))
      await report.growth({
        job: `\`${name}\`, ten times the positions: time`,
        small: side(few),
        large: side(many),
        most: 12,
        rounds: 3,
      });
    await report.time({
      job: "`BOOK.GREEKS`, 10,000 positions, half American",
      ours: greeks(drawn(10_000)),
      rounds: 3,
    });
  },
};
