import { readFileSync } from "node:fs";
import { unzipSync, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { MOST_BYTES } from "../../src/preview/files/limits";
import { typedColumns } from "../../src/preview/files/typed-values";
import { checkArchive } from "../../src/preview/files/xlsx/archive";
import { openedFormula } from "../../src/preview/files/xlsx/opened-formula";

test.each([
  ["decimal points", ["1,234", "0.5", "5%", "(2.5)"], [1234, 0.5, 0.05, -2.5]],
  ["decimal commas", ["1,234", "0,5", "1.234,5"], [1.234, 0.5, 1234.5]],
  ["a point among decimal commas", ["4.500", "0,5"], ["4.500", "0,5"]],
  ["a comma that nothing settles", ["1,234", "7"], ["1,234", 7]],
  ["identifiers", ["007", "12345678901234567", "0"], ["007", "12345678901234567", 0]],
  ["dates that one of them settles", ["03/04/2026", "25/12/2026"], [46115, 46381]],
  ["dates that nothing settles", ["03/04/2026", "2026-12-18"], ["03/04/2026", 46374]],
  ["dates that a caption needs", ["As of 03/04/2026", "25/12/2026"], ["As of 03/04/2026", "25/12/2026"]],
  ["dates among serials", ["46034", "1/15/2027"], [46034, "1/15/2027"]],
  ["months and times", ["Mar 2026", "2026-03-20 16:00 EDT"], ["Mar 2026", "2026-03-20 16:00 EDT"]],
])("a file's column of %s is typed only where it has one meaning", (_, texts, values) => {
  expect(typedColumns(texts.map((text) => [text]))[0].map(({ value }) => value)).toEqual(values);
});

test("one column's dates settle the order of another's", () => {
  expect(typedColumns([["01/12/2026", "25/12/2026"]]).map(([{ value }]) => value)).toEqual([46357, 46381]);
});

describe("a stored formula", () => {
  const legs = {
    name: "Legs",
    sheet: "My book",
    ref: "B2:C6",
    totalsRowCount: 1,
    columns: [{ name: "Type" }, { name: "Lots held" }],
  };
  const opened = (text, sheet = "My book") => openedFormula(text, [legs], { sheet, row: 3, column: 5 });

  test.each([
    ['_xldudf_AMER_IMPVOL(A1,"_xldudf_BS_PRICE(")', '=AMER.IMPVOL(A1,"_xldudf_BS_PRICE(")'],
    ["_xldudf_DESK_IMPVOL(A1)+_xldudf_OTHER_THING(A1)", "=IMPVOL(A1)+_xldudf_OTHER_THING(A1)"],
    ["SUM(Legs[Lots held])*[@[Lots held]]", "=SUM($C$3:$C$5)*$C4"],
    ["ROWS(Legs)+ROWS(Legs[#All])", "=ROWS($B$3:$C$5)+ROWS($B$2:$C$6)"],
  ])("%s opens as %s", (stored, text) => {
    expect(opened(stored)).toMatchObject({ text, isLinked: false });
  });

  test("names the sheet of a table elsewhere, and knows a link to another workbook", () => {
    expect(opened("Legs[Type]", "Other").text).toBe("='My book'!$B$3:$B$5");
    expect(["[Feed.xlsx]Prices!A1", "'[My feed.xlsx]Prices'!A1"].map((text) => opened(text).isLinked)).toEqual([
      true,
      true,
    ]);
  });
});

describe("an archive is refused", () => {
  const check = (bytes) => checkArchive("book.xlsx", new Uint8Array(bytes), /none/);
  const parts = unzipSync(readFileSync("test/fixtures/files/desk.xlsx"));

  test("if one digit of it has changed", async () => {
    const bytes = Buffer.from(zipSync(parts, { level: 0 }));
    await check(bytes);
    bytes.write("<v>43<", bytes.indexOf("<v>42<"));
    await expect(check(bytes)).rejects.toThrow("is damaged");
  });

  test("if it unpacks past the limit, whatever size it declares", async () => {
    const bytes = Buffer.from(zipSync({ "xl/worksheets/sheet1.xml": new Uint8Array(MOST_BYTES + 1) }, { level: 1 }));
    await expect(check(bytes)).rejects.toThrow("unpacks to over 50 MB");
    bytes.writeUInt32LE(100, 22);
    bytes.writeUInt32LE(100, bytes.lastIndexOf("PK\x01\x02") + 24);
    await expect(check(bytes)).rejects.toThrow("unpacks to over 50 MB");
  });

  test.each([
    [[0xd0, 0xcf, 0x11, 0xe0], "old .xls workbook, or has a password"],
    [Buffer.from("type,strike"), "is not an Excel workbook"],
    [[], "is not an Excel workbook"],
  ])("if it is none", async (bytes, reason) => {
    await expect(check(bytes)).rejects.toThrow(reason);
  });
});
