// Tables that give plausible wrong vols unless they are read with care. Each is read rightly, or refused by its cause.
import { describe, expect, test } from "vitest";
import { evaluate } from "../support/evaluate.js";
import { AS_OF, contracts, RATE, refusal, rowsOf, tableOf } from "./market.js";

const expiries = [46178, 46283];
const strikes = [90, 95, 100, 105, 110];
const quotes = contracts({ expiries, strikes });
const first = quotes.slice(0, 10);
const TERMS = ["expiry", "type", "strike", "bid", "ask"];

const changed = (list, change) => list.map((one) => ({ ...one, ...change(one) }));
const scaled = (list, by) => changed(list, (one) => ({ bid: one.bid * by(one), ask: one.ask * by(one) }));
const inCoin = (list) => scaled(list, ({ forward, years }) => Math.exp(RATE * years) / forward);
const calls = (list) => list.filter(({ type }) => type === "call");
const vols = (table, given) => rowsOf("CHAIN.VOLS", table, given);
const rightVols = (list, digits = 5) => list.map(({ vol }) => ({ vol: expect.closeTo(vol, digits) }));

describe("a wrong scale", () => {
  const bitcoin = contracts({ spot: 70_000, expiries, strikes: strikes.map((strike) => 700 * strike) });

  test.each([
    ["calls and puts", quotes, null],
    ["calls and a spot", calls(quotes), 100],
  ])("strikes in thousandths are read from %s", async (_, list, spot) => {
    const table = tableOf(changed(list, ({ strike }) => ({ strike: 1000 * strike })));
    const rows = await vols(table, { spot, options: spot && "yield=2%" });
    expect(rows).toMatchObject(list.map(({ strike, vol }) => ({ strike, vol: expect.closeTo(vol, 5) })));
  });

  test("premiums in the coin are turned into cash with no symbol to say so", async () => {
    const rows = await vols(tableOf(inCoin(bitcoin)), { spot: 70_000 });
    expect(rows).toMatchObject(rightVols(bitcoin));
    expect(rows[0].note).toMatch(/^coin assumed/);
  });

  test("calls alone in the coin are refused, and the advice reads them at the forward that is used", async () => {
    const table = tableOf(inCoin(calls(bitcoin)));
    expect(await vols(table, { spot: 70_000 })).toEqual(refusal(/coin.*"Bid \(BTC\)"/));
    const headed = table.with(0, ["expiry", "type", "strike", "Bid (BTC)", "Ask (BTC)"]);
    expect(await vols(headed, { spot: 70_000, options: "yield=2%" })).toMatchObject(rightVols(calls(bitcoin)));
  });

  test("a coin worth 1,000 is told from thousandths by the spot", async () => {
    const list = contracts({ spot: 1000, expiries, strikes: [900, 1000, 1100] });
    expect(await vols(tableOf(inCoin(list)), { spot: null })).toEqual(refusal(/thousandths or .* coin.*spot/));
    expect(await vols(tableOf(inCoin(list)), { spot: 1000 })).toMatchObject(rightVols(list));
  });

  test.each([
    ["prices for a whole contract", scaled(quotes, () => 100), /falls by 100 for each unit/],
    ["the same with calls alone", scaled(calls(quotes), () => 100), /different units/],
    ["strikes in cents", changed(quotes, ({ strike }) => ({ strike: 100 * strike })), /falls by 0.01 /],
    [
      "strikes ten times the spot",
      changed(calls(quotes), ({ strike }) => ({ strike: 10 * strike })),
      /far from every strike/,
    ],
    ["swapped labels", changed(quotes, ({ side }) => ({ type: side > 0 ? "put" : "call" })), /wrong way round/],
  ])("%s are refused", async (_, list, message) => expect(await vols(tableOf(list))).toEqual(refusal(message)));
});

