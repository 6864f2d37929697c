import { describe, expect, test } from "vitest";
import { AS_OF, contracts, tableOf } from "../chains/market.js";
import { HOSTS } from "./hosts.js";
import { sentColumns, settled, showTab } from "./pane.js";
import { button, eventually, field, status, useSite } from "./site.js";

const open = useSite();
const told = (page) => page.locator(".pane .scroller").getByRole("status").innerText();

describe.each(HOSTS)("$name", (host) => {
  test("the Chain tab draws the smile and term structure of the selected quotes", async () => {
    const strikes = [90, 95, 100, 105, 110];
    const quotes = contracts({ expiries: [46178, 46465], strikes });
    const table = tableOf([...quotes, { ...quotes[0], strike: 200, bid: "-", ask: "-" }]);
    const page = await host.open(open);
    await host.addBlankSheet(page, "Quotes");
    await host.enter(page, "A1:E22", table);
    await showTab(page, "Chain");
    await host.select(page, "H1");
    await button(page, "Use selection").click();
    await eventually(() => status(page)).toContain("Select the whole chain");

    await host.select(page, "A1:E60");
    await button(page, "Use selection").click();
    await eventually(() => told(page)).toContain("Give asOf");
    await field(page, "Exercise").selectOption("european");
    await button(page, "Spot, time and options").click();
    await field(page, "As of").fill(String(AS_OF));
    await eventually(() => told(page)).toBe("20 of 21 contracts have a vol. Notes: no quote 1.");

    await field(page, "Expiry").selectOption("2027-03-19");
    const smile = await sentColumns(host, page, "Smile");
    expect(smile.Strike).toEqual(strikes);
    expect(smile.Smile).toEqual(strikes.map((strike) => expect.closeTo(25 - 20 * Math.log(strike / 100), 4)));
    const terms = await sentColumns(host, page, "Term structure");
    const atTheMoney = ({ forward }) => expect.closeTo(25 - 20 * Math.log(forward / 100), 1);
    expect(terms["At the money"]).toEqual([quotes[0], quotes[10]].map(atTheMoney));
  });

  test("the example's formula gives the Chain tab its table and terms", async () => {
    const page = await host.open(open);
    await showTab(page, "Formulas");
    await button(page, "Insert example: Option chain").click();
    await eventually(() => host.values(page, "I16:K16")).toEqual([["put", 91, "parity"]]);
    await host.select(page, "J10");
    await showTab(page, "Chain");
    await button(page, "Use selection").click();
    await eventually(() => told(page)).toBe("80 of 80 contracts have a vol.");
    await settled(page);
    expect(await field(page, "Exercise").inputValue()).toBe("european");
    expect(await field(page, "As of").inputValue()).toBe("2026-12-21");
  });
});
