// Calculates the scripted Excel's sheets. The add-in's formulas go through office.js, and their tables spill. It knows
// only the operators and built-ins that the tests and the examples use.
(() => {
  const sum = (values) => values.reduce((total, value) => total + value, 0);
  const lone = (table) => (table.length === 1 && table[0].length === 1 ? table[0][0] : table);
  const checked = (value) => (typeof value === "number" && !Number.isFinite(value) ? { error: "#VALUE!" } : value);

  /** Applies a function of single values cell by cell, as Excel does with arrays. */
  function broadcast(apply, ...args) {
    const at = (row, column) => {
      const cells = args.map((value) => (Array.isArray(value) ? value[row][column] : value));
      return cells.find((cell) => cell?.error) ?? checked(apply(...cells));
    };
    return args.find(Array.isArray)?.map((cells, row) => cells.map((_, column) => at(row, column))) ?? at();
  }

  const BUILT_INS = {
    ABS: (value) => broadcast(Math.abs, value),
    AND: (...tests) => tests.every((test) => test === true),
    IF: (test, yes, no) => (test ? yes : no),
    // Its one test is "<>0".
    MINIFS: (values, tested) =>
      Math.min(...values.flat().filter((value, at) => typeof value === "number" && tested[at][0] !== 0)),
    SUMPRODUCT: (first, second) => checked(sum(broadcast((left, right) => left * right, first, second).flat())),
  };
  /** From the loosest to the tightest. */
  const OPERATORS = [
    { ">": (left, right) => left > right, "<=": (left, right) => left <= right },
    { "&": (left, right) => `${left}${right}` },
    { "+": (left, right) => left + right, "-": (left, right) => left - right },
    { "*": (left, right) => left * right, "/": (left, right) => left / right },
  ];
  const TOKEN = /"(?:[^"]|"")*"|[\d.]+(?:e-?\d+)?%?|(?:'[^']+'!)?[\w.$:!]+[(#]?|<=|\S/g;

  /** Starts every call in a formula as soon as its arguments are known, and gives a promise of its value. */
  function evaluate(formula, call, read) {
    const tokens = formula.slice(1).match(TOKEN);
    const take = (token) => tokens[0] === token && tokens.shift();
    const after = (args, apply) => Promise.all(args).then((values) => apply(...values));

    function list(separator, item) {
      const items = [item()];
      while (take(separator)) items.push(item());
      return items;
    }
    function closed(mark, value) {
      if (!take(mark)) throw new Error(`The scripted Excel cannot read ${formula}.`);
      return value;
    }
    function operand() {
      if ([",", ")"].includes(tokens[0])) return null;
      const token = tokens.shift();
      if (token === "-") return after([operand()], (value) => -value);
      if (token === "(") return closed(")", expression());
      if (token === "{") return closed("}", Promise.all(list(";", () => Promise.all(list(",", operand)))));
      if (token.startsWith('"')) return token.slice(1, -1).replaceAll('""', '"');
      if (/^[\d.]/.test(token)) return Number(token.replace("%", "e-2"));
      if (!token.endsWith("(")) return read(token);
      return closed(")", after(list(",", expression), call(token.slice(0, -1))));
    }
    function expression(level = 0) {
      if (level === OPERATORS.length) return operand();
      let value = expression(level + 1);
      while (tokens[0] in OPERATORS[level]) {
        const apply = OPERATORS[level][tokens.shift()];
        value = after([value, expression(level + 1)], (left, right) => broadcast(apply, left, right));
      }
      return value;
    }
    tokens.push("end");
    return closed("end", expression());
  }

  /** The table for each call, by its JSON. As in Excel, a call is made again only when its arguments change. */
  let known;

  async function calculateCell(workbook, sheet, cell) {
    const address = `'${sheet.Name}'!${String.fromCharCode(65 + cell.column)}${cell.row + 1}`;
    function invoke(name, args) {
      // Excel drops the namespace before it looks for the id.
      const call = [name.replace(/^OS\./, ""), args, address];
      const key = JSON.stringify(call);
      if (!known.has(key)) known.set(key, window.excel.call([call]));
      return known.get(key).then(([table]) => lone(table));
    }
    const call = (name) => BUILT_INS[name] ?? ((...args) => invoke(name, args));
    const read = (reference) =>
      lone(workbook.range(reference, sheet)?.map(({ value }) => value ?? 0) ?? [[{ error: "#REF!" }]]);
    const result = await evaluate(cell.formula, call, read);
    if (!Array.isArray(result)) return void (cell.value = result);
    result.forEach((values, down) =>
      values.forEach((value, across) => {
        const target = sheet.cell(cell.row + down, cell.column + across);
        if (target !== cell && !target.parent && (target.formula || target.value !== undefined))
          throw new Error(`${address} spills over a cell that is in use.`);
        Object.assign(target, { value, parent: cell });
      }),
    );
  }

  /** Repeats until no value moves, which stands in for Excel's order of dependencies. */
  window.calculateSheets = async (workbook) => {
    known = new Map();
    const cells = () => workbook.sheets.flatMap((sheet) => [...sheet.cells.values()].map((cell) => [sheet, cell]));
    const values = () => JSON.stringify(cells().flatMap(([, cell]) => cell.value ?? []));
    for (let before; before !== (before = values());) {
      const formulas = cells().filter(([, cell]) => cell.formula);
      await Promise.all(formulas.map(([sheet, cell]) => calculateCell(workbook, sheet, cell)));
    }
  };
})();