describe("a second underlying", () => {
  const other = (spot, own) => contracts({ spot, expiries, strikes: own, dividendYield: 0 });
  const [cheap, alike] = [other(50, [44, 47, 50, 53, 56]), other(104, strikes)];
  const both = (second, header, [one, two]) => [
    ...changed(quotes, () => ({ [header]: one })),
    ...changed(second, () => ({ [header]: two })),
  ];

  test.each([
    ["Underlying", ["AAA", "BBB"], cheap],
    ["Ticker", ["AAA", "BBB"], alike],
    ["Basiswert", ["Alpha AG", "Beta SE"], cheap],
    ["Sous-jacent", ["AAA", "BBB"], alike],
    ["secid", [100_001, 100_002], alike],
  ])("is kept apart under %s, with a spot of its own", async (header, names, second) => {
    const list = both(second, header, names);
    const table = tableOf(list, [header, ...TERMS]);
    const rows = await vols(table, { options: "show=vol,spot" });
    expect(rows).toMatchObject(
      list.map(({ vol, spot }) => ({ vol: expect.closeTo(vol, 5), spot: expect.closeTo(spot, 4) })),
    );
    expect(await rowsOf("CHAIN.CHECK", table)).toEqual([]);
    expect(await vols(table, { spot: null, options: `root=${names[1]}` })).toMatchObject(rightVols(second));
  });

  test("is refused where nothing names it", async () => {
    expect(await vols(tableOf([...quotes, ...cheap]))).toEqual(refusal(/two underlyings.*Underlying/));
    expect(await vols(tableOf(calls([...quotes, ...cheap]), [...TERMS, "spot"]))).toEqual(refusal(/spot of .* in row/));
  });

  test("is found at a close price, by a heading, a spot of its own, or strikes that alternate", async () => {
    const near = other(104, [92, 97, 102, 107, 112]);
    const [header, ...rows] = tableOf([...quotes, ...near]);
    const headed = [header, ["AAA"], ...rows.slice(0, 20), ["BBB"], ...rows.slice(20)];
    const padded = headed.map((row) => header.map((_, at) => row[at] ?? 0));
    expect(await vols(padded, { spot: null })).toMatchObject(rightVols([...quotes, ...near]));
    expect(await vols([header, ...rows])).toEqual(refusal(/two underlyings/));
    const apart = calls([...changed(first, () => ({ q: 0.02 })), ...changed(near.slice(10), () => ({ q: 0 }))]);
    expect(await vols(tableOf(apart, [...TERMS, "spot", "q"]), { spot: null })).toMatchObject(rightVols(apart));
  });

  test("does not take the other's spot", async () => {
    const table = tableOf(calls(both(cheap, "Ticker", ["AAA", "BBB"])), ["Ticker", ...TERMS]);
    expect((await vols(table)).map(({ vol }) => vol.message)).toEqual(Array(20).fill(expect.stringMatching(/root=/)));
  });

  test("a column that only sorts the strikes is no underlying", async () => {
    const list = changed(quotes, ({ strike, side }) => ({
      flag: side * (100 - strike) > 0 ? "ITM" : "OTM",
      wing: strike < 100 ? "LOW" : "HIGH",
    }));
    const rows = await vols(tableOf(list, [...TERMS, "flag", "wing"]), { options: "show=root" });
    expect(rows).toEqual(quotes.map(() => ({ root: "" })));
  });
});

