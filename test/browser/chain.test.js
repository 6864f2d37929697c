import { describe, expect, test } from "vitest";
import { AS_OF, contracts, tableOf } from "../chains/market.js";
import { EXCEL, HOSTS } from "./hosts.js";
import { sentColumns, settled, showTab } from "./pane.js";
import { button, eventually, field, status, useSite } from "./site.js";

const open = useSite();
const told = (page) => page.locator(".pane .scroller").getByRole("status").innerText();

describe.each(HOSTS)("$name", (host) => {
  test("Explore draws the smile and term structure of the selected quotes", async () => {
    const strikes = [90, 95, 100, 105, 110];
    const quotes = contracts({ expiries: [46178, 46465], strikes });
    const table = tableOf([...quotes, { ...quotes[0], strike: 200, bid: "-", ask: "-" }]);
    const page = await host.open(open);
    await host.addBlankSheet(page, "Quotes");
    await host.enter(page, "A1:E22", table);
    await showTab(page, "Explore");
    await host.select(page, "H1");
    await button(page, "Use selection").click();
    await eventually(() => status(page)).toContain("nothing to show in H1");

    await host.select(page, "A1:E60");
    await eventually(() => told(page)).toContain("Give asOf");
    await field(page, "Exercise").selectOption("european");
    await button(page, "Spot, time and options").click();
    await field(page, "As of").fill(String(AS_OF));
    await eventually(() => told(page)).toBe("20 of 21 contracts have a vol. Notes: no quote (1).");

    await field(page, "Expiry").selectOption("2027-03-19");
    const smile = await sentColumns(host, page, "Smile");
    expect(smile.Strike).toEqual(strikes);
    expect(smile.Smile).toEqual(strikes.map((strike) => expect.closeTo(25 - 20 * Math.log(strike / 100), 4)));
    const terms = await sentColumns(host, page, "Term structure");
    const atTheMoney = ({ forward }) => expect.closeTo(25 - 20 * Math.log(forward / 100), 1);
    expect(terms["At the money"]).toEqual([quotes[0], quotes[10]].map(atTheMoney));
    const compared = await sentColumns(host, page, "Expiries compared");
    expect(Object.keys(compared)).toEqual(["Standard deviations from the forward", "2026-06-05", "2027-03-19"]);

    await button(page, "Send vols to sheet").click();
    await eventually(() => host.values(page, "'Chain vols'!C5:G5")).toEqual([
      [90, ...Array(3).fill(expect.any(Number)), expect.closeTo(0.25 - 0.2 * Math.log(0.9), 5)],
    ]);
    expect(await host.values(page, "'Chain vols'!C25")).toEqual([[200]]);
  });

  test("the example's formula gives Explore its table and terms", async () => {
    const page = await host.open(open);
    await showTab(page, "Formulas");
    await button(page, "Insert example: Option chain").click();
    await eventually(() => host.values(page, "I16:K16")).toEqual([["put", 91, "parity"]]);
    await eventually(() => host.values(page, "J10")).toEqual([[expect.any(Number)]]);
    await host.select(page, "J10");
    await showTab(page, "Explore");
    await eventually(() => told(page)).toBe("80 of 80 contracts have a vol.");
    await settled(page);
    expect(await field(page, "Exercise").inputValue()).toBe("european");
    expect(await field(page, "As of").inputValue()).toBe("2026-12-21");
  });
});

test("a chain on an index opens as European, and one on a stock as American", async () => {
  const page = await open.excel();
  const table = tableOf(contracts({ expiries: [46178], strikes: [95, 100, 105] }));
  await EXCEL.enter(page, "A1:E8", [["SPX (S&P 500)", "", "", "", ""], ...table]);
  await EXCEL.enter(page, "G1:K8", [["SPXL (a fund)", "", "", "", ""], ...table]);
  await showTab(page, "Explore");
  await EXCEL.select(page, "A1:E8");
  await eventually(() => field(page, "Exercise").inputValue()).toBe("european");
  await EXCEL.select(page, "G1:K8");
  await eventually(() => field(page, "Exercise").inputValue()).toBe("american");

  // Each kind is kept, and a selection of nothing leaves it in view.
  await field(page, "Showing").selectOption("Option");
  await page.getByText("American put, strike 100").waitFor();
  await EXCEL.select(page, "Z9");
  await field(page, "Showing").selectOption("Chain");
  await page.getByText("G1:K8").waitFor();
});
