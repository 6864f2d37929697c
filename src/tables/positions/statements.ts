// Brokers' statements that hold more than positions. Their trades, and the lots or legs under a position, have a symbol
// and a quantity too, and would be counted twice. Such rows are emptied, so that the others keep their numbers.
import type { Range } from "../../cells/cell";
import { linesOf } from "../lines";
import { type Paced, paced } from "../paced";
import { figureIn, isFilled, type Row, textOf } from "../rows";

interface Statement {
  /** Found in the start of one of its rows. */
  readonly mark: RegExp;
  /** Makes the function that is given each row in turn. */
  rewriter(rows: readonly Row[]): (row: Row) => Row;
}

const says = (row: Row, index: number, words: RegExp): boolean => words.test(textOf(row[index]));

/** Where each position is a summary row and then its lots. */
function withoutLots(rows: readonly Row[], column: number): (row: Row) => Row {
  const hasSummaries = rows.some((row) => says(row, column, /^summary$/i));
  return (row) => (hasSummaries && says(row, column, /^lot$/i) ? [] : row);
}

/** Interactive Brokers' activity statement: each row starts with its section, and what kind of row it is. */
const ACTIVITY: Statement = {
  mark: /^(?:long |short )?open positions,header,/i,
  rewriter(rows) {
    const once = withoutLots(rows, 2);
    return (row) => (says(row, 0, /open positions$/i) && says(row, 1, /^(?:header|data)$/i) ? once(row) : []);
  },
};

const DETAIL = /^level ?of ?detail$/i;

/** Their Flex query. */
const FLEX: Statement = {
  mark: /(?:^|,)level ?of ?detail(?:,|$)/i,
  rewriter(rows) {
    const columnIn = (row: Row): number => row.findIndex((cell) => DETAIL.test(textOf(cell)));
    return withoutLots(rows, columnIn(rows.find((row) => columnIn(row) >= 0) ?? []));
  },
};

/** thinkorswim's account statement: a title, then a header, for each section. */
const ACCOUNT: Statement = {
  mark: /^(?:account (?:trade|order) history|profits and losses),*$/i,
  rewriter() {
    let isHeld = true;
    return (row) => {
      const isTitle = row.filter(isFilled).length === 1 && says(row, 0, /^[a-z ]+$/i);
      if (isTitle) isHeld = says(row, 0, /^(?:equities|options|futures(?: options)?)$/i);
      if (says(row, 0, /^cash balance$/i)) isHeld = false;
      return isHeld ? row : [];
    };
  },
};

const TICKER = /^[/$]?[A-Z][A-Z\d./]{0,7}$/;
const LEG = /^(\d+) (?:\([^)]*\) )*(\d{1,2} [A-Z]{3} \d\d) (?:\([^)]*\) )*([\d.]+ (?:CALL|PUT))$/i;

/**
 * thinkorswim's position statement: a row with the ticker, one with the company's name for its shares, and then options
 * such as "100 (Weeklys) 2 JUL 27 460 CALL". Each is given its ticker, and its multiplier in a column of its own.
 */
const NESTED: Statement = {
  mark: /^instrument,qty,days,/i,
  rewriter(rows) {
    const width = rows.reduce((most, row) => Math.max(most, row.length), 0);
    const withSize = (name: string, row: Row, size: string | number): Row => [
      ...Array.from({ length: width }, (_, index) => (index === 0 ? name : (row[index] ?? null))),
      size,
    ];
    let group: { ticker: string; isCounted: boolean } | undefined;
    return (row) => {
      const name = textOf(row[0]);
      if (/^instrument$/i.test(name)) return withSize(name, row, "Multiplier");
      const [, size, expiry, terms] = LEG.exec(name) ?? [];
      if (group && size) return withSize(`${group.ticker} ${expiry} ${terms}`, row, Number(size));
      if (TICKER.test(name)) {
        group = { ticker: name, isCounted: Boolean(figureIn(row[1])) };
        return group.isCounted ? row : [];
      }
      // What is left is the company's name, or an option in a form that is not known, which must be refused.
      if (!group || figureIn(row[1]) === undefined || /\b(?:call|put)\b/i.test(name)) return row;
      const { ticker, isCounted } = group;
      group = { ticker, isCounted: true };
      return isCounted ? [] : withSize(ticker, row, "");
    };
  },
};

const STATEMENTS = [ACTIVITY, FLEX, ACCOUNT, NESTED];

/** A statement's trades may run to thousands of rows before its positions, but none of these has a figure in it. */
function statementOf(row: Row): Statement | undefined {
  if (typeof row[0] !== "string" || row.some((cell) => typeof cell === "number" && cell !== 0)) return undefined;
  const line = row.map(textOf).join().replaceAll('"', "");
  return STATEMENTS.find(({ mark }) => mark.test(line));
}

/** The range with only its open positions, each once. Any other table is left as it is. */
export function* openPositionsIn(range: Range): Paced<Range> {
  const { lines, cellsOf } = linesOf(range);
  const statement = (yield* paced(lines, statementOf, 2000)).find(Boolean);
  if (!statement) return range;
  const rows = yield* paced(lines, (line) => cellsOf(line));
  return yield* paced(rows, statement.rewriter(rows));
}