describe("a second day or expiry", () => {
  const earlier = contracts({ spot: 97, expiries, strikes, asOf: AS_OF - 7 });
  const dated = [
    ...changed(earlier, () => ({ date: "2026-02-23" })),
    ...changed(quotes, () => ({ date: "2026-03-02" })),
  ];

  test("two quote dates are refused even with asOf, whether or not a contract repeats", async () => {
    for (const list of [dated, dated.slice(10, 30)])
      expect(await vols(tableOf(list, [...TERMS, "date"]))).toEqual(refusal(/2026-02-23 to 2026-03-02/));
  });

  test("so are two under any header, until it is ignored", async () => {
    const table = tableOf(dated.slice(10, 30), [...TERMS, "date"]).with(0, [...TERMS, "scraped_at"]);
    expect(await vols(table)).toEqual(refusal(/2026-02-23 to 2026-03-02.*columns=ignore:scraped_at/));
    expect(await vols(table, { options: "columns=ignore:scraped_at" })).toHaveLength(20);
  });

  test("days to expiry that fit only the swapped dates are refused", async () => {
    const list = changed(first, () => ({ expiry: 46_148, date: 46_056, dte: 95 }));
    expect(await vols(tableOf(list, [...TERMS, "date", "dte"]), { asOf: null })).toEqual(refusal(/day and month/));
  });

  test("so are two days with no dates", async () => {
    expect(await vols(tableOf(dated))).toEqual(refusal(/twice at different prices/));
  });

  test("the dates of last trades are not quote dates", async () => {
    const list = changed(quotes, ({ strike }) => ({ date: 46_083 - (strike - 90) }));
    expect(await vols(tableOf(list, [...TERMS, "date"]))).toMatchObject(rightVols(quotes));
  });

  test("an asOf far from the table's own date is noted on every row", async () => {
    const rows = await vols(tableOf(dated.slice(0, 20), [...TERMS, "date"]), { spot: 97 });
    expect(rows.map(({ note }) => note)).toEqual(Array(20).fill(expect.stringMatching(/table is of 2026-02-23/)));
  });

  test("a row pasted twice does no harm, and one at another price spoils only its contract", async () => {
    expect(await vols(tableOf([...quotes, quotes[4]]))).toMatchObject(rightVols([...quotes, quotes[4]]));
    const rows = await vols(tableOf([...quotes, ...scaled([quotes[4]], () => 1.5)]));
    expect([rows[4].note, rows[20].note]).toEqual([
      expect.stringMatching(/twice.*row 22/),
      expect.stringMatching(/twice.*row 6/),
    ]);
    expect(rows.slice(5, 20)).toMatchObject(rightVols(quotes.slice(5)));
  });

  test.each([null, "expiry=2026-06-05"])(
    "expiries under an unknown header are found, with options %j",
    async (options) => {
      expect(await vols(tableOf(quotes).with(0, ["Verfall", ...TERMS.slice(1)]), { options })).toMatchObject(
        rightVols(quotes),
      );
    },
  );

  test("years under an unknown header are refused even with expiry=, and the advice reads them", async () => {
    const table = tableOf(quotes, ["years", ...TERMS.slice(1)]).with(0, ["Laufzeit", ...TERMS.slice(1)]);
    expect(await vols(table, { options: "expiry=2026-06-05" })).toEqual(refusal(/"columns=expiry:Laufzeit"/));
    expect(await vols(table, { options: "columns=expiry:Laufzeit" })).toMatchObject(rightVols(quotes));
  });

  test("a date of earnings is no expiry", async () => {
    const table = tableOf(
      changed(first, () => ({ "Next earnings": 46_120 })),
      [...TERMS.slice(1), "Next earnings"],
    );
    expect(await vols(table)).toEqual(refusal(/no expiry/));
  });

  test.each([
    ["Expiry", (years) => years],
    ["Months", (years) => 12 * years],
    ["T (years)", (years) => years],
  ])("the time left under %s is taken as given", async (header, convert) => {
    const table = tableOf(
      changed(quotes, ({ years }) => ({ [header]: convert(years) })),
      [header, ...TERMS.slice(1)],
    );
    expect(await vols(table)).toMatchObject(rightVols(quotes));
  });

  test("where symbols prove that Excel swapped day and month, it did so in the quote date too", async () => {
    // In Britain, 03/02/2026 and 06/05/2026 become 3 February and 6 May.
    const list = changed(first, ({ type, strike }) => ({
      symbol: `XYZ260605${type[0].toUpperCase()}${String(1000 * strike).padStart(8, "0")}`,
      expiry: 46_148,
      date: 46_056 + 10.5 / 24,
    }));
    expect(await vols(tableOf(list, [...TERMS, "symbol", "date"]), { asOf: null })).toMatchObject(rightVols(first));
  });
});

