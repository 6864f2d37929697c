import { readFileSync } from "node:fs";
import { read } from "@e965/xlsx";
import { strFromU8, unzipSync } from "fflate";
import { expect, test } from "vitest";
import { fill, settledAt, valuesAt } from "./preview-grid.js";
import { button, eventually, field, useSite } from "./site.js";

const open = useSite();

/** Written by XlsxWriter 3.2, with calls as Excel stores them, a table, a link, a chart and a wrong value in G4. */
const DESK = readFileSync("test/fixtures/files/desk.xlsx");
// Hull, Options, Futures and Other Derivatives, example 15.6.
const [CALL, PUT, CALL_DELTA] = [4.76, 0.81, 0.78].map((value) => expect.closeTo(value, 2));

const notice = (page) => page.locator("#notices").innerText();
const click = (page, name) => page.getByRole("button", { name, exact: true }).click();

async function choose(page, name, buffer) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), click(page, "Open")]);
  await chooser.setFiles({ name, buffer, mimeType: "application/octet-stream" });
}

const drop = (page, name, text) =>
  page.evaluate(
    ([file, content]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([content], file));
      document
        .querySelector("canvas")
        .dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    },
    [name, text],
  );

async function saved(page, label) {
  const [download] = await Promise.all([page.waitForEvent("download"), click(page, label)]);
  return readFileSync(await download.path());
}

test("someone's own workbook opens live, is built on and saved, and all of it comes back", async () => {
  const page = await open.preview();
  await choose(page, "desk.xlsx", DESK);
  await eventually(() => notice(page)).toContain("Market!B3 (BDP, was 101.5)");
  for (const told of [
    "fixed values: Market!B4",
    "My book!A10 (was 3)",
    "plain ranges",
    "charts and pictures; conditional formats",
  ])
    expect(await notice(page)).toContain(told);
  expect(await settledAt(page, "D4:G5")).toEqual([
    [CALL, null, CALL, CALL_DELTA],
    [PUT, null, PUT, expect.closeTo(0.78 - 1, 2)],
  ]);

  await fill(page, {
    A12: "=MAP(A4:A5,LAMBDA(side,BS.PRICE(side,Spot,40,0.5,10%,20%)))",
    B12: "=SUM(A12#)",
    C12: '="BS.PRICE(#"&"_x0041_"',
    D12: '=MC.PRICE("call",Spot,40,0.5,10%,20%)',
    E12: "=SEQUENCE(2,1,DATE(2026,3,20))",
  });
  await field(page, "Seed").fill("77");
  await button(page, "Apply").click();
  await eventually(() => page.evaluate(async () => (await window.workbook.readSettings())?.values.seed)).toBe(77);
  const file = await saved(page, "Save");
  const before = await settledAt(page, "A1:K13");

  const sheet = read(file, { cellNF: true, xlfn: true }).Sheets["My book"];
  expect(sheet).toMatchObject({
    D4: { v: CALL, z: "#,##0.00" },
    G4: { v: CALL_DELTA },
    A9: { t: "s", v: "=1+1" },
    A12: {
      F: "A12:A13",
      f: "_xlfn.MAP(A4:A5,_xlfn.LAMBDA(_xlpm.side,_xldudf_BS_PRICE(_xlpm.side,Spot,40,0.5,10%,20%)))",
    },
    A13: { v: PUT },
    B12: { f: "SUM(_xlfn.ANCHORARRAY(A12))" },
  });
  expect(sheet.A9.f).toBeUndefined();
  const [, id] = /<Id>(.*)<\/Id>/.exec(readFileSync("manifest.xml", "utf8"));
  expect(strFromU8(unzipSync(file)["xl/webextensions/webextension1.xml"])).toContain(`<we:reference id="${id}"`);

  await click(page, "New");
  await eventually(() => valuesAt(page, "A3")).toEqual([[null]]);
  await fill(page, { A1: "unsaved" });
  await choose(page, "cut short.xlsx", file.subarray(0, file.length / 2));
  await eventually(() => notice(page)).toContain("is damaged");
  await choose(page, "desk.xlsx", file);
  await page.locator("#question").getByRole("button", { name: "Cancel" }).click();
  expect(await valuesAt(page, "A1")).toEqual([["unsaved"]]);

  await choose(page, "desk.xlsx", file);
  await click(page, "Discard them");
  await eventually(() => valuesAt(page, "A1:K13")).toEqual(before);
  expect(await field(page, "Seed").inputValue()).toBe("77");
  const look = await page.evaluate(() => {
    const grid = window.univerAPI.getActiveWorkbook().getActiveSheet();
    const title = grid.getRange("A1");
    return [
      title.getBackground(),
      title.getCellStyleData().bl,
      title.isPartOfMerge(),
      grid.getFrozenRows(),
      grid.getRange("C9").getDisplayValue(),
    ];
  });
  expect(look).toEqual(["#ddebf7", 1, true, 3, "20 Mar 2026"]);
  await fill(page, { B4: 0.01 });
  expect(await settledAt(page, "D4")).toEqual([[expect.closeTo(41.99, 2)]]);
});

test("a dropped table becomes a sheet of numbers and dates, which is saved as CSV with its spills", async () => {
  const page = await open.preview();
  await fill(page, { A5: 99 });
  await drop(
    page,
    "legs.csv",
    "type;strike;vol;expiry;note\r\ncall;40,0;20%;18.12.2026;=1+1\r\nput;40,0;20%;19.03.2027;007\r\n",
  );
  await eventually(() => notice(page)).toContain('as the sheet "legs"');
  expect(await valuesAt(page, "A2:E2")).toEqual([["call", 40, 0.2, 46374, "=1+1"]]);
  expect(await page.evaluate(() => window.workbook.readRange("A5", "Option book"))).toEqual([[99]]);
  await fill(page, { F2: '=ROUND(BS.PRICE(A2:A3,42,B2:B3,0.5,10%,C2:C3,,,"show=price"),2)' });
  expect(String(await saved(page, "Sheet as CSV"))).toBe(
    "type,strike,vol,expiry,note,\ncall,40,0.2,2026-12-18,'=1+1,4.76\nput,40,0.2,2027-03-19,007,0.81\n",
  );
});
