import { describe, expect, test } from "vitest";
import { evaluate } from "../support/evaluate.js";
import { AS_OF, contracts, RATE, refusal, rowsOf, tableOf } from "./market.js";

const expiries = [46101, 46178, 46465];
const strikes = [85, 90, 94, 97, 100, 103, 106, 110, 115];
const CHAINS = {
  european: contracts({ expiries, strikes }),
  american: contracts({ exercise: "american", expiries, strikes }),
};
const quotes = CHAINS.european;
const near = (list, name, digits) => list.map((one) => expect.closeTo(one[name], digits));
const column = (list, name) => list.map((one) => one[name]);
/** Deep in the money, the tree's own error is worth more vol than these tests allow. */
const withTimeValue = (rows, list) =>
  rows.filter((_, at) => list[at].price > list[at].side * (100 - list[at].strike) + 0.3);
const moved = (list, where, shift) =>
  list.map((one) => {
    const isMoved = Object.entries({ expiry: 46178, ...where }).every(([name, value]) => one[name] === value);
    return isMoved ? { ...one, bid: one.bid + shift, ask: one.ask + shift } : one;
  });

describe("CHAIN.VOLS", () => {
  test("recovers the years, forwards, vols and deltas of a European chain, in its own order", async () => {
    const rows = await rowsOf("CHAIN.VOLS", tableOf(quotes));
    expect(Object.keys(rows[0]).join()).toBe("expiry,type,strike,years,forward,price,vol,delta,note");
    for (const name of ["years", "forward", "price", "vol", "delta"])
      expect(column(rows, name)).toEqual(near(quotes, name, 6));
  });

  test.each([100, 101, 99, null])("recovers an American chain's forwards and vols given a spot of %j", async (spot) => {
    const list = CHAINS.american;
    const rows = await rowsOf("CHAIN.VOLS", tableOf(list), { exercise: "american", spot });
    expect(column(rows, "forward")).toEqual(near(list, "forward", 2));
    expect(column(withTimeValue(rows, list), "vol")).toEqual(near(withTimeValue(list, list), "vol", 3));
  });

  test("every American vol reprices its quote", async () => {
    const options = "show=type,spot,strike,years,vol,yield,price";
    const all = await rowsOf("CHAIN.VOLS", tableOf(CHAINS.american), { exercise: "american", spot: 101, options });
    const rows = all.filter(({ vol }) => !vol.error);
    const [type, spot, strike, years, vol, carry] = Object.keys(rows[0]).map((name) => column(rows, name));
    const prices = await evaluate("AMER.PRICE", [type, spot, strike, years, RATE, vol, carry]);
    expect(rows.length).toBeGreaterThan(50);
    expect(prices.flat()).toEqual(near(rows, "price", 6));
  });

  test.each(["european", "american"])("stale %s quotes at the money do not move the forward", async (exercise) => {
    const stale = [97, 100, 103].reduce((list, strike) => moved(list, { type: "call", strike }, 1), CHAINS[exercise]);
    expect(column(await rowsOf("CHAIN.VOLS", tableOf(stale), { exercise }), "forward")).toEqual(
      near(stale, "forward", 2),
    );
  });

  test.each(["bid", "ask", "last"])("quote=%s prices that quote on the same forward", async (quote) => {
    const list = quotes.slice(18, 36).map((one) => ({ ...one, last: one.price + 0.5 }));
    const table = tableOf(list, ["expiry", "type", "strike", "bid", "ask", "last"]);
    const rows = await rowsOf("CHAIN.VOLS", table, { options: `quote=${quote}` });
    expect(column(rows, "forward")).toEqual(near(list, "forward", 7));
    const [type, forward, strike, years, vol] = ["type", "forward", "strike", "years", "vol"].map((name) =>
      column(rows, name),
    );
    expect((await evaluate("BLACK.PRICE", [type, forward, strike, years, RATE, vol])).flat()).toEqual(
      near(list, quote, 9),
    );
  });

  test("an option on its expiry day has a vol until the close", async () => {
    const today = contracts({ expiries: [46083], strikes: [99.5, 100, 100.5] });
    const rowAt = async (asOf, options) => (await rowsOf("CHAIN.VOLS", tableOf(today), { asOf, options }))[2];
    expect(await rowAt(AS_OF)).toMatchObject({
      years: expect.closeTo(5.5 / 8760, 12),
      vol: expect.closeTo(0.25, 6),
      note: "",
    });
    expect((await rowAt(AS_OF, "close=15:30")).years).toBeCloseTo(5 / 8760, 12);
    expect((await rowAt("2026-03-02T15:30:00Z")).years).toBeCloseTo(5.5 / 8760, 12);
    expect((await rowAt("2026-03-02 16:00")).note).toMatch(/^expired/);
    expect(await rowAt("2026-03-02")).toMatchObject({
      years: 6.5 / 24 / 365,
      note: expect.stringMatching(/^time assumed/),
    });
  });

  test("a price under its bound has a note in place of a vol", async () => {
    const rows = await rowsOf("CHAIN.VOLS", tableOf(moved(quotes, { type: "call", strike: 85 }, -2)));
    expect(rows[18]).toMatchObject({ vol: { error: "#N/A" }, note: expect.stringMatching(/^under its bound/) });
  });

  test("an expiry with no puts borrows its forward, and says so", async () => {
    const list = quotes.filter(({ type, expiry }) => type === "call" || expiry !== 46178);
    const rows = await rowsOf("CHAIN.VOLS", tableOf(list));
    expect(column(rows, "vol")).toEqual(near(list, "vol", 6));
    expect(rows.map(({ note }) => note.startsWith("forward assumed"))).toEqual(
      list.map(({ expiry }) => expiry === 46178),
    );
  });

  test("calls alone take their forward from yield=", async () => {
    const calls = quotes.filter(({ type }) => type === "call");
    const rows = await rowsOf("CHAIN.VOLS", tableOf(calls), { options: "yield=2%" });
    expect(rows).toMatchObject(calls.map(({ vol }) => ({ vol: expect.closeTo(vol, 6), note: "" })));
    expect((await rowsOf("CHAIN.VOLS", tableOf(calls)))[0].note).toMatch(/yield=/);
    expect((await rowsOf("CHAIN.VOLS", tableOf(calls), { spot: null }))[0].note).toMatch(/Give spot/);
  });
});

