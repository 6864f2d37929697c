// Just enough of a spreadsheet to run the manual's examples: cells, spills, arithmetic and the add-in's formulas.
import { parse, parseA1Range, tokenize } from "@borgar/fx";

const serialOf = (year, month, day) => Date.UTC(year, month - 1, day) / 864e5 + 25_569;

/** What Excel makes of a pasted cell. */
function pasted(text) {
  if (/^\d{4}-\d\d-\d\d$/.test(text)) return serialOf(...text.split("-").map(Number));
  if (/^-?[\d.]+%$/.test(text)) return parseFloat(text) / 100;
  return text === "" ? undefined : Number.isNaN(Number(text)) ? text : Number(text);
}

const OPERATORS = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "/": (left, right) => left / right,
  "&": (left, right) => `${left}${right}`,
};

const EXCEL_FUNCTIONS = { DATE: (...parts) => [[serialOf(...parts.flat(2))]] };

function broadcast(left, right, combine) {
  const at = (table, row, column) => table[table.length > 1 ? row : 0][table[0].length > 1 ? column : 0];
  return Array.from({ length: Math.max(left.length, right.length) }, (_, row) =>
    Array.from({ length: Math.max(left[0].length, right[0].length) }, (_, column) =>
      combine(at(left, row, column), at(right, row, column)),
    ),
  );
}

export class Sheet {
  #cells = new Map();
  #spills = new Map();
  #evaluate;

  /** `evaluate` is the package's. */
  constructor(evaluate) {
    this.#evaluate = evaluate;
  }

  paste(address, rows) {
    this.#put(
      address,
      rows.map((row) => row.map(pasted)),
    );
  }

  /** The formula's result, which spills from `address` if it has one. */
  async enter(formula, address) {
    const result = await this.#valueOf(parse(tokenize(formula)));
    if (address) this.#put(address, result);
    if (address) this.#spills.set(address, result);
    return result;
  }

  #put(address, rows) {
    const { top, left } = parseA1Range(address);
    for (const [down, row] of rows.entries())
      for (const [across, cell] of row.entries()) {
        const key = `${top + down},${left + across}`;
        if (this.#cells.has(key)) throw new Error(`What is put in ${address} runs into cells that are filled.`);
        if (cell !== undefined) this.#cells.set(key, cell);
      }
  }

  /** Blanks are 0, as Excel sends them. */
  #range(address) {
    const { top, left, bottom, right } = parseA1Range(address);
    if (!this.#cells.has(`${top},${left}`)) throw new Error(`Nothing has been put in ${address}.`);
    return Array.from({ length: bottom - top + 1 }, (_, down) =>
      Array.from({ length: right - left + 1 }, (_, across) => this.#cells.get(`${top + down},${left + across}`) ?? 0),
    );
  }

  async #valueOf(node) {
    if (node === null) return null;
    if (node.type === "Literal") return [[node.value]];
    if (node.type === "ReferenceIdentifier") return this.#range(node.value);
    if (node.type === "ArrayExpression") return node.elements.map((row) => row.map(({ value }) => value));
    if (node.operator === "#") return this.#spills.get(node.arguments[0].value) ?? this.#range(node.arguments[0].value);
    const values = await Promise.all(node.arguments.map((argument) => this.#valueOf(argument)));
    if (node.type === "CallExpression")
      return EXCEL_FUNCTIONS[node.callee.name]?.(...values) ?? this.#evaluate(node.callee.name, values);
    if (node.operator === "%") return broadcast(values[0], [[100]], OPERATORS["/"]);
    const [left, right] = values.length === 1 ? [[[0]], values[0]] : values;
    return broadcast(left, right, OPERATORS[node.operator]);
  }
}