describe("a column that changes the answer", () => {
  test("an exercise style that is not the one given is refused", async () => {
    const table = tableOf(
      changed(quotes, () => ({ Style: "American" })),
      [...TERMS, "Style"],
    );
    expect(await vols(table)).toEqual(refusal(/"Style" says american in row 2/));
  });

  test("a dividend yield gives the forward where parity does not", async () => {
    const table = tableOf(
      changed(calls(quotes), () => ({ "Div Yield (%)": 2 })),
      [...TERMS, "Div Yield (%)"],
    );
    expect(await vols(table)).toMatchObject(rightVols(calls(quotes)).map((row) => ({ ...row, note: "" })));
  });

  test.each([
    ["Forward", ({ forward }) => forward],
    ["Borrow", () => 0.02],
  ])("so does a column headed %s", async (header, valueOf) => {
    const list = changed(calls(quotes), (one) => ({ [header]: valueOf(one) }));
    expect(await vols(tableOf(list, [...TERMS, header]))).toMatchObject(rightVols(list));
  });

  test("a warrant's ratio is refused", async () => {
    const list = changed(calls(quotes), () => ({ Ratio: 0.1 }));
    expect(await vols(tableOf(list, [...TERMS, "Ratio"]))).toEqual(refusal(/"Ratio".*not for one share/));
  });

  test("a second bid is refused by name, and columns= picks one", async () => {
    const table = tableOf(quotes, ["spot", ...TERMS]).with(0, ["bid", ...TERMS]);
    expect(await vols(table)).toEqual(refusal(/"bid" twice.*"columns=bid:1" or "columns=bid:5"/));
    expect(await vols(table, { options: "columns=bid:5" })).toMatchObject(rightVols(quotes));
  });
});

describe("a layout that is not known", () => {
  const table = tableOf(quotes).with(0, ["Fälligkeit", "Art", "Basis", "Geld", "Brief"]);
  const columns = "columns=strike:Basis, bid:Geld, ask:5, expiry:Fälligkeit";

  test("has all that it lacks listed at once", async () => {
    expect(await vols(table)).toEqual(refusal(/no header "strike", "bid", "ask" or "expiry".*columns=/));
  });

  test("is read by columns=, as OPT.COLUMNS shows", async () => {
    expect(await vols(table, { options: columns })).toMatchObject(rightVols(quotes));
    expect(await evaluate("OPT.COLUMNS", [table, "chain", columns])).toEqual([
      ["header", "role", "value"],
      ["Fälligkeit", "expiry", 46_178],
      ["Art", "type", "call"],
      ["Basis", "strike", 90],
      ["Geld", "bid", quotes[0].bid],
      ["Brief", "ask", quotes[0].ask],
    ]);
  });

  test.each([
    ["is_call", 1, 0],
    ["isPut", false, true],
    ["PutOrCall", 1, 0],
  ])("%s gives the type", async (header, call, put) => {
    const list = changed(quotes, ({ side }) => ({ [header]: side > 0 ? call : put }));
    expect(await vols(tableOf(list, TERMS.with(1, header)))).toMatchObject(rightVols(quotes));
  });

  test("a strike may end in its type", async () => {
    const list = changed(quotes, ({ strike, type }) => ({ strike: strike.toFixed(2) + type[0].toUpperCase() }));
    expect(await vols(tableOf(list, ["expiry", "strike", "bid", "ask"]))).toMatchObject(rightVols(quotes));
  });

  test("the underlying's own row gives the spot", async () => {
    const list = changed(first, ({ strike, side }) => ({ Instrument: `XYZ${strike}${side > 0 ? "F" : "R"}6.EX` }));
    const names = ["Instrument", "expiry", "type", "strike", "price"];
    const rows = await vols(tableOf([{ Instrument: ".XYZ", price: 100 }, ...list], names), {
      spot: null,
      options: "show=vol,spot",
    });
    expect(rows).toMatchObject(rightVols(first).map((row) => ({ ...row, spot: 100 })));
  });
});