describe("two roots that share their strikes and expiries", () => {
  const rooted = (root, spot) => contracts({ spot, expiries, strikes }).map((one) => ({ ...one, root }));
  const names = ["root", "expiry", "type", "strike", "bid", "ask"];
  const list = [...rooted("XYZ", 100), ...rooted("XYZ1", 104)];

  test("stay apart", async () => {
    const table = tableOf(list, names);
    expect(column(await rowsOf("CHAIN.VOLS", table), "vol")).toEqual(near(list, "vol", 5));
    expect(await rowsOf("CHAIN.CHECK", table)).toEqual([]);
    expect(await rowsOf("CHAIN.FORWARDS", table)).toHaveLength(6);
  });

  test("are refused where nothing names them, since they may as well be two days", async () => {
    expect(await rowsOf("CHAIN.VOLS", tableOf(list, names.slice(1)))).toEqual(refusal(/85 call twice.*rows 2 and 56/));
  });

  test("stay apart unnamed where they share one expiry of several", async () => {
    const both = [...list.slice(0, 54), ...list.slice(54, 72)];
    const rows = await rowsOf("CHAIN.VOLS", tableOf(both, names.slice(1)));
    expect(column(rows, "vol")).toEqual(near(both, "vol", 5));
    expect(rows.map(({ note }) => note.startsWith("listed twice"))).toEqual(both.map(({ expiry }) => expiry === 46101));
  });

  test("share a row of CHAIN.FORWARDS where their forwards agree", async () => {
    expect(
      await rowsOf("CHAIN.FORWARDS", tableOf([...rooted("XYZ", 100), ...rooted("XYZW", 100.01)], names)),
    ).toHaveLength(3);
  });

  test("may be on different scales, as after a split", async () => {
    const adjusted = contracts({ spot: 10, expiries, strikes: [9, 10, 11] }).map((one) => ({ ...one, root: "XYZ2" }));
    const both = [...rooted("XYZ", 100), ...adjusted];
    expect(column(await rowsOf("CHAIN.VOLS", tableOf(both, names)), "vol")).toEqual(near(both, "vol", 5));
  });

  test("are picked by root=", async () => {
    const rows = await rowsOf("CHAIN.VOLS", tableOf(list, names), { options: "root=xyz1" });
    expect(column(rows, "forward")).toEqual(near(list.slice(54), "forward", 6));
  });
});

test.each(["european", "american"])(
  "CHAIN.FORWARDS gives each %s expiry's yield and its vol at the forward",
  async (exercise) => {
    const rows = await rowsOf("CHAIN.FORWARDS", tableOf(CHAINS[exercise].toReversed()), { exercise });
    expect(rows).toEqual(
      expiries.map((expiry) => {
        const { years, forward } = quotes.find((one) => one.expiry === expiry);
        const atmVol = expect.closeTo(0.25 - 0.2 * Math.log(forward / 100), 3);
        return {
          expiry,
          years: expect.closeTo(years, 12),
          forward: expect.closeTo(forward, 2),
          yield: expect.closeTo(0.02, 3),
          atmVol,
        };
      }),
    );
  },
);

