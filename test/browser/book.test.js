import { describe, expect, test } from "vitest";
import { evaluate } from "../support/evaluate.js";
import { EXCEL, HOSTS } from "./hosts.js";
import { chart, settled, showTab } from "./pane.js";
import { button, eventually, field, status, useSite } from "./site.js";

const open = useSite();

const AS_OF = 46391;
const CONDOR = [
  ["Symbol", "Qty", "Trade Price"],
  ["XYZ270319P00085000", 1, 0.5],
  ["XYZ270319P00090000", -1, 1.25],
  ["XYZ270319C00110000", -1, 1.5],
  ["XYZ270319C00117000", 1, 0.5],
];
const marketAt = (spot) => [
  ["Underlying", "Spot", "Rate", "Vol"],
  ["XYZ", spot, 0.04, 0.25],
];
const direct = (name, spot, ...moves) =>
  evaluate(name, [CONDOR, marketAt(spot), AS_OF, null, ...moves, "multiplier=100"]);
const near = (table) => table.map((row) => row.map((cell) => expect.closeTo(cell, 6)));

async function withCondor(host) {
  const page = await host.open(open);
  await host.addBlankSheet(page, "My book");
  await host.enter(page, "A1:C5", CONDOR);
  await host.enter(page, "E1:H2", marketAt(100));
  await host.enter(page, "E4", [[AS_OF]]);
  return page;
}

async function calculated(host, page) {
  await host.enter(page, "A8", [['=BOOK.GREEKS(A1:C5, E1:H2, E4, , "multiplier=100; show=underlying,vega")']]);
  await eventually(() => host.values(page, "A9")).toEqual([["XYZ"]]);
}

const caption = async (page, title) => (await chart(page, title)).locator("figcaption").innerText();

describe.each(HOSTS)("$name", (host) => {
  test.each(["B9", "A1:C5"])("the book at %s follows its market after the selection has left it", async (selected) => {
    const page = await withCondor(host);
    await calculated(host, page);
    await host.select(page, selected);
    await showTab(page, "Explore");
    const worth = async () => Number(/Worth (\S+)\./.exec(await page.locator(".pane .study").innerText())?.[1]);
    const worthAt = async (spot) => expect.closeTo((await direct("BOOK.GREEKS", spot))[1][1], 1);
    await eventually(worth).toEqual(await worthAt(100));
    await host.enter(page, "F2", [[112]]);
    await host.select(page, "F3");
    await eventually(worth).toEqual(await worthAt(112));
  });

  test("an option follows its cells, and says so when its formula is gone", async () => {
    const page = await withCondor(host);
    await host.enter(page, "A8", [['=BS.PRICE("put", F2, 95, 1, G2, H2)']]);
    await host.select(page, "A8");
    await showTab(page, "Explore");
    const shown = () => page.locator(".pane .scroller").innerText();
    await eventually(shown).toContain("strike 95");
    await host.enter(page, "F2", [[112]]);
    await host.select(page, "F3");
    await eventually(shown).toContain("Spot 112");
    await host.enter(page, "A8", [["sold"]]);
    await host.select(page, "F4");
    await eventually(shown).toContain("A8 no longer holds what was shown");
  });

  test("Explore draws the selected book, and sends each view to a sheet that follows it", async () => {
    const page = await withCondor(host);
    await calculated(host, page);
    await host.select(page, "B9");
    await showTab(page, "Explore");
    await eventually(() => field(page, "Showing").inputValue()).toBe("Book");
    await settled(page);
    expect(await caption(page, "P&L against spot")).toContain(
      "most profit is 175, and the most loss 525. It breaks even at 88.25, 111.75",
    );
    await field(page, "Later date, or days").fill("2027-02-03");
    await page.getByText("On 2027-02-03").waitFor();

    const grid = await chart(page, "Spot and vol grid");
    const [[worst]] = await direct("BOOK.PNL", 100, 0.2, -0.1, 0);
    expect(await grid.locator("td.worst.loss").innerText()).toBe(String(Math.round(worst)));
    await (await chart(page, "Greeks by expiry")).getByText("2027-03-19").waitFor();

    for (const title of ["P&L against spot", "Spot and vol grid", "Greeks by expiry"]) {
      await (await chart(page, title)).getByRole("button", { name: "Send to sheet" }).click();
      await eventually(() => status(page)).toContain(`Added the sheet "${title}`);
    }
    await host.enter(page, "'My book'!F2", [[104]]);
    await eventually(() => host.values(page, "'Spot and vol grid'!D10")).toEqual(
      near(await direct("BOOK.PNL", 104, 0.05, 0, 0)),
    );
    const [, [, value]] = await direct("BOOK.GREEKS", 104);
    await eventually(() => host.values(page, "'Greeks by expiry'!A5:B5")).toEqual(near([[46465, value]]));
    await eventually(async () =>
      (await host.values(page, "'P&L against spot'!A8:D90")).find(([spot]) => spot === 104),
    ).toEqual(near([[104, 175, 175 + value + (await direct("BOOK.PNL", 104, 0, 0, 30))[0][0], 175 + value]])[0]);
  });
});

test("a selected table takes the market that is typed in, or that of a formula which reads it", async () => {
  const page = await withCondor(EXCEL);
  await showTab(page, "Explore");
  await EXCEL.select(page, "A1:C5");
  const told = () => page.locator(".pane .study").getByRole("status").innerText();
  await eventually(told).toContain("multiplier=100");
  await field(page, "Options").fill("multiplier=100");
  await field(page, "As of").fill("2027-01-04");
  await field(page, "Market table").fill("E1:");
  await eventually(told).toContain("is not a range");
  await field(page, "Market table").fill("E1:H2");
  await eventually(told).toContain("Worth");
  const typed = await told();

  await calculated(EXCEL, page);
  await EXCEL.select(page, "A1:C5");
  await button(page, "Use selection").click();
  await eventually(() => field(page, "Market table").count()).toBe(0);
  await eventually(told).toBe(typed);
});
