import { describe, expect, test } from "vitest";
import { FORMULAS } from "../../src/functions/catalogue";
import references from "../fixtures/curves.json";
import { accrued } from "../support/curve-reference.js";
import { evaluate } from "../support/evaluate.js";
import "../support/matchers.js";

const textOf = (points) => points.map(([years, rate]) => `${years}y: ${rate}`).join("; ");
const refusal = (pattern) => [[{ error: "#VALUE!", message: expect.stringMatching(pattern) }]];

describe("early exercise on curves, against a plain grid", () => {
  const call = (
    name,
    { side, spot, years, rates, vol, yields, dividends, isEscrowed, exercise },
    options,
    sixth = vol,
  ) => {
    const terms = `${isEscrowed ? "dividendModel=escrowed;" : ""} ${exercise ? `exercise=bermudan; dates=${exercise};` : ""}`;
    return evaluate(name, [
      side,
      spot,
      100,
      years,
      textOf(rates),
      sixth,
      textOf(yields),
      dividends,
      `${terms} ${options}`,
    ]);
  };

  test.each(references)("option %# meets the targets of flat rates", async ({ option, ...wanted }) => {
    const [[price, delta, ...others]] = await call(
      "AMER.GREEKS",
      option,
      "units=raw; show=price,delta,gamma,vega,theta,rho",
    );
    expect(price).toBeWithin(1e-4, wanted.price);
    expect(delta).toBeWithin(1e-3, wanted.delta);
    for (const [at, name] of ["gamma", "vega", "theta", "rho"].entries())
      expect(others[at], name).toBeWithin(0.01 * Math.abs(wanted[name]), wanted[name]);
    expect((await call("AMER.PSOR", option, ""))[0][0]).toBeWithin(1e-3, wanted.price);
    expect((await call("AMER.IMPVOL", option, "", wanted.price))[0][0]).toBeWithin(1e-5, option.vol);
  });
});

describe("every formula with a rate", () => {
  const taking = (name) =>
    FORMULAS.flatMap(({ name: formula, parameters, example }) => {
      const at = parameters.findIndex((parameter) => parameter.name === name);
      const given = (changes) => parameters.map((one, index) => changes[one.name] ?? example[index] ?? null);
      return at < 0 ? [] : [[formula, (changes) => evaluate(formula, given(changes)), example[at]]];
    });
  const closeTo = (table) =>
    table.map((row) => row.map((cell) => (typeof cell === "number" ? expect.closeTo(cell, 8) : cell)));
  const isRefused = (table) => table.flat().some((cell) => /OPT\.RATE/.test(cell?.message));
  const EXACT =
    /^(BS\.|IMPVOL|BLACK\.|BACHELIER\.|DIGITAL\.|MC\.(?!BOUNDS)|AMER\.(PSOR|PRICE|GREEKS|IMPVOL|BOUNDARY)|CHAIN\.|SURFACE\.FIT)/;

  test.each(taking("rate"))("%s is exact on a curve, or refuses one and names OPT.RATE", async (name, call, rate) => {
    const level = await call({ rate: `1m: ${rate}; 2m: ${rate}` });
    if (EXACT.test(name)) expect(level).toEqual(closeTo(await call({})));
    else expect(isRefused(await call({ rate: `1m: ${rate + 0.01}; 2m: ${rate}` }))).toBe(true);
  });

  test.each(taking("yield").filter(([name]) => !name.endsWith(".FIT")))(
    '%s prices "future" as a yield equal to the rate',
    async (_, call) => {
      const [future, stock] = await Promise.all(["future", 0.03].map((one) => call({ rate: 0.03, yield: one })));
      expect(future.flat().filter((cell) => cell.error === "#VALUE!")).toEqual([]);
      if (_ !== "BS.RHO") expect(future[0][0]).toEqual(closeTo(stock)[0][0]);
    },
  );
});