test("with strikes on one side of the forward, atmVol follows their slope a short way and no further", async () => {
  const atmVol = async (most) =>
    (await rowsOf("CHAIN.FORWARDS", tableOf(quotes.filter(({ strike }) => strike <= most)))).map((row) => row.atmVol);
  const [short, , long] = await atmVol(94);
  expect(short).toEqual(refusal(/near the forward/, "#N/A"));
  expect(long).toBeCloseTo(0.25 - 0.2 * Math.log(quotes.at(-1).forward / 100), 2);
});

describe("CHAIN.CHECK", () => {
  const check = (list, given) => rowsOf("CHAIN.CHECK", tableOf(list), given);
  const ladder = (type, rows) => rows.map(([strike, bid, ask]) => ({ expiry: 46178, type, strike, bid, ask }));
  const discount = Math.exp((-RATE * (46178 + 16 / 24 - AS_OF)) / 365);
  const breach = (type, strike, rule, amount) => ({
    expiry: 46178,
    type,
    strike,
    rule,
    amount: expect.closeTo(amount, 7),
  });

  test.each([
    ["european", 100],
    ["european", 101],
    ["american", 100],
    ["american", 101],
    ["american", 99],
  ])("finds nothing in a fair %s chain with a spot of %d", async (exercise, spot) =>
    expect(await check(CHAINS[exercise], { exercise, spot })).toEqual([]),
  );

  test("American quotes breach European parity, but not their own inequalities", async () => {
    expect(column(await check(CHAINS.american), "rule")).toContain("parity");
  });

  test("a breach of parity counts only once it pays four half spreads", async () => {
    expect(await check(moved(quotes, { type: "put", strike: 115 }, 0.19))).toEqual([]);
    expect(await check(moved(quotes, { type: "put", strike: 115 }, 0.25))).toEqual([
      breach("put", 115, "parity", 0.05),
    ]);
  });

  test("an American call dear against its put is sold against the stock", async () => {
    const [call, put] = CHAINS.american.filter(({ expiry, strike }) => expiry === 46178 && strike === 85);
    const rows = await check(moved(CHAINS.american, { type: "call", strike: 85 }, 0.7), { exercise: "american" });
    expect(rows).toContainEqual(breach("call", 85, "parity", call.bid + 0.7 - put.ask - 100 + 85 * discount));
  });

  test.each([
    [
      "a dearer call at a higher strike",
      "european",
      ladder("call", [
        [100, 5, 5.2],
        [105, 5.5, 5.7],
      ]),
      [["call", 105, "monotonicity", 0.3]],
    ],
    [
      "a dearer put at a lower strike",
      "american",
      ladder("put", [
        [95, 5.5, 5.7],
        [100, 5, 5.2],
      ]),
      [["put", 95, "monotonicity", 0.3]],
    ],
    [
      "mids out of order within the spreads",
      "european",
      ladder("call", [
        [100, 5, 5.6],
        [105, 5.5, 5.7],
      ]),
      [],
    ],
    [
      "a spread worth over its discounted width",
      "european",
      ladder("put", [
        [110, 11, 11.1],
        [120, 21.05, 22],
      ]),
      [["put", 120, "monotonicity", 9.95 - 10 * discount]],
    ],
    [
      "the same spread under early exercise",
      "american",
      ladder("put", [
        [110, 11, 11.1],
        [120, 21.05, 22],
      ]),
      [],
    ],
    [
      "a butterfly on uneven strikes",
      "european",
      ladder("call", [
        [100, 5.9, 6],
        [102, 5.5, 5.6],
        [110, 1.9, 2],
      ]),
      [["call", 102, "convexity", 0.3]],
    ],
    ["a put under its exercise value", "american", ladder("put", [[120, 19, 19.5]]), [["put", 120, "bounds", 0.5]]],
    ["the same put with no early exercise", "european", ladder("put", [[120, 19, 19.5]]), []],
    ["a call bid over the stock", "american", ladder("call", [[5, 101, 102]]), [["call", 5, "bounds", 1]]],
    [
      "a missing ask and a crossed quote",
      "european",
      ladder("call", [
        [100, 5, 0],
        [105, 3, 3.1],
        [110, 9, 1],
      ]),
      [],
    ],
  ])("%s", async (_, exercise, list, expected) => {
    expect(await check(list, { exercise })).toEqual(expected.map((row) => breach(...row)));
  });

  test("a chain that cannot be checked does not pass as clean", async () => {
    expect(await check(quotes, { asOf: 47000 })).toEqual(refusal(/expired/, "#N/A"));
    expect(await rowsOf("CHAIN.CHECK", tableOf(quotes, ["expiry", "type", "strike", "price"]))).toEqual(
      refusal(/bid and ask/),
    );
  });
});
