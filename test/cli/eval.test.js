import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import packageJson from "../../package.json";
import { csvOf } from "../../src/cells/delimited";
import { readRange } from "../../src/cli/read-range";
import { errorLines } from "../../src/cli/write-table";
import { optionsheet, projectFile, startNode } from "../support/command.js";
import { evaluate } from "../support/evaluate.js";
import { scratchFolder } from "../support/scratch.js";

const evalPrice = (args, files) => optionsheet(["eval", "BS.PRICE", ...args], { cwd: scratchFolder(files) });

describe("optionsheet eval", () => {
  test("prints every digit, and takes negative numbers and empty arguments", async () => {
    const [[price]] = await evaluate("BS.PRICE", ["put", 100, 90, 1, -0.005, 0.2]);
    const printed = await evalPrice(["-1", "100", "90", "1", "-0.5%", ".2", "", "", "headers=yes"]);
    expect(printed).toEqual({ status: 0, stdout: `price\n${price}\n`, stderr: "" });
  });

  test("spills ranges from files, and an error in some cells is not a failure", async () => {
    const files = { "my strikes.csv": "90\n#N/A\n110\n", "years.tsv": "0\t-1\n" };
    const { status, stdout, stderr } = await evalPrice(
      ["c", "100", "@my strikes.csv", "@years.tsv", "0", "0.2"],
      files,
    );
    expect([status, stdout]).toEqual([0, "10,#N/A\n#N/A,#N/A\n0,#N/A\n"]);
    expect(stderr).toMatch(/^row 1, column 2: #N\/A years -1 .*\nrow 2, column 1: #N\/A strike is #N\/A/);
  });

  test("exits with 1 when the whole result is an error", async () => {
    const printed = await evalPrice(["call", "100", "1,234", "1", "0", "0.2"]);
    expect(printed).toEqual({ status: 1, stdout: "#VALUE!\n", stderr: expect.stringContaining("two readings") });
  });

  test("ends quietly when its reader has seen enough", async () => {
    const cwd = scratchFolder({ "strikes.csv": "90\n".repeat(50_000) });
    const args = ["eval", "BS.PRICE", "c", "100", "@strikes.csv", "1", "0", "0.2"];
    const { child, ended } = startNode([projectFile("dist/node/cli.js"), ...args], { cwd });
    child.stdout.once("data", () => child.stdout.destroy());
    expect(await ended).toMatchObject({ status: 0, stderr: "" });
  });
});

test.each([
  [["eval", "BS.PRICE", "call", "@absent.csv"], '"absent.csv": there is no such file'],
  [["eval", "BS.PRICE"], "type spot strike years rate vol [yield]"],
  [["evl"], "Did you mean eval?"],
  [["preview", "--port", "http"], "Use a whole number"],
  [["manifest", "--url", "example.com"], "not an address"],
  [["manifest", "--output", "absent/manifest.xml"], "no such file"],
])("optionsheet %j fails with a message and no stack", async (args, message) => {
  const { status, stdout, stderr } = await optionsheet(args, { cwd: scratchFolder() });
  expect([status, stdout]).toEqual([1, ""]);
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test("--version and --help answer on standard output", async () => {
  expect(await optionsheet(["--version"])).toEqual({ status: 0, stdout: `${packageJson.version}\n`, stderr: "" });
  expect((await optionsheet(["--help"])).stdout).toMatch(/eval.*start.*stop.*preview.*manifest/s);
});

describe("@file", () => {
  const read = (content, warn = expect.unreachable) => readRange(join(scratchFolder({ file: content }), "file"), warn);
  /** The rows, with bars between their cells. */
  const rowsOf = (...args) => read(...args).map((row) => row.join("|"));

  const TEXT = "Échéance;Montant\r\n0,5;1,25 €\r\n";
  const utf16 = (text) => Buffer.from(text, "utf16le");

  test.each([
    ["UTF-8", TEXT],
    ["UTF-8 with a mark", `\ufeff${TEXT}`],
    ["UTF-16", utf16(`\ufeff${TEXT}`)],
    ["big-endian UTF-16", utf16(`\ufeff${TEXT}`).swap16()],
    ["UTF-16 with no mark", utf16(TEXT)],
    ["big-endian UTF-16 with no mark", utf16(TEXT).swap16()],
    ["Windows-1252", Buffer.from(TEXT.replace("€", "\x80"), "latin1")],
  ])("reads %s", (_, bytes) => expect(rowsOf(bytes)).toEqual(["Échéance|Montant", "0,5|1,25 €"]));

  test.each([
    ["commas", "0.5,1\n1,2.5", ["0.5|1", "1|2.5"]],
    ["tabs beside decimal commas", "0,5\t1,5\r1,5\t2,5\r", ["0,5|1,5", "1,5|2,5"]],
    ["semicolons beside decimal commas", "0,5;1,5\n1,5;2,5\n", ["0,5|1,5", "1,5|2,5"]],
    ["quoted delimiters", '"1,234.5","a;""b""\nc"\n', ['1,234.5|a;"b"\nc']],
    ["a semicolon in a cell", "name,note\na,b;c\nd,e;f\n", ["name|note", "a|b;c", "d|e;f"]],
    ["a declared delimiter", "sep=;\n90,5\n100,5\n", ["90,5", "100,5"]],
    ["one column of decimal commas", "Strike\n90,5\n100\n", ["Strike", "90,5", "100"]],
    ["one column of small decimal commas", "0,05\n0,2\n", ["0,05", "0,2"]],
    ["blank rows inside, and none at the end", "c,,\n\np,,\n,,\n\n", ["c", "", "p"]],
    ["title rows", "\nXYZ,Last: 10.5\nStrike,Bid,Ask\n10,1,2\n", ["||", "XYZ|Last: 10.5|", "Strike|Bid|Ask", "10|1|2"]],
    ["a title with other marks", "XYZ, Inc., 2025\nTime;Cash\n0,5;1\n", ["XYZ, Inc., 2025|", "Time|Cash", "0,5|1"]],
  ])("reads %s", (_, text, rows) => expect(rowsOf(text)).toEqual(rows));

  test("leaves numbers as text, and makes blanks and errors of their cells", () => {
    expect(read("130.000, ,#DIV/0!,#1\n")).toEqual([["130.000", null, { error: "#DIV/0!" }, "#1"]]);
  });

  test("warns when two columns could be one of decimal commas", () => {
    const warn = vi.fn();
    expect(rowsOf("90,5\n100,5\n", warn)).toEqual(["90|5", "100|5"]);
    expect(warn).toHaveBeenCalledWith(expect.stringContaining('"sep=;"'));
  });

  test("warns of a point that may mark thousands among decimal commas", () => {
    const warn = vi.fn();
    read("4.500;0,25\n", warn);
    expect(warn).toHaveBeenCalledWith(expect.stringContaining('"4.500"'));
  });

  test.each([
    ["\n\n", "is empty"],
    ['1,2.5\n3,"4\n5,6\n', "quotation mark on line 2"],
    ["PK\x03\x04\x14\x00\x06\x00 a workbook", "Save the sheet as CSV"],
  ])("refuses %j", (content, message) => expect(() => read(content)).toThrow(message));
});

describe("the printed CSV", () => {
  test("cannot run as a formula, while negative numbers stay numbers", () => {
    expect(csvOf([["=1+1", "+A1", "-A1", "@A1", " =A1", "a;=A1", "a-b", -0.5, -1e-30, true]])).toBe(
      "'=1+1,'+A1,'-A1,'@A1,' =A1,a;'=A1,a-b,-0.5,-1e-30,TRUE\n",
    );
  });

  test("quotes text that holds commas, quotation marks or line breaks", () => {
    expect(csvOf([['a "b", c', "d\ne", ""]])).toBe('"a ""b"", c","d\ne",\n');
  });

  test("has each row's error told once", () => {
    const error = { error: "#N/A", message: "Expired." };
    expect(errorLines([[1, error, error]])).toEqual(["row 1, column 2: #N/A Expired."]);
  });
});
