import { expect, test } from "vitest";
import { evaluate } from "../support/evaluate.js";
import { refusal } from "./market.js";

const years = async (...args) => (await evaluate("OPT.YEARS", args)).flat();
/** 1 March 2026. */
const FROM = 46082;

test.each([
  ...[
    "2026-03-20",
    "2026/3/20",
    "20260320",
    20260320,
    "46101",
    "20 Mar 2026",
    "20-MAR-26",
    "20MAR26",
    "20th March 2026",
  ].map((to) => [to, 19]),
  ...[
    "March 20, 2026",
    "Fri Mar 20 2026",
    "Mar 20 '26",
    "3/20/26",
    "20.03.2026",
    "20. März 2026",
    "\u00a02026-03-20 ",
  ].map((to) => [to, 19]),
  ...["2026-03-20T18:00:00", "2026-03-20 18:00:00.000", "3/20/2026 6:00 PM", "20 Mar 2026 at 6pm", "46101,75"].map(
    (to) => [to, 19.75],
  ),
  ["2026-03-20 12:00 AM", 19],
  ["03/03/2026", 2],
  ["2026-02-27", -2],
])("%j is %d days after 1 March 2026", async (to, days) => {
  expect(await years(FROM, to)).toEqual([expect.closeTo(days / 365, 12)]);
});

test.each([
  "2026-02-29",
  "31/04/2026",
  "March 2026",
  "Mar 20",
  "2026-03-20 25:00",
  "2026-03-20 or so",
  true,
  -1,
  0,
  null,
])("%j is not a date", async (to) => expect(await years(FROM, to)).toEqual([refusal(/^to /)]));

test("a column settles the order of its own days and months, unless it has both", async () => {
  expect(await years(FROM, [["03/04/2026"], ["13/04/2026"]])).toEqual([33 / 365, 43 / 365]);
  expect(await years(FROM, [["03/04/2026"], ["04/13/2026"]])).toEqual([3 / 365, 43 / 365]);
  expect((await years(FROM, [["03/04/2026"], ["04/13/2026"], ["13/04/2026"]]))[0]).toEqual(refusal(/two readings/));
});

test.each([
  ["2026-01-15T15:00Z", "2026-01-15 16:00 ET", 6],
  ["2026-03-09T15:00Z", "2026-03-09 16:00 ET", 5],
  ["2026-03-06 16:00 ET", "2026-03-09 16:00 ET", 71],
  ["2026-03-09 15:30+05:30", "2026-03-09 12:00 GMT+1", 1],
])("from %s to %s is %d hours", async (from, to, hours) => {
  expect(await years(from, to)).toEqual([expect.closeTo(hours / 8760, 12)]);
});

test("BUS/252 agrees with counting the days one by one", async () => {
  const holidays = [["Holiday"], [FROM + 3], [FROM + 3], [FROM + 6], [0], ["2026-03-17"]];
  const days = Array.from({ length: 25 }, (_, offset) => FROM + offset);
  const isOpen = (day) =>
    ![0, 6].includes(new Date((day - 25569) * 864e5).getUTCDay()) && ![3, 16].includes(day - FROM);
  const between = (from, to) => days.filter((day) => day >= from && day < to && isOpen(day)).length;
  const counted = days.flatMap((from) =>
    days.map((to) => expect.closeTo((between(from, to) - between(to, from)) / 252, 12)),
  );
  expect(await years(days, [days], "bus/252", holidays)).toEqual(counted);
});

test("the basis is read in any spelling, and an unknown one is refused", async () => {
  expect(await years(FROM, FROM + 90, "Actual/360")).toEqual([0.25]);
  expect(await years(FROM, FROM + 90, "30/360")).toEqual([refusal(/basis "30\/360"/)]);
});