describe("OPT.CURVE", () => {
  const POINTS = [
    [0.25, 0.043],
    [1, 0.04],
    [30, 0.038],
  ];
  const linesOf = (text) => text.split("|").map((line) => line.split(","));
  const curve = (points, options) => evaluate("OPT.CURVE", [points, options]);

  test.each([
    "0.25,0.043|1,0.04|30,0.038",
    "4.3%,3M|4%,12M|3.8%,30Y",
    "USD zero curve,|Tenor,Zero rate (%)|30y,3.8|3m,4.3|6m,N/A|1y,4",
    "Months,Rate|3,4.3%|6,0|12,4%|360,3.8%",
    "Tenor,Date,Rate (bp)|3m,2027-03-21,430|1y,2027-12-21,400|30y,2056-12-21,380",
    "Date,3 Mo,1 Yr,30 Yr|2026-12-21,4.3%,4%,3.8%",
  ])("reads %s", async (text) => expect(await curve(linesOf(text))).toEqual([["3m: 4.3%; 1y: 4%; 30y: 3.8%"]]));

  test.each([
    ["Years,Discount factor|2,0.9", 0.9],
    ["Tenor,Swap rate,DF|2y,5.5%,0.9", 0.9],
    ["Tenor,1y,2y|Discount factor,0.95,0.9", 0.9],
    ["Tenor,Zero rate (annual compounding)|2y,5%", 1.05 ** -2],
    ["Tenor,Source,Rate (semi-annual)|2y,desk,5%", 1.025 ** -4],
    ["Simple rates ACT/360,|Tenor,Rate|2y,5%", 1 / (1 + (0.05 * 730) / 360)],
    ["Bootstrapped from swaps,,|Tenor,Instrument,Zero rate|2y,Swap,5%", Math.exp(-0.1)],
    ["Tenor,Rate,DF|2y,0.4,0.4493", Math.exp(-0.8)],
    ["A simple curve,|Tenor,Rate|2y,5%|Updated annually,", Math.exp(-0.1)],
    ["Tenor,Rate|1y,0.14|2y,0.12", Math.exp(-0.24)],
  ])("discounts two years as %s says", async (text, factor) => {
    const [[zero]] = await evaluate("OPT.RATE", [await curve(linesOf(text)), 2]);
    expect(Math.exp(-2 * zero)).toBeCloseTo(factor, 10);
  });

  test("counts dates from asOf, and gives text that needs none", async () => {
    expect(await curve(linesOf("O/N,4.4%|2027-03-19,4.3%"), "2026-12-21")).toEqual([["1d: 4.4%; 88d: 4.3%"]]);
  });

  test.each([
    ["annual", "ACT/365", (rate, years) => (1 + rate) ** years],
    ["semiannual", "ACT/365", (rate, years) => (1 + rate / 2) ** (2 * years)],
    ["simple", "ACT/360", (rate, years) => 1 + (rate * years * 365) / 360],
    ["continuous", "ACT/360", (rate, years) => Math.exp((rate * years * 365) / 360)],
  ])("keeps what 1 grows to under %s compounding and %s", async (compounding, basis, growth) => {
    const rows = POINTS.map((point) => [...point, compounding, basis]);
    const text = await curve(POINTS, `compounding=${compounding}; basis=${basis}`);
    expect(await curve([["Years", "Rate", "Compounding", "Day count"], ...rows])).toEqual(text);
    for (const [years, rate] of POINTS) {
      const [[zero]] = await evaluate("OPT.RATE", [text, `${years}y`]);
      expect(Math.exp(zero * years)).toBeCloseTo(growth(rate, years), 12);
    }
  });

  test.each([0.1, 0.6, 7])("has rate·years straight between its points, as at %d years", async (years) => {
    const [[zero]] = await evaluate("OPT.RATE", [await curve(POINTS), years]);
    expect(zero * years).toBeCloseTo(accrued(POINTS, years), 14);
  });

  test.each([
    ["3m,4.3|1y,4", /row 1: rate 4.3 is 430%/],
    ["Tenor,Rate|3,4.3%|12,4%", /no unit/],
    ["90,4.3%|360,4%", /"Days"/],
    ["Tenor,Swap rate|2y,4%", /not bootstrapped/],
    ["3m,0.99|1y,0.96", /head them "Discount factor"/],
    ["Tenor,DF|3m,99|1y,96", /discount factor 99/],
    ["Tenor,Zero,DF|2y,5%,0.907029", /gives a discount factor of 0.9048/],
    ["Tenor,Rate|3m,0.05|1y,0.12|2y,0.35", /such as 0.35%/],
    ["Days,Rate|30,0.01|365,0.16", /such as 0.16%/],
    ["Par yield curve,|Tenor,Rate|2y,4%", /not bootstrapped/],
    ["USD swaps,,|Tenor,1y,2y|Mid,4%,3.9%", /not bootstrapped/],
    ["Tenor,Instrument,Rate|3m,Deposit,4.3%|2y,Swap,4%", /"Swap".*not bootstrapped/],
    ["Date,1 Mo,3 Mo,6 Mo,1 Yr|06/01/2021,0.01,0.02,0.04,0.04", /par yields/],
    ["Tenor,Rate (compounded quarterly)|2y,4%", /"quarterly" is not allowed/],
    ["Währung,Tenor,Rate|USD,1y,4%|EUR,2y,2%", /both "USD" and "EUR"/],
    ["date,days,rate|2026-12-18,7,4%|2026-12-18,30,4%|2026-12-21,4,4%|2026-12-21,27,4%", /under "date"/],
    ["3m,4.3%|3m,4.1%", /two rates at 0.25/],
    ["3m,4.3%|one year,4%", /row 2: time "one year"/],
    ["2027-03-19,4.3%", /asOf/],
    ["Date,3 Mo,1 Yr|2026-12-21,4.3%,4%|2026-12-18,4.2%,4%", /"rate" twice/],
  ])("refuses %s", async (text, message) => expect(await curve(linesOf(text))).toEqual(refusal(message)));
});