describe("the forward", () => {
  const widened = (list, isWide) =>
    changed(list, (one) => (isWide(one) ? { bid: one.bid - 0.2, ask: one.ask + 6 } : {}));
  const forwardOf = async (list, given) => (await vols(tableOf(list), given))[0].forward;

  test("is not set by very wide pairs while tight ones are quoted", async () => {
    const list = widened(first, ({ type, strike }) => type === "put" && strike > 90 && strike < 110);
    expect(await forwardOf(list, { spot: null })).toBeCloseTo(first[0].forward, 6);
  });

  test("of one very wide pair gives way to quotes with no bid, and says so", async () => {
    const list = changed(first, ({ type, strike, ask }) =>
      type === "call" ? {} : strike === 90 ? { bid: 0.01, ask: ask + 12 } : { bid: 0 },
    );
    const rows = await vols(tableOf(list), { options: "show=forward,note" });
    // The puts' asks hold it from below, and the spot with no dividends from above.
    expect(rows[0].forward).toBeGreaterThan(first[0].forward - 0.11);
    expect(rows[0].forward).toBeLessThan(100 * Math.exp(RATE * first[0].years) + 1e-9);
    expect(rows[0].note).toMatch(/^forward assumed.*too wide/);
    expect(await rowsOf("CHAIN.CHECK", tableOf(list))).toEqual([]);
  });

  test("of many wide pairs that agree still shows a dividend", async () => {
    const list = changed(contracts({ expiries: [46178], strikes, dividendYield: 0.06 }), ({ price }) => ({
      bid: price - 1,
      ask: price + 1,
    }));
    expect(await forwardOf(list)).toBeCloseTo(list[0].forward, 6);
  });
});

describe("an American chain with no spot", () => {
  const given = { exercise: "american", spot: null, options: "show=spot,vol,note" };
  const chainOf = (own, dividendYield) =>
    contracts({ exercise: "american", expiries: [46283], strikes: own, dividendYield });

  test.each([
    ["calls", [55, 60, ...strikes], 0.12],
    ["puts", [...strikes, 160, 170], 0.01],
  ])("takes it from deep %s that are best exercised", async (_, own, dividendYield) => {
    const list = chainOf(own, dividendYield);
    const rows = await vols(tableOf(list), given);
    const isNear = (_, at) => strikes.includes(list[at].strike);
    expect(rows.filter(isNear)).toMatchObject(
      rightVols(list.filter(isNear), 3).map((row) => ({ ...row, spot: expect.closeTo(100, 2), note: "" })),
    );
  });

  test("or else says on every row that it is a guess, and finds no breach by it", async () => {
    const table = tableOf(chainOf(strikes, 0.12));
    expect((await vols(table, given)).map(({ note }) => note)).toEqual(
      Array(10).fill(expect.stringMatching(/spot assumed.*Give spot/)),
    );
    expect(await rowsOf("CHAIN.CHECK", table, { exercise: "american", spot: null })).toEqual([]);
  });
});

test("an expiry whose only strike is far from its forward says that this is why it has no atmVol", async () => {
  const table = tableOf(contracts({ expiries: [46178], strikes: [100], dividendYield: 0.8 }));
  const [{ atmVol }] = await rowsOf("CHAIN.FORWARDS", table);
  expect(atmVol).toEqual(refusal(/forward of 82.*nearest strike with a vol, 100, is 22% above/, "#N/A"));
});
