// Runs the examples of a page of the manual, and writes each one's result beside it.
//
// A table after a sentence that ends in "in A1:" is pasted there, and one in A1 starts a new sheet. A line of a code
// block that starts with "=", or with a cell's address and "=", is a formula. In prose, a formula is followed by
// "gives" and a number.
import { readdirSync } from "node:fs";
import { printed } from "../reference/results.js";
import { Sheet } from "./sheet.js";

/** Every page that is not made from the declarations. */
export const WRITTEN_PAGES = [
  "README.md",
  ...readdirSync(new URL("../../docs", import.meta.url), { recursive: true })
    .map((name) => `docs/${name.replaceAll("\\", "/")}`)
    .filter((file) => file.endsWith(".md") && !file.startsWith("docs/formulas/")),
];

const LONGEST_LINE = 112;
const MOST_ROWS = 8;
const FIRST_ROWS = 2;
const EARLIEST_DATE = 20_000;

const dateOf = (serial) => new Date((serial - 25_569) * 864e5).toISOString().slice(0, 10);

function linesOf(result) {
  const [[first]] = result;
  if (first.error && result.length * result[0].length === 1) return [`${first.error} ${first.message}`];
  const isDate = (cell, column) => result[0][column] === "expiry" && cell >= EARLIEST_DATE;
  const rows = (result.length > MOST_ROWS ? result.slice(0, FIRST_ROWS) : result).map((row) =>
    row.map((cell, column) => (isDate(cell, column) ? dateOf(cell) : printed(cell))),
  );
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const lines = rows.map((row) => row.map((text, column) => text.padEnd(widths[column])).join("  "));
  return [...lines.map((line) => line.trimEnd()), ...(rows.length < result.length ? [`… ${result.length} rows`] : [])];
}

const FORMULA_LINE = /^(?:([A-Z]+\d+) +)?(=.*?) *(?:→.*)?$/;

async function blockWithResults(block, sheet) {
  const entries = [];
  for (const line of block.split("\n").filter((line) => !/^(?:→| {3}|$)/.test(line))) {
    const [, address, formula] = FORMULA_LINE.exec(line) ?? [];
    if (!formula) throw new Error(`A block of formulas has the line "${line}".`);
    const result = await sheet.enter(formula, address);
    if (result[0][0].error && !block.includes(`→  ${result[0][0].error}`))
      throw new Error(`${formula} gives ${result[0][0].error}: ${result[0][0].message}`);
    const call = address ? `${address} ${formula}` : formula;
    const lines = formula.startsWith("=DATE(") ? [dateOf(result[0][0])] : linesOf(result);
    entries.push({ call, lines, isShort: lines.length === 1 && call.length + lines[0].length < LONGEST_LINE - 5 });
  }
  const short = entries.filter(({ isShort }) => isShort);
  const longest = (textOf) => Math.max(...short.map((entry) => textOf(entry).length));
  const width = Math.min(
    longest(({ call }) => call),
    LONGEST_LINE - 5 - longest(({ lines }) => lines[0]),
  );
  return entries
    .flatMap(({ call, lines, isShort }) =>
      isShort
        ? `${call.padEnd(width)}  →  ${lines[0]}`
        : [call, ...lines.map((line, at) => `${at === 0 ? "→" : " "}  ${line}`)],
    )
    .join("\n");
}

const TABLE = /\bin\s(?<address>[A-Z]+\d+):\n\n(?<table>(?:\|.*\n)+)/;
const BLOCK = /^```\n(?<block>(?:[A-Z]+\d+ +)?=[^]*?)\n```$/;
const IN_PROSE = /`(?<formula>=[A-Z][A-Z.]+\([^`]*)`(?<link>,?\s(?:which\s)?gives\s)?(?:-?\d+(?:\.\d+)?)?/;
const STRAY = /(?<stray>=[A-Z][A-Z.]+\(.*)/;
const EXAMPLES = new RegExp([TABLE, BLOCK, IN_PROSE, STRAY].map(({ source }) => source).join("|"), "gm");

const cellsOf = (line) =>
  line
    .slice(1, -1)
    .split("|")
    .map((cell) => cell.trim());

/** The page's text, with the result of each of its formulas as `evaluate` gives it. */
export async function withResults(text, evaluate) {
  let [sheet, written, end] = [new Sheet(evaluate), "", 0];
  for (const match of text.matchAll(EXAMPLES)) {
    const { address, table, block, formula, link, stray } = match.groups;
    let [part] = match;
    if (table) {
      if (address === "A1") sheet = new Sheet(evaluate);
      sheet.paste(address, table.trimEnd().split("\n").toSpliced(1, 1).map(cellsOf));
    } else if (block) part = `\`\`\`\n${await blockWithResults(block, sheet)}\n\`\`\``;
    else if (link) part = `\`${formula}\`${link}${linesOf(await sheet.enter(formula))[0]}`;
    else throw new Error(`${formula ?? stray} has no result beside it.`);
    written += text.slice(end, match.index) + part;
    end = match.index + match[0].length;
  }
  return written + text.slice(end);
}
