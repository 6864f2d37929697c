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
  "D,t|0.6,0.2|0.7,0.4",
  "Betrag,Jahre|0.6,0.2|0.7,0.4",
  "Monate,Betrag|2.4,0.6|4.8,0.7",
  "Dividend,Amount|0.2,0.6|0.4,0.7",
  "Wann,Wieviel|0.2,0.6|0.4,0.7",
  "Ex-date,Amount|2027-03-04,USD 0.60|2027-05-16,0.70 USD",
  "Ex-date,Amount|2027-03-04,60c|2027-05-16,70c",
  "Ex-date,Amount,Unit|2027-03-04,60,cents|2027-05-16,70,cents",
  "Dividends in cents,|Ex-date,Amount|2027-03-04,60|2027-05-16,70",
  "Ex-date,Regular,Special|2027-03-04,0.6,|2027-05-16,0.6,0.1",
  "Payable,XD,Rate|2027-04-01,2027-03-04,0.6|2027-06-01,2027-05-16,0.7",
  "Ex-date,2027-03-04,2027-05-16|Amount,0.6,0.7",
  "2027-03-04,2027-05-16|0.6,0.7",
  "Name,Ex-date,Amount,Basis,Trader,Split ratio|Interim,2027-03-04,0.6,CONF,JS,1|Final,2027-05-16,0.7,EST,AB,1",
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
  ["0.6,0.1|0.6,0.35|0.65,0.6", /other way round/],
  ["Kuukaudet,Osinko|3,0.6|6,0.6|9,0.6", /may be months/],
  ["Zahltag,Dividende|2027-03-18,0.6", /no header "exDate"/],
  ["Ex-date,Amount|2027-03-04,TBA|2027-05-16,0.7", /row 2: amount "TBA"/],
  ["Ex-date,Dividend,Extra|2027-03-04,0.4,0.2", /may or may not include "Extra"/],
  ["Ex-date,Amount|2027-03-04,30|2027-05-16,30", /come to 60 in a year, on a spot of 100/],
  ["Ex-date,Amount,Currency|2027-03-04,25,GBX", /cents or pence/],
  ["Ex-date,Amount|2027-03-04,0.6 USD|2027-05-16,0.7 EUR", /both "USD" and "EUR"/],
  ["Ex-date,Shares,Amount|2027-03-04,10,6", /whole holding/],
  ["Ex-date,Amount,State|2027-03-04,0.6,Confirmed|2027-05-16,5,Cancelled", /row 3: it is marked "Cancelled"/],
  ["permno,Ex-date,Amount|14593,2027-03-04,0.6|10107,2027-05-16,0.7", /under "permno"/],
  ["Titel,Ex-date,Amount|SAP,2027-03-04,0.6|BMW,2027-05-16,0.7", /under "Titel"/],
  ["Firma,Ex-date,Amount|Bayer,2027-03-04,1|Linde,2027-03-09,2|Bayer,2027-06-04,1|Linde,2027-06-09,2", /under "Firma"/],
  ["Ticker,Ex-date,Amount|AAA,2027-03-04,0.6|BBB,2027-05-16,0.7", /both "AAA" and "BBB"/],
])("%s is refused by its cause", async (text, message) => {
  expect(await price(linesOf(text))).toEqual([[{ error: "#VALUE!", message: expect.stringMatching(message) }]]);
});

test("amounts before dates that Excel has made serials are read", async () => {
  const rows = [
    [46450, 0.6],
    [46523, 0.7],
  ];
  expect(await price(rows.map((row) => row.toReversed()))).toEqual(await price(linesOf("73d,0.6|146d,0.7")));
});

test.each([
  ["Pay date,Amount|2027-03-18,0.6", "exDate:Pay date", /not the day on which the price drops/],
  ["Ex-date,Dividend (%)|2027-03-04,2.4", "amount:2", /a percentage/],
])("%s is refused under columns=%s", async (text, columns, message) => {
  const [[cell]] = await evaluate("BS.PRICE", [
    "put",
    100,
    100,
    1,
    0.04,
    0.25,
    0,
    linesOf(text),
    `asOf=2026-12-21; columns=${columns}`,
  ]);
  expect(cell.message).toMatch(message);
});
