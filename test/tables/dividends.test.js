import { expect, test } from "vitest";
import { evaluate } from "../support/evaluate.js";

const linesOf = (text) => text.split("|").map((line) => line.split(","));
const price = (dividends) => evaluate("AMER.PRICE", ["put", 100, 100, 1, 0.04, 0.25, 0, dividends, "asOf=2026-12-21"]);

// 4 March and 16 May 2027 are 73 and 146 days away.
test.each([
  "Amount,Years|0.6,0.2|0.7,0.4",
  "Months,Dividend|2.4,0.6|4.8,0.7",
  "Days,Cash|73,0.6|146,0.7",
  "0.6,2027-03-04|0.7,2027-05-16",
  "73d,0.6|146d,0.7",
  "Ex-date,Amount (cents)|4 Mar 2027,60|16 May 2027,70",
  "XYZ dividends,|Ex-date,Amount|04/03/2027,0.6|16/05/2027,0.7|Total,1.3",
  "Ex/EFF Date,Type,Cash Amount,Declaration Date,Record Date,Payment Date|05/16/2027,Cash,$0.70,04/30/2027,05/17/2027,05/30/2027|" +
    "03/04/2027,Cash,$0.60,02/20/2027,03/05/2027,03/18/2027|12/21/2026,Cash,$0.60,12/01/2026,12/22/2026,12/30/2026",
])("%s is two dividends", async (text) => {
  const [[plain]] = await price([
    [0.2, 0.6],
    [0.4, 0.7],
  ]);
  expect(await price(linesOf(text))).toEqual([[expect.closeTo(plain, 9)]]);
});

test.each([
  ["Payment date,Amount|2027-03-18,0.6", /no header "exDate"/],
  ["Ex-date,Yield (%)|2027-03-04,0.6", /no header "amount"/],
  ["Ex-date,Amount|2027-03-04,0.6|2027-03-04,0.6", /twice, in rows 2 and 3/],
  ["Ex-date,Amount|2027-03-04,0.6|,0.7", /row 3: the ex-date is blank/],
  ["Ex-date,Amount|04/03/2027,0.6", /two readings.*dateOrder/],
  ["Ex-date,Type,Amount|2027-03-04,Stock split,2", /"Stock split", which is not cash/],
  ["Ticker,Ex-date,Amount|AAA,2027-03-04,0.6|BBB,2027-05-16,0.7", /both "AAA" and "BBB"/],
])("%s is refused by its cause", async (text, message) => {
  expect(await price(linesOf(text))).toEqual([[{ error: "#VALUE!", message: expect.stringMatching(message) }]]);
});
