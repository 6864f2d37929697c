// Books whose headers are unknown or have two meanings. The cells decide: each is read as the plain book, or refused.
import { expect, test } from "vitest";
import { evaluate } from "../support/evaluate.js";

const PLAIN = {
  Ticker: ["AAA", "AAA", "AAA"],
  Qty: [300, -500, -100],
  Type: ["call", "put", "call"],
  Strike: [105, 95, 110],
  Years: [0.2, 0.4, 0.4],
  Vol: [0.25, 0.28, 0.24],
};
const UNSIGNED = { Qty: [300, 500, 100] };
const CONTRACTS = { Qty: [3, -5, -1] };
const MARKET = { Ticker: "AAA", Spot: 100, Rate: 0.04 };

/** A column is a list of cells, or one cell for every row. `null` takes it out. */
function tableOf(columns, height) {
  const kept = Object.entries(columns).filter(([, cells]) => cells !== null);
  const rows = Array.from({ length: height }, (_, at) =>
    kept.map(([, cells]) => (Array.isArray(cells) ? cells[at] : cells)),
  );
  return [kept.map(([header]) => header), ...rows];
}
const book = (changes) => tableOf({ ...PLAIN, ...changes }, 3);
const market = (changes) => tableOf({ ...MARKET, ...changes }, 1);
const captioned = (rows) => rows.map((row) => rows.find(Array.isArray).map((_, at) => [row].flat()[at] ?? 0));

/** The book's value, or its first error's message. */
async function worth(positions, terms = market(), options = "") {
  const result = await evaluate("BOOK.GREEKS", [positions, terms, "2026-12-21", null, options]);
  return result.flat().find((cell) => cell.error)?.message ?? result.at(-1)[1];
}

test.each([
  ["sides in French", { ...UNSIGNED, Sens: ["Achat", "Vente", "Vente"] }],
  ["a direction of 1 and -1", { ...UNSIGNED, Direction: [1, -1, -1] }],
  ["a flag for shorts", { ...UNSIGNED, "Short?": ["N", "Y", "Y"] }],
  ["a flag for longs", { ...UNSIGNED, IsLong: [true, false, false] }],
  ["columns of longs and shorts", { Qty: null, Long: [400, 0, 0], Short: [100, 500, 100] }],
  ["a net quantity beside its halves", { Long: [300, 0, 0], Short: [0, 500, 100] }],
  ["a multiplier under a vendor's name", { ...CONTRACTS, OPT_CONT_SIZE: 100 }],
  ["a multiplier written with its sign", { ...CONTRACTS, Multiplier: "x100" }],
  ["an ex-date beside the years", { "Ex-Date": 46_426 }],
  ["the spot under Underlying, beside a ticker", { Underlying: 100 }],
  ["an analyst's rating", { Rating: "Sell" }],
  ["ordinary columns", { Account: 100, Volume: 1000, "Prev Close": 100, Trader: ["JS", "AB", "JS"], Region: "Asian" }],
  ["more of them", { Status: "Open", Bought: 46_300, Phi: [1, -1, 1], "Lot ID": 10, Notes: ["short", 0, 0] }],
])("a book with %s is read", async (_, changes) => {
  expect(await worth(book(changes))).toBeCloseTo(await worth(book()), 8);
});

test.each([
  ["signs", { ...UNSIGNED, Vz: [1, -1, -1] }, "side:Vz"],
  ["a constant 100", { ...CONTRACTS, Koko: 100 }, "multiplier:Koko"],
  ["a ratio", { Qty: [37.5, -62.5, -12.5], Ratio: 8 }, "multiplier:Ratio"],
  ["a status of closed", { Status: ["Open", "Closed", "Open"] }, "ignore:Status"],
  ["words that the signs contradict", { Idea: ["Sell", "Sell", "Sell"] }, "ignore:Idea"],
  ["an exotic payoff", { Payoff: "Digital" }, "ignore:Payoff"],
  ["two companies", { Ticker: null, Company: ["Acme Inc", "Bolt plc", "Acme Inc"] }, "ignore:Company"],
])("a spare column of %s is refused, with advice that works", async (_, changes, advice) => {
  expect(await worth(book(changes))).toContain(`"columns=${advice}"`);
  expect(await worth(book(changes), market(), `columns=${advice}`)).toBeCloseTo(await worth(book()), 8);
});

