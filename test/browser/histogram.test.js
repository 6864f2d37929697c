import { describe, expect, test } from "vitest";
import { EXCEL, HOSTS } from "./hosts.js";
import { settled, showTab } from "./pane.js";
import { button, eventually, field, status, useSite } from "./site.js";

const open = useSite();

const card = (page) => page.getByRole("region", { name: "P&L histogram" });
const shown = (page) => eventually(() => card(page).innerText());

async function plot(host, page, range) {
  await host.select(page, range);
  await button(page, "Use selection").click();
}

// From -59 to 40 under a heading: the five worst are 59 to 55.
const OUTCOMES = [["P&L"], ...Array.from({ length: 100 }, (_, index) => [((index * 37) % 100) - 59])];

describe.each(HOSTS)("$name", (host) => {
  test("a selected column becomes a histogram that holds every outcome, with its VaR and CVaR", async () => {
    const page = await host.open(open);
    await host.addBlankSheet(page, "Blank");
    await host.enter(page, "A1:A101", OUTCOMES);
    await showTab(page, "Explore");
    await plot(host, page, "A1:A150");
    await shown(page).toMatch(/At 95%, VaR is 55 and CVaR is 57: .* worst 5 of 100 outcomes\. The mean P&L is -9\.5\./);
    await field(page, "Confidence").fill("90%");
    await shown(page).toContain("VaR is 50 and CVaR is 54.5");

    await settled(page);
    await card(page).getByRole("button", { name: "Send to sheet" }).click();
    await eventually(() => status(page)).toContain('Added the sheet "P&L histogram');
    // Bars are 5 wide, and the first is empty.
    expect(await host.values(page, "A6:C10")).toEqual([
      [-62.5, 0, 0],
      [-57.5, 4, 4],
      [-52.5, 5, 5],
      [-47.5, 5, 1],
      [-42.5, 5, 0],
    ]);
    expect((await host.values(page, "B6:B60")).flat().reduce((sum, count) => sum + count)).toBe(100);
  });

  test("the hedged book has no Greeks left and far less risk, and one cell is enough to plot its P&L", async () => {
    const page = await host.open(open);
    await showTab(page, "Formulas");
    await button(page, "Insert example: Hedged book").click();
    const nothing = expect.closeTo(0, 6);
    await eventually(() => host.values(page, "I18:K18")).toEqual([[nothing, nothing, nothing]]);
    await eventually(async () => {
      const [[unhedged, hedged]] = await host.values(page, "B22:C22");
      return hedged > 0 && hedged < unhedged / 3;
    }).toBe(true);
    const [[unhedged, hedged]] = await host.values(page, "B21:C21");
    const valueAtRisk = () =>
      eventually(async () => Number(/VaR is ([-\d,.]+) /.exec(await card(page).innerText())?.[1].replaceAll(",", "")));

    await showTab(page, "Explore");
    await plot(host, page, "B30");
    await shown(page).toContain("At 99%");
    await plot(host, page, "B21");
    await shown(page).toContain("From RISK.VAR");
    await valueAtRisk().toBeCloseTo(unhedged, -1);
    expect(await field(page, "Confidence").inputValue()).toBe("99%");
    await plot(host, page, "C30");
    await shown(page).toContain("From RISK.PNL in Hedged book!C27");
    await valueAtRisk().toBeCloseTo(hedged, -1);
    await shown(page).toContain("worst 20 of 2,000");
  });
});

test("what cannot be plotted is explained", async () => {
  const page = await open.excel();
  await EXCEL.enter(page, "A1:A101", OUTCOMES);
  const hedging = 'HEDGE.SIM("call", 100, 100, 1, 0.05, 0.2, 0.05, 4, , "paths=50';
  await EXCEL.enter(page, "C1:E1", [[`=2*${hedging}; show=pnl")`, "", `=${hedging}")`]]);
  await showTab(page, "Explore");
  for (const range of ["A2:C20", "Z9", "C1", "F2"]) {
    await plot(EXCEL, page, range);
    await eventually(() => status(page)).toMatch(
      new RegExp(`nothing to show in \\S*${range}.* one column of profits and losses`),
    );
  }
  await plot(EXCEL, page, "A1:A10");
  await shown(page).toContain("too few outcomes, 9");
  await field(page, "Confidence").fill("95");
  await shown(page).toContain('confidence "95" is not allowed');
});
