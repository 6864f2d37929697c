import { build } from "esbuild";
import { describe, expect, test } from "vitest";
import { FORMULAS } from "../../src/functions/catalogue.ts";
import { EXAMPLES } from "../../src/taskpane/examples/index.ts";
import { positionOf } from "../../src/host/address.ts";
import { EXCEL, HOSTS, PREVIEW } from "./hosts.js";
import { showTab } from "./pane.js";
import { button, eventually, field, status, useSite } from "./site.js";

const open = useSite();

const names = (page) =>
  page.locator(".formula > summary > span").evaluateAll((spans) => spans.map((span) => span.firstChild.textContent));

async function unfold(page, name) {
  await field(page, "Search formulas").fill(name);
  await page.locator(".formula summary").first().click();
}

/** The cells of an example that show an error, or hold a formula and show nothing. */
async function faultsIn(host, page, { blocks }) {
  const values = await host.values(page, "A1:Z150");
  const unfilled = Object.entries(blocks).flatMap(([corner, rows]) => {
    const { row, column } = positionOf(corner);
    return rows.flatMap((cells, down) =>
      cells.filter((cell, across) => cell?.formula && values[row + down][column + across] === null),
    );
  });
  return [...values.flat().filter((value) => value?.error), ...unfilled];
}

describe.each(HOSTS)("$name", (host) => {
  test("every example is added as a new sheet, and calculates free of errors", async () => {
    const page = await host.open(open);
    await host.addBlankSheet(page, "scenario GRID");
    await host.enter(page, "A1", [["mine"]]);
    const before = await host.sheetNames(page);
    await showTab(page, "Formulas");
    for (const example of EXAMPLES) {
      await button(page, `Insert example: ${example.name}`).click();
      await eventually(() => status(page)).toContain(`Added the sheet "${example.name}`);
      await eventually(() => faultsIn(host, page, example)).toEqual([]);
      if (example.name !== "Option book") continue;
      // The book's delta is its lots times 100 times each delta.
      const gap = async (rows) => rows.pop()[10] - rows.reduce((sum, row) => sum + 100 * row[0] * row[10], 0);
      await eventually(async () => gap(await host.values(page, "A9:K18"))).toBeCloseTo(0, 6);
    }
    const after = await host.sheetNames(page);
    expect(after).toHaveLength(before.length + EXAMPLES.length);
    expect(after).toEqual(expect.arrayContaining([...before, "Scenario grid 2"]));
    expect(await host.values(page, "'scenario GRID'!A1:B1")).toEqual([["mine", null]]);
  });

  test("a formula is inserted at the selected cell, and over another's contents only when the user agrees", async () => {
    const page = await host.open(open);
    await host.addBlankSheet(page, "Blank");
    await host.enter(page, "A1:B1", [[0, "<b>mine</b>"]]);
    await showTab(page, "Formulas");
    await unfold(page, "BS.PRICE");
    const question = () => page.getByRole("alertdialog").innerText();
    // The textbook's at-the-money call: spot 100, a year, 5% and 20%.
    const price = expect.closeTo(10.4506, 4);

    await host.select(page, "C1");
    await button(page, "Insert at selected cell").click();
    await eventually(() => host.values(page, "C1")).toEqual([[price]]);

    await host.select(page, "A1");
    await button(page, "Insert at selected cell").click();
    expect(await question()).toContain("A1 holds 0");
    await button(page, "Keep").click();
    await button(page, "Insert at selected cell").click();
    await question();
    await host.select(page, "B1");
    await button(page, "Replace").click();
    await eventually(question).toContain('B1 holds "<b>mine</b>"');
    await button(page, "Replace").click();
    await eventually(() => host.values(page, "A1:C1")).toEqual([[0, price, price]]);
  });
});

describe("the Formulas tab", () => {
  test("lists every formula, searches them, and shows arguments, units and an example", async () => {
    const page = await open.excel();
    await showTab(page, "Formulas");
    expect((await names(page)).toSorted()).toEqual(FORMULAS.map(({ name }) => name).toSorted());
    await field(page, "Search formulas").fill("vega");
    await eventually(async () => (await names(page))[0]).toBe("BS.VEGA");
    expect(await names(page)).toContain("AMER.GREEKS");
    expect(await names(page)).not.toContain("IMPVOL");
    await page.locator(".formula summary").first().click();
    expect(await page.locator(".reference").innerText()).toMatch(
      /=BS\.VEGA\("call"[^]*\[dividends\][^]*per point \(1%\) of vol/,
    );
    await field(page, "Search formulas").fill("<i>nothing");
    await page.getByText("Nothing matches “<i>nothing”").waitFor();
  });

  test("writes the manifest's namespace before each name, and reports a sheet that refuses", async () => {
    const page = await open.excel({ query: "?namespace=OS" });
    await showTab(page, "Formulas");
    await button(page, "Insert example: Option book").click();
    await eventually(() => page.evaluate(() => window.workbook.range("H17:H18").Formulas.flat())).toEqual([
      expect.stringMatching(/^=OS\.BS\.PRICE\(/),
      expect.stringMatching(/^=\$D\$5\*SUMPRODUCT\(/),
    ]);
    await page.evaluate(() => (window.workbook.sheets.at(-1).isProtected = true));
    await EXCEL.select(page, "A30");
    await unfold(page, "BS.PRICE");
    await button(page, "Insert at selected cell").click();
    await eventually(() => status(page)).toContain("Could not insert the formula. The sheet is protected.");
  });
});

describe("text that looks like a formula or a number is written as text", () => {
  const texts = ["=1+1", "007", "1e3", "'quoted"];
  const plan = { name: "a/b", columnWidths: [], styles: [], blocks: { A1: [texts] } };

  test("under office.js", async () => {
    const page = await open.excel();
    const { outputFiles } = await build({
      entryPoints: ["src/host/excel/sheets.ts"],
      bundle: true,
      globalName: "sheets",
      write: false,
    });
    await page.addScriptTag({ content: outputFiles[0].text });
    await page.evaluate((given) => window.sheets.addSheet(given, String), plan);
    expect(await EXCEL.values(page, "'a b'!A1:D1")).toEqual([texts]);
  });

  test("in the preview", async () => {
    const page = await open.preview();
    await page.evaluate((given) => window.workbook.addSheet(given), plan);
    expect(await PREVIEW.values(page, "'a b'!A1:D1")).toEqual([texts]);
  });
});