test.each([
  ["opposite letters", { ...UNSIGNED, "K/V": ["K", "V", "V"] }, /"K\/V".*what is sold/],
  ["halves that are not the quantity", { Long: [200, 0, 0], Short: [0, 500, 100] }, /row 2.*200 long/],
  ["a bought row of negative value", { ...UNSIGNED, "Market Value": [800, -2000, -300] }, /row 3.*below 0/],
  ["a second underlying under Name", { Ticker: null, Name: ["AAA", "BBB", "AAA"] }, /no spot.*"BBB"/],
  ["strikes in thousandths", { Strike: [105_000, 95_000, 110_000] }, /far from the spot.*thousandths/],
  ["strikes as shares of the spot", { Strike: [1.05, 0.95, 1.1] }, /far from the spot/],
  ["two currencies in its headers", { Strike: null, "Strike (EUR)": 95, "Spot (USD)": 100 }, /one currency/],
  ["a rate in points beside a vol in points", { Vol: null, "Vol (%)": 25, Rate: 0.5 }, /50% a year/],
  ["a yield in points", { "Div Yield": 0.45 }, /45% a year/],
  ["a small dividend beside its ex-date", { Dividend: 0.15, "Ex-Date": 46_426 }, /"Dividend".*cash/],
  ["a cost of carry", { "Cost of Carry": -0.02 }, /"Cost of Carry".*"Yield"/],
  ["a price beside a trade's date", { Vol: null, Price: 3, "Trade Date": 46_300 }, /columns=cost:Price/],
])("a book with %s is refused", async (_, changes, message) => {
  expect(await worth(book(changes))).toMatch(message);
});

test.each([
  [{ DY: 0.03 }, { Yield: 0.03 }],
  [{ "Early Exercise": "Yes" }, { Exercise: "american" }],
  [{ Type: ["American Call", "American Put", "Call American"] }, { Exercise: "american" }],
])("%j is %j", async (changes, plain) => {
  expect(await worth(book(changes))).toBeCloseTo(await worth(book(plain)), 8);
});

test("headings give sides and a multiplier, or are refused", async () => {
  const [header, first, ...others] = book(UNSIGNED);
  const plain = await worth(book());
  expect(await worth(captioned([header, "Purchased options", first, "Written options", ...others]))).toBe(plain);
  expect(await worth(captioned([header, first, "Short positions", ...others]))).toMatch(/"Short positions"/);
  expect(await worth(captioned(["Contract size: 100", ...book(CONTRACTS)]))).toBe(plain);
  expect(await worth(captioned(["Quantities in thousands", ...book()]))).toMatch(/Qty \(000s\)/);
  expect(await worth(captioned(["Positions in lots", ...book(CONTRACTS)]))).toMatch(/no multiplier/);
  const lots = book({ Qty: null, Contracts: CONTRACTS.Qty });
  expect(await worth(lots, market(), "columns=quantity:Contracts")).toMatch(/no multiplier/);
});

test.each([
  ["a ticker that is a number", { Ticker: null, Underlying: 120 }, market({ Ticker: null, Underlying: "0120" })],
  ["such a ticker beside Last", { Ticker: 7203 }, market({ Ticker: null, Spot: null, Underlying: 7203, Last: 100 })],
  ["the ticker TOTAL", { Ticker: "TOTAL" }, market({ Ticker: "TOTAL" })],
  ["a bid and an ask", {}, market({ Spot: null, Bid: 99.5, Ask: 100.5 })],
  [
    "its names along the top",
    {},
    [
      [0, "BBB", "AAA"],
      ["Spot", 50, 100],
      ["Rate", 0.03, 0.04],
    ],
  ],
])("a market with %s is read", async (_, changes, terms) => {
  expect(await worth(book(changes), terms)).toBe(await worth(book()));
});

test("a market's futures price has no carry, and its spare column of 100 is refused", async () => {
  const onFuture = await worth(book(), market({ Spot: null, "Futures Price": 100 }));
  expect(onFuture).toBeCloseTo(await worth(book(), market({ Yield: 0.04 })), 8);
  expect(await worth(book(CONTRACTS), market({ Lot: 100 }))).toContain("columns=multiplier:Lot");
});

test("RISK.PNL holds strikes against the spot, but for a nominal one or under checks=off", async () => {
  const first = async (Strike, options = "") =>
    (await evaluate("RISK.PNL", [book({ ...MARKET, Type: "call", Strike }), 0.04, null, `paths=10; ${options}`]))[0][0];
  expect((await first(105_000)).message).toMatch(/row 2.*thousandths/);
  expect(await first(105_000, "checks=off")).toBeCloseTo(0, 8);
  expect(await first(0.01)).toBeTypeOf("number");
});

test("OPT.COLUMNS marks a suspect column", async () => {
  const described = await evaluate("OPT.COLUMNS", [book({ Koko: 100 }), "positions"]);
  expect(described.at(-1)).toEqual(["Koko", "multiplier?", 100]);
});
